import { z } from 'zod'
import { UserError } from '../../../errors'
import { fromDense } from '../../../estimation/mapping/tiled-map'
import type { WheelGeometry } from '../../../estimation/odometry/types'
import type { Profile } from '../../../profile/schema'
import { fromStoredGeometry, geometryOf } from '../../../profile/wheels'
import type { StudioContext } from '../../context'
import { filePath, method } from '../../method'
import type { MapRequest } from '../build'
import type { Graphs } from '../slam/methods'
import { type MapDocument, mapName } from '../document'
import type { Slots } from '../slots'

function geometriesOf(profile: Profile): { before: WheelGeometry; after: WheelGeometry } {
  const last = profile.calibrations.filter((record) => record.kind === 'wheels').at(-1)
  if (!last)
    throw new UserError(
      'This profile has no wheel calibration to compare. Apply one on the Wheels page first.',
    )
  const [before, after] = [fromStoredGeometry(last.before), geometryOf(profile)]
  if (JSON.stringify(before) === JSON.stringify(after))
    throw new UserError(
      'The wheels are the same as before the last calibration, so both maps would be too. Apply a calibration that changes them.',
    )
  return { before, after }
}

/** Maps from a whole recording. Each method gives null where its job was cancelled. */
export function recordingMethods(
  { document, jobs, emit }: StudioContext,
  slots: Slots,
  repaired: MapDocument,
  graphs: Graphs,
) {
  async function build(path: string, poses: MapRequest['poses'][]) {
    const profile = document.profile()
    const requests = poses.map((source) => ({ profile, path, poses: source }))
    const built = await jobs.run('map', requests)
    for (const message of built?.warnings ?? []) emit({ type: 'notice', level: 'warning', message })
    return (
      built &&
      built.maps.map((map, i) => ({
        name: mapName(path),
        map: graphs.remember(fromDense(map), requests[i], built.graphs[i]),
      }))
    )
  }

  return {
    'map.build': method(
      z.object({ path: filePath, slam: z.boolean().optional() }),
      async ({ path, slam = document.profile().map.slam }) => {
        const built = await build(path, [slam ? 'slam' : 'filter'])
        if (built) repaired.replace('build the map', { ...built[0], path: null })
        return built && { name: built[0].name }
      },
    ),
    'map.rebuild': method(z.object({ path: filePath }), async ({ path }) => {
      const { before, after } = geometriesOf(document.profile())
      // Where only an odometry topic was recorded, the robot is taken to have run with its old geometry.
      const wheels = [before, after].map((geometry) => ({ geometry, recordedWith: before }))
      // SLAM would hide what the calibration does, so it gives a third map to judge the two by.
      const built = await build(path, document.profile().map.slam ? [...wheels, 'slam'] : wheels)
      if (!built) return null
      slots.set('before', built[0])
      slots.set('after', built[1])
      slots.set('reference', built[2] ?? null)
      return { before, after }
    }),
  }
}
