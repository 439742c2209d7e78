import type { Quaternion } from '../../math/se3'

/** States, in the order of AXES, and where each group of three starts. */
export const SIZE = 15
export const [POSITION, ANGLES, LINEAR, ANGULAR, ACCELERATION] = [0, 3, 6, 9, 12]
/** A model may keep four more numbers after its states. */
export const STATE_LENGTH = SIZE + 4

/** Bit i stands for axis i. */
export type AxisSet = number
export const POSE_AXES: AxisSet = 0b111111
/** z, roll, pitch, their rates, and az: what two_d_mode holds at zero. */
export const OFF_PLANE: AxisSet = 0b100_011_100_011_100

export const has = (axes: AxisSet, axis: number): boolean => ((axes >> axis) & 1) === 1

/** F − I as 3×3 blocks. They lie on or above the diagonal, sorted by row and then by column. */
export interface Jacobian {
  rows: number[]
  columns: number[]
  /** Nine for each block, row-major. */
  values: Float64Array
}

export function createJacobian(...blocks: [row: number, column: number][]): Jacobian {
  return {
    rows: blocks.map(([row]) => row),
    columns: blocks.map(([, column]) => column),
    values: new Float64Array(9 * blocks.length),
  }
}

/** How a state moves, and how it differs from a measurement. Vectors are indexed by axis. */
export interface Model {
  /** Variance per second, and variance, where the settings give none. */
  processNoise: readonly number[]
  initialVariance: number
  /** Pose errors are along the robot's own axes, not the world's. */
  bodyErrors: boolean
  /** The last three states are the accelerometer's bias, not the acceleration. */
  estimatesBias: boolean
  /** The largest turn, in radians, that one `predict` may make. */
  longestTurn: number
  /** Moves the state, and carries its covariance along: P ← F·P·Fᵀ. */
  predict(state: Float64Array, covariance: Float64Array, dt: number): void
  /** Writes the pose part of the innovation. */
  poseInnovation(state: Float64Array, measured: Float64Array, axes: AxisSet, out: Float64Array): void
  /** Adds a correction. */
  retract(state: Float64Array, delta: Float64Array): void
  /** Sets those pose axes to what was measured. */
  place(state: Float64Array, measured: Float64Array, axes: AxisSet): void
  /** Writes the world's z axis as the robot sees it. */
  up(state: Float64Array, out: Float64Array): void
  orientation(state: Float64Array): Quaternion
}
