import type { Estimate } from '../calibration/wheels/types'
import { fixed } from './format'

/** How a value in each SI unit is shown. */
const UNITS = {
  m: { scale: 1000, suffix: ' mm' },
  rad: { scale: 180 / Math.PI, suffix: '°' },
  s: { scale: 1000, suffix: ' ms' },
}
export type Unit = keyof typeof UNITS

export const halfWidthOf = ({ low, high }: Estimate): number => (high - low) / 2

/** No more digits than half an interval, in the unit shown, supports. */
const decimalsFor = (halfWidth: number): number => (halfWidth >= 1 ? 1 : halfWidth >= 0.1 ? 2 : 3)

export function inUnit(value: number, unit: Unit, halfWidth?: number): string {
  const { scale, suffix } = UNITS[unit]
  return fixed(value * scale, halfWidth === undefined ? 2 : decimalsFor(halfWidth * scale)) + suffix
}
