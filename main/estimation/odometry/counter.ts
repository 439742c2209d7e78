import type { Encoders } from './types'

const COMMON_MODULI = [2 ** 16, 2 ** 32]
/** A step this close to a common modulus, as a share of it, is taken for a wrap. */
const WRAP_MARGIN = 1 / 8

/** Counts travelled between two readings of a cumulative counter, the short way round its modulus. */
export function counterStep(previous: number, current: number, modulus: number | null): number {
  const step = current - previous
  if (modulus !== null) return step - modulus * Math.round(step / modulus)
  for (const size of COMMON_MODULI) {
    const fits = Math.abs(previous) <= size && Math.abs(current) <= size
    if (fits && Math.abs(Math.abs(step) - size) < size * WRAP_MARGIN) return step - Math.sign(step) * size
  }
  return step
}

/** Radians that each wheel turned, forward positive. */
export interface WheelAngles {
  left: number
  right: number
}

export function radiansPerCount(encoders: Encoders): number {
  return (2 * Math.PI) / (encoders.ticksPerRev * encoders.gearRatio)
}

/** From counts as the robot reports them. */
export function wheelAngles(leftCounts: number, rightCounts: number, encoders: Encoders): WheelAngles {
  const scale = radiansPerCount(encoders)
  return {
    left: (encoders.swapped ? rightCounts : leftCounts) * (encoders.leftReversed ? -scale : scale),
    right: (encoders.swapped ? leftCounts : rightCounts) * (encoders.rightReversed ? -scale : scale),
  }
}
