import type { Estimate, WheelCalibration } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import type { Profile, WheelRecord } from '../../profile/schema'
import type { Progress } from '../jobs/tasks'
import { calibrateProfile } from '../wheels/calibrate-profile'
import type { ReportData } from './types'

/** The share of an interval's width, or of a path's error, by which a second fit may differ. */
const TOLERANCE = 0.01
/** Records keep seven digits. */
const ROUNDING = 1e-6

function agrees(stored: Estimate | null, found: Estimate | null): boolean {
  if (!stored || !found) return stored === found
  const allowed = TOLERANCE * (stored.high - stored.low) + ROUNDING * Math.abs(stored.value)
  return (['value', 'low', 'high'] as const).every((key) => Math.abs(stored[key] - found[key]) <= allowed)
}

function reproduces({ result, errors }: WheelRecord, fit: WheelCalibration): boolean {
  const sameError = (when: 'before' | 'after'): boolean =>
    !errors || Math.abs(errors[when].rms - (fit.errors?.[when].rms ?? NaN)) <= TOLERANCE * errors[when].rms
  return (
    agrees(result.left_radius, fit.leftRadius) &&
    agrees(result.right_radius, fit.rightRadius) &&
    agrees(result.baseline, fit.baseline) &&
    sameError('before') &&
    sameError('after')
  )
}

/** A record keeps no paths. They are drawn from its runs, but only if those still give the recorded result. */
export async function refit(
  record: WheelRecord,
  profile: Profile,
  folder: string,
  onProgress: Progress,
): Promise<ReportData['refit']> {
  const asItWas = { ...profile, wheels: { ...profile.wheels, ...record.before }, wheel_runs: record.inputs }
  const notDrawn = (reason: string): { whyNot: string } => ({ whyNot: `The paths are not drawn. ${reason}` })
  try {
    const { result, problems } = await calibrateProfile({ profile: asItWas, folder }, onProgress)
    const problem = problems.find(Boolean)
    if (problem || !result) return notDrawn(problem ?? 'The calibration names no runs.')
    if (reproduces(record, result)) return { runs: result.runs, excluded: result.excluded }
    return notDrawn(
      'The runs no longer give the recorded result: a file, the encoder settings or the version of Wheelwright has changed since. The figures here are those recorded at the time.',
    )
  } catch (error) {
    if (error instanceof UserError) return notDrawn(error.message)
    throw error
  }
}
