export type Vector3 = [x: number, y: number, z: number]
export type Quaternion = [x: number, y: number, z: number, w: number]
/** Row-major. */
export type Matrix3 = [number, number, number, number, number, number, number, number, number]

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/** Null where it has no direction: all zeros, or not finite. Everything else here expects unit length. */
export function normalize([x, y, z, w]: Quaternion): Quaternion | null {
  const length = Math.hypot(x, y, z, w)
  return length > 1e-6 && length < Infinity ? [x / length, y / length, z / length, w / length] : null
}

/** aFromC = multiply(aFromB, bFromC). */
export function multiply(a: Quaternion, b: Quaternion): Quaternion {
  return [
    a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
    a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2],
    a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0],
    a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
  ]
}

export function conjugate(q: Quaternion): Quaternion {
  return [-q[0], -q[1], -q[2], q[3]]
}

export function rotate(q: Quaternion, v: Vector3): Vector3 {
  const x = 2 * (q[1] * v[2] - q[2] * v[1])
  const y = 2 * (q[2] * v[0] - q[0] * v[2])
  const z = 2 * (q[0] * v[1] - q[1] * v[0])
  return [
    v[0] + q[3] * x + q[1] * z - q[2] * y,
    v[1] + q[3] * y + q[2] * x - q[0] * z,
    v[2] + q[3] * z + q[0] * y - q[1] * x,
  ]
}

/** From the axis times the angle. */
export function fromRotationVector([x, y, z]: Vector3): Quaternion {
  const angle = Math.sqrt(x * x + y * y + z * z)
  const scale = angle < 1e-8 ? 0.5 : Math.sin(angle / 2) / angle
  return [x * scale, y * scale, z * scale, Math.cos(angle / 2)]
}

/** The shorter way round: its length is at most π. */
export function toRotationVector([x, y, z, w]: Quaternion): Vector3 {
  const sine = Math.sqrt(x * x + y * y + z * z)
  const scale = (w < 0 ? -2 : 2) * (sine < 1e-8 ? 1 : Math.atan2(sine, Math.abs(w)) / sine)
  return [x * scale, y * scale, z * scale]
}

/** Turns at a steady rate the shorter way, from `a` at 0 to `b` at 1. */
export function slerp(a: Quaternion, b: Quaternion, fraction: number): Quaternion {
  const [x, y, z] = toRotationVector(multiply(conjugate(a), b))
  return multiply(a, fromRotationVector([x * fraction, y * fraction, z * fraction]))
}

/** About the fixed x, y and z axes in that order, as in ROS. */
export function fromRollPitchYaw(roll: number, pitch: number, yaw: number): Quaternion {
  const tilt = multiply(fromRotationVector([0, pitch, 0]), fromRotationVector([roll, 0, 0]))
  return multiply(fromRotationVector([0, 0, yaw]), tilt)
}

/** Pointing straight up or down, roll and yaw are one turn: it is given as yaw. */
export function toRollPitchYaw(q: Quaternion): [roll: number, pitch: number, yaw: number] {
  const m = toRotationMatrix(q)
  const level = Math.hypot(m[0], m[3])
  const pitch = Math.atan2(-m[6], level)
  if (level < 1e-8) return [0, pitch, Math.atan2(-m[1], m[4])]
  return [Math.atan2(m[7], m[8]), pitch, Math.atan2(m[3], m[0])]
}

/** The heading of the x axis. The quaternion may have any length. */
export function yawOf([x, y, z, w]: Quaternion): number {
  return Math.atan2(2 * (x * y + w * z), w * w + x * x - y * y - z * z)
}

export function toRotationMatrix([x, y, z, w]: Quaternion): Matrix3 {
  // prettier-ignore
  return [
    1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y),
    2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x),
    2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y),
  ]
}

export function fromRotationMatrix(m: Matrix3): Quaternion {
  // Each row is the quaternion times one of its own components; the largest loses the fewest digits.
  const rows: Quaternion[] = [
    [1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[7] - m[5]],
    [m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7], m[2] - m[6]],
    [m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8], m[3] - m[1]],
    [m[7] - m[5], m[2] - m[6], m[3] - m[1], 1 + m[0] + m[4] + m[8]],
  ]
  const diagonal = rows.map((row, i) => row[i])
  return normalize(rows[diagonal.indexOf(Math.max(...diagonal))] ?? rows[3]) ?? [NaN, NaN, NaN, NaN]
}
