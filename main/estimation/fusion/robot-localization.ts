import { wrapAngle } from '../../math/se2'
import { fromRollPitchYaw } from '../../math/se3'
import { has, type Model } from './model'

/** F − I in 3×3 blocks: position by angles and by velocity, then angles by angles and by their rates. */
const f = new Float64Array(36)

/** Keeps Euler rates finite when the robot points straight up. */
const LEAST_COSINE = 1e-6

function wrapAngles(x: Float64Array): void {
  for (let i = 3; i < 6; i++) if (Math.abs(x[i]) > Math.PI) x[i] = wrapAngle(x[i])
}

/** v ← F·v for `count` rows or columns of the covariance, written out because it is the hottest loop. */
function carry(p: Float64Array, count: number, step: number, stride: number, dt: number): void {
  const half = dt / 2
  for (let k = 0, at = 0; k < count; k++, at += step) {
    const angles = at + 3 * stride
    const linear = at + 6 * stride
    const angular = at + 9 * stride
    const last = at + 12 * stride
    const ax = p[last]
    const ay = p[last + stride]
    const az = p[last + 2 * stride]
    const u = (p[linear] += dt * ax) - half * ax
    const v = (p[linear + stride] += dt * ay) - half * ay
    const w = (p[linear + 2 * stride] += dt * az) - half * az
    const roll = p[angles]
    const pitch = p[angles + stride]
    const yaw = p[angles + 2 * stride]
    p[at] += f[0] * roll + f[1] * pitch + f[2] * yaw + f[9] * u + f[10] * v + f[11] * w
    p[at + stride] += f[3] * roll + f[4] * pitch + f[5] * yaw + f[12] * u + f[13] * v + f[14] * w
    p[at + 2 * stride] += f[6] * roll + f[7] * pitch + f[15] * u + f[16] * v + f[17] * w
    const q = p[angular + stride]
    const r = p[angular + 2 * stride]
    p[angles] = roll + f[18] * roll + f[19] * pitch + dt * p[angular] + f[28] * q + f[29] * r
    p[angles + stride] = pitch + f[21] * roll + f[31] * q + f[32] * r
    p[angles + 2 * stride] = yaw + f[24] * roll + f[25] * pitch + f[34] * q + f[35] * r
  }
}

function predict(x: Float64Array, p: Float64Array, dt: number): void {
  const sr = Math.sin(x[3])
  const cr = Math.cos(x[3])
  const sp = Math.sin(x[4])
  const cp = Math.cos(x[4])
  const sy = Math.sin(x[5])
  const cy = Math.cos(x[5])
  const half = dt / 2

  // By velocity: worldFromBase · dt.
  f[9] = cy * cp * dt
  f[10] = (cy * sp * sr - sy * cr) * dt
  f[11] = (cy * sp * cr + sy * sr) * dt
  f[12] = sy * cp * dt
  f[13] = (sy * sp * sr + cy * cr) * dt
  f[14] = (sy * sp * cr - cy * sr) * dt
  f[15] = -sp * dt
  f[16] = cp * sr * dt
  f[17] = cp * cr * dt

  const u = x[6] + half * x[12]
  const v = x[7] + half * x[13]
  const w = x[8] + half * x[14]
  const dx = f[9] * u + f[10] * v + f[11] * w
  const dy = f[12] * u + f[13] * v + f[14] * w
  const dz = f[15] * u + f[16] * v + f[17] * w

  // By each angle: its axis crossed with the step.
  f[0] = f[11] * v - f[10] * w
  f[3] = f[14] * v - f[13] * w
  f[6] = f[17] * v - f[16] * w
  f[1] = cy * dz
  f[4] = sy * dz
  f[7] = -cy * dx - sy * dy
  f[2] = -dy
  f[5] = dx

  const secant = 1 / (Math.abs(cp) < LEAST_COSINE ? LEAST_COSINE : cp)
  const tangent = sp * secant
  const aboutY = (cr * x[10] - sr * x[11]) * dt
  const aboutZ = (sr * x[10] + cr * x[11]) * dt
  f[18] = tangent * aboutY
  f[19] = secant * secant * aboutZ
  f[21] = -aboutZ
  f[24] = secant * aboutY
  f[25] = tangent * secant * aboutZ

  f[28] = sr * tangent * dt
  f[29] = cr * tangent * dt
  f[31] = cr * dt
  f[32] = -sr * dt
  f[34] = sr * secant * dt
  f[35] = cr * secant * dt

  x[0] += dx
  x[1] += dy
  x[2] += dz
  x[3] += x[9] * dt + tangent * aboutZ
  x[4] += aboutY
  x[5] += secant * aboutZ
  for (let i = 6; i < 9; i++) x[i] += x[i + 6] * dt
  wrapAngles(x)

  carry(p, 15, 1, 15, dt)
  carry(p, 9, 15, 1, dt)
  for (let i = 9; i < 15; i++) for (let j = 0; j < 9; j++) p[i * 15 + j] = p[j * 15 + i]
}

/** Position and Euler angles in the world; velocities and a steady acceleration in the robot's frame. */
export const robotLocalization: Model = {
  processNoise: [0.05, 0.05, 0.06, 0.03, 0.03, 0.06, 0.025, 0.025, 0.04, 0.01, 0.01, 0.02, 0.01, 0.01, 0.015],
  initialVariance: 1e-9,
  bodyErrors: false,
  estimatesBias: false,
  longestTurn: Infinity,
  predict,
  poseInnovation(x, measured, _axes, out) {
    for (let i = 0; i < 6; i++) out[i] = measured[i] - x[i]
    wrapAngles(out)
  },
  retract(x, delta) {
    for (let i = 0; i < 15; i++) x[i] += delta[i]
    wrapAngles(x)
  },
  place(x, measured, axes) {
    for (let i = 0; i < 6; i++) if (has(axes, i)) x[i] = measured[i]
  },
  up(x, out) {
    out[0] = -Math.sin(x[4])
    out[1] = Math.cos(x[4]) * Math.sin(x[3])
    out[2] = Math.cos(x[4]) * Math.cos(x[3])
  },
  orientation: (x) => fromRollPitchYaw(x[3], x[4], x[5]),
}
