import { propagate } from './covariance'
import type { Update } from './update'
import type { Measurement } from './measurement'
import { ACCELERATION, ANGULAR, createJacobian, LINEAR, type Model, SIZE } from './model'

const up = new Float64Array(3)

/** Takes out of a reading what the robot's turning, and gravity, put into it. Vectors are indexed by axis. */
export function compensate(
  measured: Float64Array,
  { kind, lever, gravity }: Measurement,
  model: Model,
  x: Float64Array,
  angularAcceleration: Float64Array,
): void {
  if (gravity > 0) {
    model.up(x, up)
    for (let i = 0; i < 3; i++) measured[ACCELERATION + i] -= gravity * up[i]
  }
  if (!lever) return
  const along = lever[0] * x[9] + lever[1] * x[10] + lever[2] * x[11]
  const squared = x[9] * x[9] + x[10] * x[10] + x[11] * x[11]
  // v = reading + r × ω, and a = reading + r × α − ω × (ω × r).
  for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
    if (kind === 'twist') measured[6 + i] += lever[j] * x[9 + k] - lever[k] * x[9 + j]
    else {
      const tangential = lever[j] * angularAcceleration[k] - lever[k] * angularAcceleration[j]
      measured[12 + i] += tangential + lever[i] * squared - x[9 + i] * along
    }
  }
}

const jacobian = createJacobian([LINEAR, LINEAR], [LINEAR, ANGULAR], [LINEAR, ACCELERATION])
const change = new Float64Array(3)

/**
 * For a model without an acceleration state: v ← v + (a − bias − ω × v)·dt, where the update's innovation
 * is a − bias. The bias is then learnt from whatever measures velocity or position.
 * False, with nothing changed, where the change is past the gate for the velocity's process noise.
 */
export function accelerate(
  x: Float64Array,
  p: Float64Array,
  { count, axes, innovation, variances }: Update,
  dt: number,
  processNoise: Float64Array,
  gate: number,
): boolean {
  const f = jacobian.values.fill(0)
  let distance = 0
  for (let row = 0; row < count; row++) {
    const i = axes[row] - ACCELERATION
    const j = (i + 1) % 3
    const k = (i + 2) % 3
    change[row] = (innovation[row] - x[ANGULAR + j] * x[LINEAR + k] + x[ANGULAR + k] * x[LINEAR + j]) * dt
    f[3 * i + j] = x[ANGULAR + k] * dt
    f[3 * i + k] = -x[ANGULAR + j] * dt
    f[9 + 3 * i + j] = -x[LINEAR + k] * dt
    f[9 + 3 * i + k] = x[LINEAR + j] * dt
    f[18 + 4 * i] = -dt
    const sensor = variances[row] + p[axes[row] * (SIZE + 1)]
    distance += change[row] ** 2 / (sensor * dt * dt + processNoise[(LINEAR + i) * (SIZE + 1)] * dt)
  }
  if (distance >= gate) return false
  propagate(p, jacobian)
  for (let row = 0; row < count; row++) {
    const axis = axes[row] - ACCELERATION + LINEAR
    x[axis] += change[row]
    p[axis * (SIZE + 1)] += variances[row] * dt * dt
  }
  return true
}
