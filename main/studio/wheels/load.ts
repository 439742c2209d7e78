import { basename, resolve } from 'node:path'
import { exampleRun } from '../../calibration/wheels/example'
import type { TapeRun, TapeTravel, WheelRun } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import { readRunTable } from '../../io/formats/run-table'
import type { Profile, StoredRun } from '../../profile/schema'
import { fromStoredGeometry } from '../../profile/wheels'

type StoredTapeRun = Exclude<StoredRun, { kind: 'file' | 'example' }>

/** Turns a run as a profile stores it into evidence. `warn` hears what was assumed about a file. */
export async function loadRun(
  stored: StoredRun,
  profile: Profile,
  profileFolder: string,
  warn?: (note: string) => void,
): Promise<WheelRun> {
  if (stored.kind === 'example') return exampleRun(stored.name)
  if (stored.kind !== 'file') return tapeRun(stored)
  const { t, left, right, x, y, yaw, notes } = await readRunTable(resolve(profileFolder, stored.path), {
    columns: stored.columns,
    counts: stored.counts,
    modulus: profile.encoders.modulus,
  })
  for (const note of notes) warn?.(note)
  return { kind: 'log', name: basename(stored.path), t, left, right, x, y, yaw }
}

function tapeRun(stored: StoredTapeRun): TapeRun {
  const common = { name: stored.name, travel: travelOf(stored) }
  switch (stored.kind) {
    case 'line':
      return {
        ...common,
        kind: 'line',
        planned: stored.planned,
        distance: stored.distance,
        sideways: stored.sideways,
      }
    case 'spin':
      return {
        ...common,
        kind: 'spin',
        direction: stored.direction,
        turns: stored.turns,
        leftOver: stored.left_over,
      }
    case 'square': {
      const { direction, side, forward, sideways } = stored
      return { ...common, kind: 'square', direction, side, forward, sideways }
    }
  }
}

function travelOf({ name, counts, driven_with }: StoredTapeRun): TapeTravel {
  if (counts) return { steps: counts }
  if (driven_with) return { drivenWith: fromStoredGeometry(driven_with) }
  throw new UserError(`The run "${name}" does not say what the wheels did. Give it counts or driven_with.`)
}
