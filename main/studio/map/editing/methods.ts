import { resolve } from 'node:path'
import { z } from 'zod'
import { UserError } from '../../../errors'
import { mergeCostmap, takeOut } from '../../../estimation/mapping/memory'
import { FREE, fromDense, OCCUPIED, toDense, UNKNOWN } from '../../../estimation/mapping/tiled-map'
import { writeFileAtomic } from '../../../io/files'
import { isPng } from '../../../io/formats/map/png'
import { readMap, unknownAsFreeWarning } from '../../../io/formats/map/read'
import { mapYamlFor } from '../../../io/formats/map/settings'
import { writeMap } from '../../../io/formats/map/write'
import { IDENTITY } from '../../../math/se2'
import { storedPath } from '../../../profile/store'
import type { StudioContext } from '../../context'
import { filePath, method, noInput } from '../../method'
import { type MapDocument, mapName } from '../document'
import { differences, resample } from '../overlay'
import { crop, paint, setOrigin } from '../repair'
import type { NamedMap, Slots } from '../slots'
import type { MapSlot } from '../types'

const RAW_NOTE =
  'The map has costs between free and occupied, so it was saved in raw mode. Nav2 reads it, but its image looks dark.'
const PAINTS = { free: FREE, occupied: OCCUPIED, unknown: UNKNOWN }

export const slot = z.enum(['live', 'document', 'overlay', 'before', 'after', 'reference', 'earlier'])
const metres = z.number().min(-1e8).max(1e8)
const point = z.tuple([metres, metres])
const brush = z.object({
  points: z.array(point).min(1).max(10_000),
  radius: z.number().min(0).max(1000),
  value: z.enum(['free', 'occupied', 'unknown']),
  stroke: z.number(),
})

export function repairMethods({ edit, undo, redo }: MapDocument) {
  return {
    'map.paint': method(brush, ({ points, radius, value, stroke }) =>
      edit(`paint ${value}`, (map) => paint(map, points, radius, PAINTS[value]), stroke),
    ),
    'map.crop': method(z.object({ from: point, to: point }), ({ from, to }) =>
      edit('crop', (map) => crop(map, from, to)),
    ),
    'map.setOrigin': method(z.object({ x: metres, y: metres, yaw: z.number() }), (pose) =>
      edit('set the origin', (map) => setOrigin(map, pose)),
    ),
    'map.undo': method(noInput, undo),
    'map.redo': method(noInput, redo),
  }
}

export function slotMethods({ document, session, emit }: StudioContext, slots: Slots, repaired: MapDocument) {
  async function read(given: string) {
    const path = await mapYamlFor(given)
    const file = await readMap(path)
    const message = unknownAsFreeWarning(path, file)
    if (message) emit({ type: 'notice', level: 'warning', message })
    return { name: mapName(path), path, map: file.map }
  }

  /** After a closure the live map is out of date until it has been redrawn. */
  async function corrected(which: MapSlot): Promise<NamedMap> {
    const named = slots.need(which)
    if (which === 'live') await session.slam()?.drawn()
    return named
  }

  async function keep(which: MapSlot): Promise<void> {
    const { name, map } = await corrected(which)
    repaired.replace('keep the live map', { name, path: null, map: fromDense(toDense(map)) })
  }

  function clear(): void {
    const { map, costmap } = session.pipeline().state
    takeOut(map, IDENTITY)
    map.tiles.clear()
    // Map memory would otherwise stay blank until the robot has moved on.
    const { mode, slam } = session.settings().map
    if (slam) session.restartSlam()
    else if (costmap && mode === 'memory') mergeCostmap(map, costmap)
    slots.set('live', null)
  }

  return {
    'map.open': method(z.object({ path: filePath }), async ({ path }) => {
      const file = await read(path)
      repaired.replace('open a map', { ...file, map: fromDense(file.map) }, true)
    }),
    /** How many pixels of unknown space a save over this file would make free for good. */
    'map.unknownAtRisk': method(z.object({ path: filePath }), async ({ path }) => {
      if (path !== repaired.state().path) return 0
      // A file that has gone or is damaged has nothing to lose.
      return (await readMap(path).catch(() => null))?.unknownReadAsFree ?? 0
    }),
    'map.keep': method(noInput, () => keep('live')),
    'map.keepEarlier': method(noInput, () => keep('earlier')),
    'map.clear': method(noInput, clear),
    'map.close': method(z.object({ slot }), (input) => {
      if (input.slot === 'live') clear()
      else if (input.slot !== 'document') slots.set(input.slot, null)
      else if (slots.get('document')) repaired.replace('close the map', null)
    }),
    'map.save': method(z.object({ slot, path: filePath }), async ({ slot, path }) => {
      const written = await (slot === 'document'
        ? repaired.save(path)
        : writeMap(path, toDense((await corrected(slot)).map)))
      if (written.mode === 'raw') emit({ type: 'notice', level: 'info', message: RAW_NOTE })
      const profilePath = document.state().path
      const value = profilePath === null ? resolve(path) : storedPath(path, profilePath)
      document.edit('remember the map', [{ path: ['files', 'map'], value }])
      return written
    }),
    'map.overlay': method(
      z.object({ path: filePath, against: slot.exclude(['overlay']) }),
      async ({ path, against }) => {
        const { name, map: source } = await read(path)
        const here = slots.need(against).map
        const map = resample(source, here)
        slots.set('overlay', { name, map, against })
        return differences(here, map)
      },
    ),
    'map.writePng': method(
      z.object({ path: filePath, bytes: z.instanceof(Uint8Array) }),
      ({ path, bytes }) => {
        if (!isPng(Buffer.from(bytes.subarray(0, 8))))
          throw new UserError(`${path} was not written: the picture is not a PNG.`)
        return writeFileAtomic(path, bytes)
      },
    ),
  }
}
