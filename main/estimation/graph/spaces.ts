import * as quaternion from '../../math/quaternion'
import * as se2 from '../../math/se2'
import * as se3 from '../../math/se3'

/** What the optimiser needs to know of a kind of pose. A step is taken in the pose's own frame. */
export interface Space<Pose> {
  freedom: 3 | 6
  /** How many of the freedoms, the first ones, are translations. */
  axes: 2 | 3
  identity: Pose
  compose(a: Pose, b: Pose): Pose
  inverse(pose: Pose): Pose
  toPose3(pose: Pose): se3.Pose3
  fromPose3(pose: se3.Pose3): Pose
  move(pose: Pose, step: ArrayLike<number>, at: number): Pose
  /** Writes an edge's error and, if asked, its slopes: one row for each freedom of `from`, then of `to`. */
  error(from: Pose, to: Pose, measured: Pose, error: Float64Array, slopes?: Float64Array): void
}

export const PLANE: Space<se2.Pose2> = {
  freedom: 3,
  axes: 2,
  identity: se2.IDENTITY,
  compose: se2.compose,
  inverse: se2.inverse,
  toPose3: se3.fromPose2,
  fromPose3: se3.toPose2,
  move(pose, step, at) {
    // Along an arc, so that a part which swings about a far point keeps its shape.
    const half = step[at + 2] / 2
    const chord = half === 0 ? 1 : Math.sin(half) / half
    const cos = chord * Math.cos(pose.yaw + half)
    const sin = chord * Math.sin(pose.yaw + half)
    return {
      x: pose.x + cos * step[at] - sin * step[at + 1],
      y: pose.y + sin * step[at] + cos * step[at + 1],
      yaw: se2.wrapAngle(pose.yaw + 2 * half),
    }
  },
  error(from, to, measured, error, slopes) {
    const seen = se2.between(from, to)
    const cos = Math.cos(measured.yaw)
    const sin = Math.sin(measured.yaw)
    error[0] = cos * (seen.x - measured.x) + sin * (seen.y - measured.y)
    error[1] = cos * (seen.y - measured.y) - sin * (seen.x - measured.x)
    error[2] = se2.wrapAngle(seen.yaw - measured.yaw)
    if (!slopes) return
    slopes.fill(0)
    slopes[0] = slopes[4] = -cos
    slopes[1] = sin
    slopes[3] = -sin
    slopes[6] = cos * seen.y - sin * seen.x
    slopes[7] = -cos * seen.x - sin * seen.y
    slopes[8] = -1
    slopes[9] = slopes[13] = Math.cos(error[2])
    slopes[10] = Math.sin(error[2])
    slopes[12] = -slopes[10]
    slopes[17] = 1
  },
}

export const VOLUME: Space<se3.Pose3> = {
  freedom: 6,
  axes: 3,
  identity: se3.IDENTITY,
  compose: se3.compose,
  inverse: se3.inverse,
  toPose3: (pose) => pose,
  fromPose3: (pose) => pose,
  move: (pose, step, at) =>
    se3.compose(
      pose,
      se3.exp([step[at], step[at + 1], step[at + 2], step[at + 3], step[at + 4], step[at + 5]]),
    ),
  error(from, to, measured, error, slopes) {
    const seen = se3.between(from, to)
    const { position, orientation } = se3.between(measured, seen)
    const sign = orientation[3] < 0 ? -1 : 1
    for (let i = 0; i < 3; i++) {
      error[i] = position[i]
      error[3 + i] = 2 * sign * orientation[i]
    }
    if (!slopes) return
    const w = sign * orientation[3]
    const x = sign * orientation[0]
    const y = sign * orientation[1]
    const z = sign * orientation[2]
    const turn = [w, z, -y, -z, w, x, y, -x, w]
    const m = quaternion.toRotationMatrix(measured.orientation)
    const left = quaternion.toRotationMatrix(orientation)
    const p = seen.position
    slopes.fill(0)
    for (let i = 0; i < 3; i++) {
      const next = (i + 1) % 3
      const last = (i + 2) % 3
      for (let k = 0; k < 3; k++) {
        slopes[6 * i + k] = -m[3 * i + k]
        slopes[18 + 6 * i + k] = m[3 * next + k] * p[last] - m[3 * last + k] * p[next]
        slopes[21 + 6 * i + k] =
          -turn[3 * k] * m[3 * i] - turn[3 * k + 1] * m[3 * i + 1] - turn[3 * k + 2] * m[3 * i + 2]
        slopes[36 + 6 * i + k] = left[3 * k + i]
        slopes[57 + 6 * i + k] = turn[3 * i + k]
      }
    }
  },
}
