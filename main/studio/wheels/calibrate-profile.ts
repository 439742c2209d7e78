import { calibrateWheels } from '../../calibration/wheels/calibrate'
import { calibrateWithMount } from '../../calibration/wheels/laser/calibrate'
import type { WheelCalibration } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import type { WheelGeometry } from '../../estimation/odometry/types'
import type { Profile, StoredRun } from '../../profile/schema'
import { encodersOf, geometryOf, hasOwnCounts, hasOwnRadii } from '../../profile/wheels'
import type { Progress } from '../jobs/tasks'
import { type LoadedRun, loadRun } from './load'

export interface ProfileCalibration {
  /** Null where no run could be read. */
  result: WheelCalibration | null
  before: WheelGeometry
  /** For each of the profile's runs, why it could not be read. The result holds those with null. */
  problems: (string | null)[]
  /** For each of the profile's runs, the time offset in seconds if it is a recording that shows one. */
  timeOffsets: (number | null)[]
  /** What had to be assumed about the files. */
  notes: string[]
  /** A table's counts were read with a new profile's settings, which say nothing about the robot. */
  countsAssumed: boolean
}

/** Against a laser the time offset comes out of the fit, so it is written into each loaded recording here. */
function calibrateMounted(loaded: LoadedRun[], profile: Profile, nominalKnown: boolean): WheelCalibration {
  const mounted = loaded.filter(({ mountRun }) => mountRun)
  const runs = mounted.map(({ mountRun }) => mountRun!)
  const [other] = loaded.flatMap((load) => load.runs)
  if (other) {
    throw new UserError(
      `${runs[0].name} also estimates the laser's mount, so it cannot be combined with ${other.name}, which follows the axle. Remove one kind of run, and calibrate from each in turn.`,
    )
  }
  const frames = [...new Set(runs.flatMap(({ frame }) => frame?.name ?? []))]
  if (frames.length > 1)
    throw new UserError(
      `These runs are of different lasers: ${frames.join(' and ')}. Calibrate one at a time.`,
    )
  const input = { runs, encoders: encodersOf(profile), nominal: geometryOf(profile), nominalKnown }
  const { result, timeOffsets } = calibrateWithMount(input)
  mounted.forEach(({ recording }, i) => recording && (recording.timeOffset = timeOffsets[i]?.value ?? null))
  if (!mounted.some(({ recording }) => recording?.fromOdometry)) return result
  if (result.verdict.level === 'poor' || nominalKnown) return { ...result, fromOdometry: true }
  const message =
    'Check the present values: the wheels are taken from odometry, so the result holds only if the robot uses the radius and the baseline shown as before.'
  return { ...result, fromOdometry: true, verdict: { level: 'fair', message } }
}

export function calibrateLoaded(
  loaded: LoadedRun[],
  profile: Profile,
  nominalKnown: boolean,
  onProgress?: Progress,
): WheelCalibration {
  if (loaded.some(({ mountRun }) => mountRun)) return calibrateMounted(loaded, profile, nominalKnown)
  const result = calibrateWheels(
    {
      runs: loaded.flatMap(({ runs }) => runs),
      encoders: encodersOf(profile),
      nominal: geometryOf(profile),
      // No count per turn can be at fault where the wheels are given as angles.
      nominalKnown: nominalKnown && !loaded.some(({ recording }) => recording?.angles),
    },
    onProgress,
  )
  const circular = loaded.find(({ recording }) => recording?.ownOdometry)?.recording
  if (!circular || result.verdict.level === 'poor') return result
  const message = `Check the reference: ${circular.reference} looks like the robot's own odometry, which cannot show its true geometry.`
  return { ...result, verdict: { level: 'fair', message } }
}

/** Previews a recording: its time offset, and what had to be assumed. */
export async function previewRecording({
  run,
  profile,
  folder,
}: {
  run: StoredRun
  profile: Profile
  folder: string
}): Promise<{ timeOffset: number | null; notes: string[] }> {
  const notes: string[] = []
  const loaded = await loadRun(run, profile, folder, (note) => notes.push(note))
  if (loaded.mountRun) calibrateMounted([loaded], profile, false)
  return { timeOffset: loaded.recording?.timeOffset ?? null, notes }
}

/** Calibrates from the profile's runs. One file that has gone missing does not stop the others. */
export async function calibrateProfile(
  { profile, folder }: { profile: Profile; folder: string },
  onProgress: Progress,
): Promise<ProfileCalibration> {
  const loaded: LoadedRun[] = []
  const problems: (string | null)[] = []
  const notes: string[] = []
  for (const stored of profile.wheel_runs) {
    try {
      loaded.push(await loadRun(stored, profile, folder, (note) => notes.push(note)))
      problems.push(null)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      loaded.push({ runs: [] })
      problems.push(error.message)
    }
  }

  return {
    result: problems.includes(null)
      ? calibrateLoaded(loaded, profile, hasOwnRadii(profile), onProgress)
      : null,
    before: geometryOf(profile),
    problems,
    timeOffsets: loaded.map(({ recording }) => recording?.timeOffset ?? null),
    notes,
    countsAssumed:
      profile.wheel_runs.some(({ kind }) => kind === 'file') &&
      !hasOwnRadii(profile) &&
      !hasOwnCounts(profile),
  }
}
