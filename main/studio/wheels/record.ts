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
  const { errors, mount } = result
  const record: WheelRecord = {
    kind: 'wheels',
    date: date.toISOString().replace(/\.\d+Z$/, 'Z'),
    inputs: inputs.map((run) => asDriven(run, profile, result)),
    before: { left_radius, right_radius, baseline },
    result: {
      left_radius: storedEstimate(result.leftRadius),
      right_radius: storedEstimate(result.rightRadius),
      baseline: storedEstimate(result.baseline),
    },
    ...(mount && {
      mount: { x: storedEstimate(mount.x), y: storedEstimate(mount.y), yaw: storedEstimate(mount.yaw) },
      time_offset: storedEstimate(result.timeOffset),
    }),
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
  const pinned = profile.wheel_runs.flatMap((run, index) => {
    const driven = asDriven(run, profile, result) !== run
    return driven ? [{ path: ['wheel_runs', index, 'driven_with'], value: record.before }] : []
  })
  return [
    ...applied,
    ...pinned,
    ...laserEdits(profile, result),
    { path: ['calibrations', profile.calibrations.length], value: record },
  ]
}

/** Odometry must keep the geometry that made it, or each new calibration would apply the correction again. */
export function asDriven(run: StoredRun, { wheels }: Profile, { fromOdometry }: WheelCalibration): StoredRun {
  if (!fromOdometry || run.kind !== 'recording' || run.driven_with) return run
  const { left_radius, right_radius, baseline } = wheels
  return { ...run, driven_with: { left_radius, right_radius, baseline } }
}

/** A mount is stored whole or not at all, so that values of two lasers are never mixed. */
function laserEdits(profile: Profile, { mount, mountFrame, timeOffset }: WheelCalibration): ProfileEdit[] {
  if (!mount?.x || !mount.y || !mount.yaw) return []
  const { parent = null, z = null, roll = null, pitch = null } = mountFrame?.stated ?? {}
  const another = mountFrame && profile.laser.frame !== null && profile.laser.frame !== mountFrame.name
  const values = {
    frame: mountFrame?.name,
    x: mount.x.value,
    y: mount.y.value,
    yaw: mount.yaw.value,
    time_offset: timeOffset?.value ?? (another ? null : undefined),
    ...((mountFrame?.stated || another) && { parent, z, roll, pitch }),
  }
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({
      path: ['laser', key],
      value: typeof value === 'number' ? Number(value.toFixed(6)) : value,
    }))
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
