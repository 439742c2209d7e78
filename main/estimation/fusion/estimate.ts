import { type Pose3, toRotationMatrix, type Vector3 } from '../../math/se3'
import { has, LINEAR, SIZE } from './model'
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

function block(covariance: Float64Array, first: number, held: number): number[] {
  const values: number[] = []
  for (let i = first; i < first + 6; i++)
    for (let j = first; j < first + 6; j++)
      values.push(i === j && has(held, i) ? HELD_VARIANCE : covariance[i * SIZE + j])
  return values
}

/** A 6×6 covariance with both of its halves turned. */
export function turnCovariance(covariance: number[], turn: number[]): number[] {
  const turnAndTranspose = (matrix: number[]): number[] =>
    matrix.map((_, at) => {
      const [row, column] = [at % 6, Math.floor(at / 6)]
      const [t, m] = [(row % 3) * 3, (row < 3 ? 0 : 18) + column]
      return turn[t] * matrix[m] + turn[t + 1] * matrix[m + 6] + turn[t + 2] * matrix[m + 12]
    })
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
