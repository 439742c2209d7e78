/** A rigid motion in the plane. Named `aFromB`, it takes points in frame b to frame a. */
export interface Pose2 {
  x: number
  y: number
  yaw: number
}

export const IDENTITY: Readonly<Pose2> = { x: 0, y: 0, yaw: 0 }

/** The same angle in [−π, π]. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI))
}

/** aFromC = compose(aFromB, bFromC). Yaw is not wrapped, so whole turns add up. */
export function compose(a: Pose2, b: Pose2): Pose2 {
  const cos = Math.cos(a.yaw)
  const sin = Math.sin(a.yaw)
  return { x: a.x + cos * b.x - sin * b.y, y: a.y + sin * b.x + cos * b.y, yaw: a.yaw + b.yaw }
}

export function inverse(pose: Pose2): Pose2 {
  return between(pose, IDENTITY)
}

/** `to` as seen from `from`: from⁻¹ · to. */
export function between(from: Pose2, to: Pose2): Pose2 {
  const cos = Math.cos(from.yaw)
  const sin = Math.sin(from.yaw)
  const dx = to.x - from.x
  const dy = to.y - from.y
  return { x: cos * dx + sin * dy, y: cos * dy - sin * dx, yaw: to.yaw - from.yaw }
}
