import type { Quaternion, Vector3 } from './quaternion'
import {
  conjugate,
  cross,
  fromRotationVector,
  multiply,
  rotate,
  slerp,
  toRotationVector,
  yawOf,
} from './quaternion'
import type { Pose2 } from './se2'

export type { Matrix3, Quaternion, Vector3 } from './quaternion'
export { fromRollPitchYaw, fromRotationMatrix, toRollPitchYaw, toRotationMatrix } from './quaternion'

/** A rigid motion in space. Named `aFromB`, it takes points in frame b to frame a. */
export interface Pose3 {
  position: Vector3
  orientation: Quaternion
}

/** A steady motion for unit time, in the moving frame: linear first, as in ROS. */
export type Twist = [vx: number, vy: number, vz: number, wx: number, wy: number, wz: number]

export const IDENTITY: Readonly<Pose3> = { position: [0, 0, 0], orientation: [0, 0, 0, 1] }

/** pointInA = act(aFromB, pointInB). */
export function act({ position, orientation }: Pose3, point: Vector3): Vector3 {
  const turned = rotate(orientation, point)
  return [position[0] + turned[0], position[1] + turned[1], position[2] + turned[2]]
}

/** aFromC = compose(aFromB, bFromC). */
export function compose(a: Pose3, b: Pose3): Pose3 {
  return { position: act(a, b.position), orientation: multiply(a.orientation, b.orientation) }
}

export function inverse(pose: Pose3): Pose3 {
  return between(pose, IDENTITY)
}

/** `to` as seen from `from`: from⁻¹ · to. */
export function between(from: Pose3, to: Pose3): Pose3 {
  const back = conjugate(from.orientation)
  const [a, b] = [from.position, to.position]
  return {
    position: rotate(back, [b[0] - a[0], b[1] - a[1], b[2] - a[2]]),
    orientation: multiply(back, to.orientation),
  }
}

/** Below this angle the closed forms of exp and log cancel, and their series are used. */
const SMALL_ANGLE = 1e-2

/** v + first · (w × v) + second · (w × (w × v)) */
function bend(v: Vector3, w: Vector3, first: number, second: number): Vector3 {
  const once = cross(w, v)
  const twice = cross(w, once)
  return v.map((value, i) => value + first * once[i] + second * twice[i]) as Vector3
}

export function exp([vx, vy, vz, ...turn]: Twist): Pose3 {
  const angle = Math.hypot(...turn)
  const squared = angle * angle
  const [first, second] =
    angle < SMALL_ANGLE
      ? [1 / 2 - squared / 24 + squared ** 2 / 720, 1 / 6 - squared / 120]
      : [(2 * Math.sin(angle / 2) ** 2) / squared, (angle - Math.sin(angle)) / (squared * angle)]
  return { position: bend([vx, vy, vz], turn, first, second), orientation: fromRotationVector(turn) }
}

export function log({ position, orientation }: Pose3): Twist {
  const turn = toRotationVector(orientation)
  const angle = Math.hypot(...turn)
  const second =
    angle < SMALL_ANGLE ? 1 / 12 + angle ** 2 / 720 : (1 - angle / 2 / Math.tan(angle / 2)) / angle ** 2
  return [...bend(position, turn, -1 / 2, second), ...turn]
}

/** From `a` at 0 to `b` at 1, along a straight line while turning steadily, as tf2 does. */
export function interpolate(a: Pose3, b: Pose3, fraction: number): Pose3 {
  const along = (i: number): number => a.position[i] + fraction * (b.position[i] - a.position[i])
  return {
    position: [along(0), along(1), along(2)],
    orientation: slerp(a.orientation, b.orientation, fraction),
  }
}

/** Seen from above. Yaw is in [−π, π]. */
export function toPose2({ position, orientation }: Pose3): Pose2 {
  return { x: position[0], y: position[1], yaw: yawOf(orientation) }
}

export function fromPose2({ x, y, yaw }: Pose2): Pose3 {
  return { position: [x, y, 0], orientation: [0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2)] }
}
