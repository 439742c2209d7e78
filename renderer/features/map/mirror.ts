import { shallowReactive } from 'vue'
import type { MapSlot, MapsState, MapSummary } from '../../../main/studio/map/types'
import { call } from '../../lib/api'
import { createTileSet, putTile, type TileSet } from '../../scene/tile-set'

export interface ShownMap extends MapSummary {
  tiles: TileSet
}

/** The page's copies of the studio's maps. `catchUp` fetches only the tiles that have changed. */
export function mirrorMaps(state: () => MapsState): {
  maps: Partial<Record<MapSlot, ShownMap>>
  catchUp(): void
} {
  const maps = shallowReactive<Partial<Record<MapSlot, ShownMap>>>({})
  const busy = new Set<MapSlot>()

  async function fetchTiles(slot: MapSlot): Promise<void> {
    for (let summary = state().slots[slot]; summary; summary = state().slots[slot]) {
      const held = maps[slot]?.epoch === summary.epoch ? maps[slot] : undefined
      const batch = await call('map.tiles', { slot, epoch: summary.epoch, since: held?.version ?? 0 })
      const newest = state().slots[slot]
      if (!newest) return
      if (newest.epoch !== summary.epoch) continue
      // The map was replaced meanwhile, and the event that says so is on its way.
      if (batch.epoch !== summary.epoch) return
      const tiles = held?.tiles ?? createTileSet(batch.tileSize)
      for (const { column, row, cells } of batch.tiles) putTile(tiles, column, row, cells)
      maps[slot] = { ...newest, version: batch.version, tiles }
      if (!batch.more && newest === summary) return
    }
  }

  function catchUp(): void {
    const { slots } = state()
    for (const slot of Object.keys(maps) as MapSlot[]) if (!slots[slot]) delete maps[slot]
    for (const [slot, summary] of Object.entries(slots) as [MapSlot, MapSummary][]) {
      const held = maps[slot]
      if (busy.has(slot)) continue
      if (held?.epoch === summary.epoch && held.version >= summary.version) {
        maps[slot] = { ...held, ...summary, version: held.version }
        continue
      }
      busy.add(slot)
      void fetchTiles(slot)
        .catch((error) => {
          if (state().slots[slot]) throw error
        })
        .finally(() => busy.delete(slot))
    }
  }

  return { maps, catchUp }
}
