import { propagate } from './covariance'
import { ANGLES, ANGULAR, type AxisSet, createJacobian, has, LINEAR, type Model, POSITION } from './model'

// The orientation is a quaternion kept after the states, and a pose error e means pose · Exp(e).
// math/se3 has the same maps on objects; these work in place, because they run for every measurement.
const [QX, QY, QZ, QW] = [15, 16, 17, 18]

const jacobian = createJacobian(
  [POSITION, POSITION],
  [POSITION, ANGLES],
  [POSITION, LINEAR],
  [POSITION, ANGULAR],
  [ANGLES, ANGLES],
  [ANGLES, ANGULAR],
)
const vector = new Float64Array(3)
const step = new Float64Array(6)
const target = new Float64Array(QW + 1)
const angles = new Float64Array(3)

/** vector ← vector + first · (w × vector) + second · (w × (w × vector)), with w read from `at`. */
function bend(w: Float64Array, at: number, first: number, second: number): void {
  const x = w[at + 1] * vector[2] - w[at + 2] * vector[1]
  const y = w[at + 2] * vector[0] - w[at] * vector[2]
  const z = w[at] * vector[1] - w[at + 1] * vector[0]
  vector[0] += first * x + second * (w[at + 1] * z - w[at + 2] * y)
  vector[1] += first * y + second * (w[at + 2] * x - w[at] * z)
  vector[2] += first * z + second * (w[at] * y - w[at + 1] * x)
}

/** pose ← pose · Exp(the first six of `twist`). */
function move(x: Float64Array, twist: Float64Array): void {
  const squared = twist[3] ** 2 + twist[4] ** 2 + twist[5] ** 2
  const angle = Math.sqrt(squared)
  const scale = angle < 1e-8 ? 0.5 : Math.sin(angle / 2) / angle
  const w = Math.cos(angle / 2)
  for (let i = 0; i < 3; i++) vector[i] = twist[i]
  bend(twist, 3, 2 * scale * scale, angle < 1e-2 ? 1 / 6 - squared / 120 : (1 - 2 * scale * w) / squared)
  bend(x, QX, 2 * x[QW], 2)
  for (let i = 0; i < 3; i++) x[i] += vector[i]

  const qx = x[QX] * w + scale * (x[QW] * twist[3] + x[QY] * twist[5] - x[QZ] * twist[4])
  const qy = x[QY] * w + scale * (x[QW] * twist[4] + x[QZ] * twist[3] - x[QX] * twist[5])
  const qz = x[QZ] * w + scale * (x[QW] * twist[5] + x[QX] * twist[4] - x[QY] * twist[3])
  const qw = x[QW] * w - scale * (x[QX] * twist[3] + x[QY] * twist[4] + x[QZ] * twist[5])
  const unit = 1 / Math.sqrt(qx * qx + qy * qy + qz * qz + qw * qw)
  x[QX] = qx * unit
  x[QY] = qy * unit
  x[QZ] = qz * unit
  x[QW] = qw * unit
}

/** With A = −ad(step), a pose error is carried by Σ Aᵏ/k!, and a twist error enters by dt · Σ Aᵏ/(k+1)!. */
function predict(x: Float64Array, covariance: Float64Array, dt: number): void {
  const f = jacobian.values
  for (let i = 0; i < 6; i++) step[i] = x[6 + i] * dt
  for (let i = 0; i < 36; i++) f[i] = 0
  for (let column = 0; column < 3; column++) {
    // This column of the term's diagonal block (a, b, c) and of its corner block (p, q, r).
    // prettier-ignore
    let a = +(column === 0), b = +(column === 1), c = +(column === 2), p = 0, q = 0, r = 0
    f[18 + 4 * column] = dt
    for (let k = 1; k < 30; k++) {
      const share = 1 / k
      const nextP = (q * step[5] - r * step[4] + b * step[2] - c * step[1]) * share
      const nextQ = (r * step[3] - p * step[5] + c * step[0] - a * step[2]) * share
      r = (p * step[4] - q * step[3] + a * step[1] - b * step[0]) * share
      const nextA = (b * step[5] - c * step[4]) * share
      const nextB = (c * step[3] - a * step[5]) * share
      c = (a * step[4] - b * step[3]) * share
      p = nextP
      q = nextQ
      a = nextA
      b = nextB
      const weight = dt / (k + 1)
      addColumn(f, column, a, b, c, weight)
      addColumn(f, column + 9, p, q, r, weight)
      if (a * a + b * b + c * c + p * p + q * q + r * r < 1e-24) break
    }
  }
  for (let i = 0; i < 9; i++) {
    f[36 + i] = f[i]
    f[45 + i] = f[18 + i]
  }
  move(x, step)
  propagate(covariance, jacobian)
}

function addColumn(f: Float64Array, at: number, x: number, y: number, z: number, weight: number): void {
  f[at] += x
  f[at + 3] += y
  f[at + 6] += z
  f[at + 18] += x * weight
  f[at + 21] += y * weight
  f[at + 24] += z * weight
}

function up(x: Float64Array, out: Float64Array): void {
  out[0] = 2 * (x[QX] * x[QZ] - x[QW] * x[QY])
  out[1] = 2 * (x[QY] * x[QZ] + x[QW] * x[QX])
  out[2] = 1 - 2 * (x[QX] ** 2 + x[QY] ** 2)
}

function place(x: Float64Array, measured: Float64Array, axes: AxisSet): void {
  for (let i = 0; i < 3; i++) if (has(axes, i)) x[i] = measured[i]
  up(x, vector)
  angles[0] = has(axes, 3) ? measured[3] : Math.atan2(vector[1], vector[2])
  angles[1] = has(axes, 4) ? measured[4] : Math.atan2(-vector[0], Math.sqrt(vector[1] ** 2 + vector[2] ** 2))
  angles[2] = has(axes, 5)
    ? measured[5]
    : Math.atan2(2 * (x[QX] * x[QY] + x[QW] * x[QZ]), 1 - 2 * (x[QY] ** 2 + x[QZ] ** 2))
  const sr = Math.sin(angles[0] / 2)
  const cr = Math.cos(angles[0] / 2)
  const sp = Math.sin(angles[1] / 2)
  const cp = Math.cos(angles[1] / 2)
  const sy = Math.sin(angles[2] / 2)
  const cy = Math.cos(angles[2] / 2)
  x[QX] = sr * cp * cy - cr * sp * sy
  x[QY] = cr * sp * cy + sr * cp * sy
  x[QZ] = cr * cp * sy - sr * sp * cy
  x[QW] = cr * cp * cy + sr * sp * sy
}

/** Log(pose⁻¹ · measured). Axes that are not fused are taken from the state, so they cannot leak in. */
function poseInnovation(x: Float64Array, measured: Float64Array, axes: AxisSet, out: Float64Array): void {
  const t = target
  for (let i = 0; i <= QW; i++) t[i] = x[i]
  place(t, measured, axes)
  const qx = x[QW] * t[QX] - x[QX] * t[QW] - x[QY] * t[QZ] + x[QZ] * t[QY]
  const qy = x[QW] * t[QY] - x[QY] * t[QW] - x[QZ] * t[QX] + x[QX] * t[QZ]
  const qz = x[QW] * t[QZ] - x[QZ] * t[QW] - x[QX] * t[QY] + x[QY] * t[QX]
  const qw = x[QW] * t[QW] + x[QX] * t[QX] + x[QY] * t[QY] + x[QZ] * t[QZ]
  const sine = Math.sqrt(qx * qx + qy * qy + qz * qz)
  const half = Math.atan2(sine, Math.abs(qw))
  const scale = (qw < 0 ? -2 : 2) * (sine < 1e-8 ? 1 : half / sine)
  out[3] = qx * scale
  out[4] = qy * scale
  out[5] = qz * scale
  for (let i = 0; i < 3; i++) vector[i] = t[i] - x[i]
  bend(x, QX, -2 * x[QW], 2)
  const squared = 4 * half * half
  bend(out, 3, -0.5, half < 5e-3 ? 1 / 12 + squared / 720 : (1 - (half * Math.abs(qw)) / sine) / squared)
  for (let i = 0; i < 3; i++) out[i] = vector[i]
}

/** An SE(3) pose, a steady twist in the robot's frame, and the accelerometer's bias. */
export const holonomic: Model = {
  processNoise: [...Array(6).fill(1e-4), ...Array(6).fill(1e-2), ...Array(3).fill(1e-6)],
  initialVariance: 1,
  bodyErrors: true,
  estimatesBias: true,
  longestTurn: 2,
  predict,
  poseInnovation,
  retract(x, delta) {
    move(x, delta)
    for (let i = 6; i < 15; i++) x[i] += delta[i]
  },
  place,
  up,
  orientation: (x) => [x[QX], x[QY], x[QZ], x[QW]],
}
