import { UserError } from '../../errors'
import { cellCounts } from '../../estimation/mapping/tiled-map'
import { TILE_SIZE, type TiledMap } from '../../estimation/mapping/types'
import type { MapSlot, MapsState, TileBatch } from './types'

export interface NamedMap {
  name: string
  map: TiledMap
  /** Of an overlay: the slot whose grid it is on. */
  against?: MapSlot
}

/** A megabyte of cells. */
const TILES_PER_BATCH = 64

const ABSENT: Record<MapSlot, string> = {
  live: 'There is no live map yet. Connect to a robot with a laser, or replay a recording.',
  document: 'No map is open. Open one, or keep the live map.',
  overlay: 'No map is laid over this one.',
  before: 'No recording has been rebuilt.',
  after: 'No recording has been rebuilt.',
  reference: 'No recording has been rebuilt with SLAM.',
  earlier: 'No earlier live map is kept.',
}

export interface Slots {
  get(slot: MapSlot): NamedMap | undefined
  need(slot: MapSlot): NamedMap
  /** With `continues`, the tiles that a page holds stay good, apart from those of a newer version. */
  set(slot: MapSlot, named: NamedMap | null, continues?: boolean): void
  summaries(): MapsState['slots']
  /** A page that asks with an old epoch gets the map from its start. A slot that has just closed has no tiles. */
  tiles(slot: MapSlot, epoch: number, since: number): TileBatch
}

/** The maps that pages can draw. */
export function createSlots(): Slots {
  const held = new Map<MapSlot, NamedMap & { epoch: number }>()
  // From the clock, so that a page that outlives a restart of the studio drops its tiles too.
  let epochs = Date.now()

  function need(slot: MapSlot): NamedMap {
    const found = held.get(slot)
    if (!found) throw new UserError(ABSENT[slot])
    return found
  }

  function set(slot: MapSlot, named: NamedMap | null, continues = false): void {
    const epoch = (continues && held.get(slot)?.epoch) || ++epochs
    if (named) held.set(slot, { ...named, epoch })
    else held.delete(slot)
  }

  function summaries(): MapsState['slots'] {
    return Object.fromEntries(
      [...held].map(([slot, { name, epoch, map }]) => {
        const { version, resolution, origin, bounds } = map
        return [slot, { name, epoch, version, resolution, origin, bounds, cells: cellCounts(map) }]
      }),
    )
  }

  function tiles(slot: MapSlot, epoch: number, since: number): TileBatch {
    const found = held.get(slot)
    if (!found) return { epoch, version: since, tileSize: TILE_SIZE, tiles: [], more: false }
    const after = found.epoch === epoch ? since : 0
    const changed = [...found.map.tiles.values()].filter(({ version }) => version > after)
    const batch = changed.sort((a, b) => a.version - b.version).slice(0, TILES_PER_BATCH)
    const more = changed.length > batch.length
    return {
      epoch: found.epoch,
      version: more ? batch[batch.length - 1].version : found.map.version,
      tileSize: TILE_SIZE,
      tiles: batch.map(({ column, row, version, cells }) => ({ column, row, version, cells: cells.slice() })),
      more,
    }
  }

  return { get: (slot) => held.get(slot), need, set, summaries, tiles }
}
