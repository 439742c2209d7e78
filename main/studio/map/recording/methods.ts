import { z } from 'zod'
import { UserError } from '../../../errors'
import { fromDense } from '../../../estimation/mapping/tiled-map'
import type { WheelGeometry } from '../../../estimation/odometry/types'
import type { Profile } from '../../../profile/schema'
import { fromStoredGeometry, geometryOf } from '../../../profile/wheels'
import type { StudioContext } from '../../context'
import { filePath, method } from '../../method'
import type { MapRequest } from '../build'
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
) {
  async function build(path: string, poses: MapRequest['poses'][]) {
    const profile = document.profile()
    const built = await jobs.run(
      'map',
      poses.map((source) => ({ profile, path, poses: source })),
    )
    for (const message of built?.warnings ?? []) emit({ type: 'notice', level: 'warning', message })
    return built && built.maps.map((map) => ({ name: mapName(path), map: fromDense(map) }))
  }

  return {
    'map.build': method(
      z.object({ path: filePath, slam: z.boolean().optional() }),
      async ({ path, slam }) => {
        const built = await build(path, [slam ? 'slam' : 'filter'])
        if (built) repaired.replace('build the map', { ...built[0], path: null })
        return built && { name: built[0].name }
      },
    ),
    'map.rebuild': method(z.object({ path: filePath }), async ({ path }) => {
      const { before, after } = geometriesOf(document.profile())
      // Where only an odometry topic was recorded, the robot is taken to have run with its old geometry.
      const built = await build(
        path,
        [before, after].map((geometry) => ({ geometry, recordedWith: before })),
      )
      if (!built) return null
      slots.set('before', built[0])
      slots.set('after', built[1])
      return { before, after }
    }),
  }
}
