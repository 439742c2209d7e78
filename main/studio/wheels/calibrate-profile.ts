import { calibrateWheels } from '../../calibration/wheels/calibrate'
import type { WheelCalibration, WheelRun } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import type { WheelGeometry } from '../../estimation/odometry/types'
import type { Profile } from '../../profile/schema'
import { encodersOf, geometryOf, hasOwnRadii } from '../../profile/wheels'
import type { Progress } from '../jobs/tasks'
import { loadRun } from './load'

export interface ProfileCalibration {
  /** Null where no run could be read. */
  result: WheelCalibration | null
  before: WheelGeometry
  /** For each of the profile's runs, why it could not be read. The result holds those with null. */
  problems: (string | null)[]
  /** What had to be assumed about the files. */
  notes: string[]
}

/** Calibrates from the profile's runs. One file that has gone missing does not stop the others. */
export async function calibrateProfile(
  { profile, folder }: { profile: Profile; folder: string },
  onProgress: Progress,
): Promise<ProfileCalibration> {
  const runs: WheelRun[] = []
  const problems: (string | null)[] = []
  const notes: string[] = []
  for (const stored of profile.wheel_runs) {
    try {
      runs.push(await loadRun(stored, profile, folder, (note) => notes.push(note)))
      problems.push(null)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      problems.push(error.message)
    }
  }

  const before = geometryOf(profile)
  const input = { runs, encoders: encodersOf(profile), nominal: before, nominalKnown: hasOwnRadii(profile) }
  return { result: runs.length > 0 ? calibrateWheels(input, onProgress) : null, before, problems, notes }
}
