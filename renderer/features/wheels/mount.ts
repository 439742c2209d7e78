import type { Estimate, WheelCalibration } from '../../../main/calibration/wheels/types'
import type { Profile, StoredRun } from '../../../main/profile/schema'
import type { Unit } from '../../../main/text/estimates'
import { degrees, fixed, millimetres } from '../../../main/text/format'

const MOUNT_VALUES = [
  { key: 'x', label: 'Laser x', unit: 'm' },
  { key: 'y', label: 'Laser y', unit: 'm' },
  { key: 'yaw', label: 'Laser yaw', unit: 'rad' },
  { key: 'time_offset', label: 'Time offset', unit: 's' },
] as const

export interface MountValue {
  label: string
  unit: Unit
  /** In the profile. */
  current: number | null
  estimate: Estimate | null
}

/** Empty unless the mount was sought. A run table has no time offset to seek. */
export function mountValues(result: WheelCalibration | null, laser: Profile['laser']): MountValue[] {
  if (!result?.mount) return []
  const estimates = { ...result.mount, time_offset: result.timeOffset }
  const timed = result.progress?.parameters.some(({ name }) => name === 'timeOffset')
  return MOUNT_VALUES.filter(({ key }) => timed || key !== 'time_offset').map(({ key, label, unit }) => ({
    label,
    unit,
    current: laser[key],
    estimate: estimates[key],
  }))
}

/** Null unless all three are known. */
export function mountText(x?: number | null, y?: number | null, yaw?: number | null): string | null {
  if (typeof x !== 'number' || typeof y !== 'number' || typeof yaw !== 'number') return null
  return `x ${fixed(x * 1000, 1)}, y ${millimetres(y)}, ${degrees(yaw, 2)}`
}

export function seeksMount(run: StoredRun): boolean {
  return run.kind === 'file'
    ? run.estimate_mount === true
    : run.kind === 'recording' && run.reference === 'scan'
}
