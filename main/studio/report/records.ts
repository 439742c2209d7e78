import type { Estimate } from '../../calibration/wheels/types'
import type { Profile, WheelRecord } from '../../profile/schema'
import type { CalibrationRecord, RecordOf } from './types'

export const WHEEL_VALUES = [
  { key: 'left_radius', label: 'Left radius' },
  { key: 'right_radius', label: 'Right radius' },
  { key: 'baseline', label: 'Baseline' },
] as const
export type WheelKey = (typeof WHEEL_VALUES)[number]['key']

/** Oldest first. */
export function recordsOf<Kind extends CalibrationRecord['kind']>(
  profile: Profile,
  kind: Kind,
): RecordOf<Kind>[] {
  return profile.calibrations.filter((record): record is RecordOf<Kind> => record.kind === kind)
}

export function latestRecords(profile: Profile): {
  wheels?: WheelRecord
  laser?: WheelRecord
  noise?: RecordOf<'noise'>
  tags?: RecordOf<'tags'>
} {
  const wheels = recordsOf(profile, 'wheels')
  return {
    wheels: wheels.at(-1),
    laser: wheels.filter(({ mount }) => mount).at(-1),
    noise: recordsOf(profile, 'noise').at(-1),
    tags: recordsOf(profile, 'tags').at(-1),
  }
}

/** The calibrations that determined a value, oldest first. */
export function measurementsOf(
  profile: Profile,
  key: WheelKey,
): { record: WheelRecord; estimate: Estimate }[] {
  return recordsOf(profile, 'wheels').flatMap((record) => {
    const estimate = record.result[key]
    return estimate ? [{ record, estimate }] : []
  })
}

export function pathsOf(inputs: CalibrationRecord['inputs']): string[] {
  return inputs.flatMap((input) => ('path' in input ? [input.path] : []))
}
