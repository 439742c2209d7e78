import { type Pose3, toRotationMatrix, type Vector3 } from '../../math/se3'
import { LINEAR, SIZE } from './model'
import type { Settings } from './settings'

/** As in nav_msgs/Odometry: the pose and its covariance in the world, the twist in the robot's frame. */
export interface Estimate {
  pose: Pose3
  linear: Vector3
  angular: Vector3
  poseCovariance: number[]
  twistCovariance: number[]
}

/** What robot_localization reports for the axes that two_d_mode holds. */
const HELD_VARIANCE = 1e-6

/** Copied to get an array of the right length that already holds doubles. */
const BLANK = Array.from({ length: 36 }, () => NaN)

function block(covariance: Float64Array, first: number, held: number): number[] {
  const values = BLANK.slice()
  const size = SIZE
  for (let i = 0; i < 6; i++) {
    const row = (first + i) * size + first
    for (let j = 0; j < 6; j++) values[i * 6 + j] = covariance[row + j]
    if ((held >> (first + i)) & 1) values[i * 7] = HELD_VARIANCE
  }
  return values
}

/** A 6×6 covariance with both of its halves turned. */
export function turnCovariance(covariance: number[], turn: number[]): number[] {
  const turnAndTranspose = (matrix: number[]): number[] => {
    const result = BLANK.slice()
    for (let row = 0; row < 6; row++)
      for (let column = 0; column < 6; column++) {
        const t = (row % 3) * 3
        const m = (row < 3 ? 0 : 18) + column
        result[column * 6 + row] =
          turn[t] * matrix[m] + turn[t + 1] * matrix[m + 6] + turn[t + 2] * matrix[m + 12]
      }
    return result
  }
  return turnAndTranspose(turnAndTranspose(covariance))
}

export function estimateOf(x: Float64Array, covariance: Float64Array, { model, held }: Settings): Estimate {
  const orientation = model.orientation(x)
  const ofPose = block(covariance, 0, held)
  return {
    pose: { position: [x[0], x[1], x[2]], orientation },
    linear: [x[6], x[7], x[8]],
    angular: [x[9], x[10], x[11]],
    poseCovariance: model.bodyErrors ? turnCovariance(ofPose, toRotationMatrix(orientation)) : ofPose,
    twistCovariance: block(covariance, LINEAR, held),
  }
}
