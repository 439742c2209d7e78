import { basename, resolve } from 'node:path'
import { exampleRun } from '../../calibration/wheels/example'
import { mountRunOf } from '../../calibration/wheels/laser/table-run'
import type { MountRun } from '../../calibration/wheels/laser/types'
import type { LoggedRun, TapeRun, TapeTravel, WheelRun } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import { readRunTable } from '../../io/formats/run-table'
import type { Profile, StoredRun } from '../../profile/schema'
import { encodersOf, fromStoredGeometry } from '../../profile/wheels'
import { recordedRuns, type RecordingUse, withRecording } from './load-recording'

type StoredTapeRun = Exclude<StoredRun, { kind: 'file' | 'recording' | 'example' }>

/** A recording gives several runs, and anything else one. */
export interface LoadedRun {
  runs: WheelRun[]
  /** In place of `runs`, where the reference is a sensor whose mount is sought too. */
  mountRun?: MountRun
  recording?: RecordingUse
}

/** Turns a run as a profile stores it into evidence. `warn` hears what was assumed about a file. */
export async function loadRun(
  stored: StoredRun,
  profile: Profile,
  profileFolder: string,
  warn: (note: string) => void,
  nameOf: (path: string) => string = basename,
): Promise<LoadedRun> {
  if (stored.kind === 'example') return { runs: [exampleRun(stored.name)] }
  if (!('path' in stored)) return { runs: [tapeRun(stored)] }
  const [path, name] = [resolve(profileFolder, stored.path), nameOf(stored.path)]
  if (stored.kind === 'recording') {
    const asDriven = { ...profile, wheels: { ...profile.wheels, ...stored.driven_with } }
    return withRecording(path, (recording) => recordedRuns(recording, { ...stored, name }, asDriven, warn))
  }
  const { t, left, right, x, y, yaw, notes } = await readRunTable(path, {
    columns: stored.columns,
    counts: stored.counts,
    modulus: profile.encoders.modulus,
  })
  for (const note of notes) warn(note)
  const run: LoggedRun = { kind: 'log', name, t, left, right, x, y, yaw }
  return stored.estimate_mount
    ? { runs: [], mountRun: mountRunOf(run, encodersOf(profile)) }
    : { runs: [run] }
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
