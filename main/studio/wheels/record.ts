import type { Estimate, PathError, WheelCalibration } from '../../calibration/wheels/types'
import type { Profile, StoredRun, WheelRecord } from '../../profile/schema'
import type { ProfileEdit } from '../../profile/store'
import { significant } from '../../profile/wheels'

/** The edits that apply the values a calibration determined, and add it to the profile's history. */
export function calibrationEdits(
  profile: Profile,
  inputs: StoredRun[],
  result: WheelCalibration,
  date: Date,
): ProfileEdit[] {
  const { left_radius, right_radius, baseline } = profile.wheels
  const { errors } = result
  const record: WheelRecord = {
    kind: 'wheels',
    date: date.toISOString().replace(/\.\d+Z$/, 'Z'),
    inputs,
    before: { left_radius, right_radius, baseline },
    result: {
      left_radius: storedEstimate(result.leftRadius),
      right_radius: storedEstimate(result.rightRadius),
      baseline: storedEstimate(result.baseline),
    },
    ...(errors && {
      errors: {
        before: storedError(errors.before),
        after: storedError(errors.after),
        held_out: errors.heldOut && storedError(errors.heldOut),
      },
    }),
    verdict: result.verdict.message,
  }
  const applied = Object.entries(record.result).flatMap(([key, estimate]) =>
    estimate ? [{ path: ['wheels', key], value: estimate.value }] : [],
  )
  return [...applied, { path: ['calibrations', profile.calibrations.length], value: record }]
}

/** Seven digits keep the ratio of the radii, which steers the robot, far finer than it can be measured. */
function storedEstimate(estimate: Estimate | null): Estimate | null {
  if (!estimate) return null
  return {
    value: significant(estimate.value, 7),
    low: significant(estimate.low, 7),
    high: significant(estimate.high, 7),
  }
}

function storedError({ rms, max }: PathError): PathError {
  return { rms: significant(rms, 4), max: significant(max, 4) }
}
