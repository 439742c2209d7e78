import type { Jacobian } from './model'

// The 15×15 algebra, in place on a row-major array. The size is a literal so that the compiler folds it.
const N = 15

/** For `count` vectors `step` apart: three entries from `to` gain block · three entries from `from`. */
function addBlock(
  p: Float64Array,
  values: Float64Array,
  at: number,
  to: number,
  from: number,
  stride: number,
  step: number,
  count: number,
): void {
  // prettier-ignore
  const a = values[at], b = values[at + 1], c = values[at + 2],
    d = values[at + 3], e = values[at + 4], f = values[at + 5],
    g = values[at + 6], h = values[at + 7], i = values[at + 8]
  for (let k = 0; k < count; k++, to = (to + step) | 0, from = (from + step) | 0) {
    const x = p[from]
    const y = p[(from + stride) | 0]
    const z = p[(from + stride + stride) | 0]
    p[to] += a * x + b * y + c * z
    p[(to + stride) | 0] += d * x + e * y + f * z
    p[(to + stride + stride) | 0] += g * x + h * y + i * z
  }
}

/** P ← F·P·Fᵀ. F is block triangular, so each block reads only what has not been written yet. */
export function propagate(p: Float64Array, { rows, columns, values }: Jacobian): void {
  const blocks = rows.length
  for (let k = 0; k < blocks; k++) {
    const row = rows[k]
    addBlock(p, values, 9 * k, row * N + row, columns[k] * N + row, N, 1, N - row)
  }
  for (let k = 0; k < blocks; k++) addBlock(p, values, 9 * k, rows[k], columns[k], 1, N, rows[k] + 3)
  const changed = rows[blocks - 1] + 3
  for (let i = 0; i < changed; i++) for (let j = i + 1; j < N; j++) p[j * N + i] = p[i * N + j]
}

/** A measurement of single states, and what fusing it gave. One is reused for all. */
export class Update {
  count = 0
  readonly axes = new Int32Array(N)
  readonly innovation = new Float64Array(N)
  readonly variances = new Float64Array(N)
  /** Whether `noise` is to be read: the lower triangle of R, in rows of 15. */
  correlated = false
  readonly noise = new Float64Array(N * N)

  readonly delta = new Float64Array(N)
  nis = 0.5
  /** Of the innovation's covariance. */
  determinant = 0.5
}

const column = new Float64Array(N)
const touched = new Int32Array(N)
const weights = new Float64Array(N * N)
const pivots = new Float64Array(N)

/** Finds the unit triangular W for which W·R·Wᵀ is diagonal. False where R is not positive definite. */
function decorrelate({ count, noise, variances }: Update): boolean {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) weights[i * N + j] = 0
    weights[i * N + i] = 1
    pivots[i] = variances[i]
    for (let j = 0; j < i; j++) {
      let shared = 0
      for (let k = 0; k <= j; k++) shared += weights[j * N + k] * noise[i * N + k]
      const factor = shared / pivots[j]
      for (let k = 0; k <= j; k++) weights[i * N + k] -= factor * weights[j * N + k]
      pivots[i] -= factor * shared
    }
    if (!(pivots[i] > 1e-12 * variances[i])) return false
  }
  return true
}

/**
 * The Kalman update as one scalar update for each axis. P − c·cᵀ/s cancels in the measured state's own row
 * when the sensor is far surer than the filter, so that row is set from h·P⁺ = c·r/s, which does not.
 */
export function correct(p: Float64Array, update: Update): void {
  const { count, axes, innovation, variances, delta } = update
  const mixed = update.correlated && decorrelate(update)
  let nis = 0
  let determinant = 1
  for (let j = 0; j < N; j++) delta[j] = 0

  for (let i = 0; i < count; i++) {
    const axis = axes[i]
    const row = axis * N
    const others = mixed ? i : 0
    const r = mixed ? pivots[i] : variances[i]
    let residual = innovation[i] - delta[axis]
    for (let j = 0; j < N; j++) column[j] = p[row + j]
    for (let k = 0; k < others; k++) {
      const weight = weights[i * N + k]
      residual += weight * (innovation[k] - delta[axes[k]])
      for (let j = 0; j < N; j++) column[j] += weight * p[axes[k] * N + j]
    }
    let expected = column[axis]
    for (let k = 0; k < others; k++) expected += weights[i * N + k] * column[axes[k]]
    const s = (expected > 0 ? expected : 0) + r
    const inverse = 1 / s
    nis += residual * residual * inverse
    determinant *= s

    // On flat ground about half of the states have nothing to do with the measured one.
    let size = 0
    for (let j = 0; j < N; j++) if (column[j] !== 0 && j !== axis) touched[size++] = j
    for (let a = 0; a < size; a++) {
      const j = touched[a]
      const gain = column[j] * inverse
      const start = (j * N) | 0
      delta[j] += gain * residual
      for (let b = a; b < size; b++) {
        const k = touched[b]
        p[(Math.imul(k, N) + j) | 0] = p[(start + k) | 0] -= gain * column[k]
      }
      p[row + j] = p[start + axis] = gain * r
    }
    delta[axis] += column[axis] * inverse * residual
    p[row + axis] = column[axis] * inverse * r
    if (others > 0) unmixRow(p, axes, i, r * inverse)
  }
  update.nis = nis
  update.determinant = determinant
}

/** Solves h·P⁺ = c·share for the row of the i-th axis, where h also weighs the axes before it. */
function unmixRow(p: Float64Array, axes: Int32Array, i: number, share: number): void {
  const axis = axes[i]
  // The diagonal entry comes last, as it reads the others.
  for (let turn = 1; turn <= N; turn++) {
    const j = (axis + turn) % N
    let value = column[j] * share
    for (let k = 0; k < i; k++) value -= weights[i * N + k] * p[axes[k] * N + j]
    p[axis * N + j] = p[j * N + axis] = value
  }
}
