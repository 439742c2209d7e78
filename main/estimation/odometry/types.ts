/** Metres. */
export interface WheelGeometry {
  leftRadius: number
  rightRadius: number
  baseline: number
}

/** How the two counters, as the robot reports them, relate to its wheels. */
export interface Encoders {
  /** Counts per turn of the encoder's shaft. */
  ticksPerRev: number
  /** Turns of that shaft per turn of the wheel. */
  gearRatio: number
  /** The counter reported as left belongs to the right wheel. Undone before the signs below. */
  swapped: boolean
  leftReversed: boolean
  rightReversed: boolean
  /** Cumulative counters wrap at this value; null where it is not known. */
  modulus: number | null
}

export type Integration = 'euler' | 'runge-kutta' | 'exact'
