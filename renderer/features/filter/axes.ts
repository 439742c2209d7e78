import type { Axis, FilterSource } from '../../../main/estimation/fusion/config'

export const AXIS_GROUPS: { label: string; unit: string; axes: Axis[] }[] = [
  { label: 'Position', unit: 'm', axes: ['x', 'y', 'z'] },
  { label: 'Orientation', unit: 'rad', axes: ['roll', 'pitch', 'yaw'] },
  { label: 'Speed', unit: 'm/s', axes: ['vx', 'vy', 'vz'] },
  { label: 'Turn rate', unit: 'rad/s', axes: ['vroll', 'vpitch', 'vyaw'] },
  { label: 'Acceleration', unit: 'm/s²', axes: ['ax', 'ay', 'az'] },
]
export const ALL_AXES = AXIS_GROUPS.flatMap(({ axes }) => axes)
export const PLANAR_AXES: Axis[] = ['x', 'y', 'yaw', 'vx', 'vy', 'vyaw', 'ax', 'ay']

const GROUPS_OF: Record<FilterSource['type'], number[]> = {
  odom: [0, 1, 2, 3],
  imu: [1, 3, 4],
  pose: [0, 1],
  twist: [2, 3],
}

export function offers(type: FilterSource['type'], axis: Axis): boolean {
  return GROUPS_OF[type].some((group) => AXIS_GROUPS[group].axes.includes(axis))
}

export function unitOf(axis: Axis): string {
  return AXIS_GROUPS.find(({ axes }) => axes.includes(axis))?.unit ?? ''
}

/** In the order of the state, which a turned sensor's own axes do not keep. */
export const byAxis = <T extends { axis: Axis }>(items: T[]): T[] =>
  [...items].sort((a, b) => ALL_AXES.indexOf(a.axis) - ALL_AXES.indexOf(b.axis))
