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

/** A row for each measured axis: its covariance with every state, over its innovation's sigma. */
const gains = new Float64Array(N * N)
const rest = new Int32Array(N)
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
 * Only measured rows are kept up along the way; the others follow in one pass.
 */
export function correct(p: Float64Array, update: Update): void {
  const { count, axes, innovation, variances, delta } = update
  const mixed = update.correlated && decorrelate(update)
  let nis = 0
  let determinant = 1
  let measured = 0
  for (let j = 0; j < N; j++) delta[j] = 0

  for (let i = 0; i < count; i++) {
    const axis = axes[i]
    const row = axis * N
    const at = i * N
    const others = mixed ? i : 0
    const r = mixed ? pivots[i] : variances[i]
    measured |= 1 << axis
    let residual = innovation[i] - delta[axis]
    for (let k = 0; k < others; k++) {
      residual += weights[at + k] * (innovation[k] - delta[axes[k]])
      addRow(p, row, axes[k] * N, weights[at + k])
    }
    let expected = p[row + axis]
    for (let k = 0; k < others; k++) expected += weights[at + k] * p[row + axes[k]]
    const s = (expected > 0 ? expected : 0) + r
    const scale = 1 / Math.sqrt(s)
    const surprise = residual * scale
    const share = r * scale
    nis += surprise * surprise
    determinant *= s

    for (let j = 0; j < N; j++) {
      const gain = p[row + j] * scale
      gains[at + j] = gain
      delta[j] += gain * surprise
      p[row + j] = gain * share
    }
    for (let k = 0; k < count; k++) {
      const other = axes[k]
      const gain = gains[at + other]
      if (k === i || gain === 0) continue
      const start = other * N
      for (let j = 0; j < N; j++) p[start + j] -= gain * gains[at + j]
      if (!mixed) p[start + axis] = p[row + other]
    }
    for (let k = 0; k < others; k++) addRow(p, row, axes[k] * N, -weights[at + k])
  }
  finishRows(p, count, measured)
  for (let i = 0; i < count; i++) {
    const axis = axes[i]
    for (let j = 0; j < N; j++) p[j * N + axis] = p[axis * N + j]
  }
  update.nis = nis
  update.determinant = determinant
}

function addRow(p: Float64Array, to: number, from: number, weight: number): void {
  for (let j = 0; j < N; j++) p[to + j] += weight * p[from + j]
}

/** P ← P − Σ gain·gainᵀ among the states that were not measured, three gains at a time. */
function finishRows(p: Float64Array, count: number, measured: number): void {
  for (let j = count * N; j < Math.ceil(count / 3) * 3 * N; j++) gains[j] = 0
  for (let u = 0; u < count * N; u += 3 * N) {
    const v = u + N
    const w = v + N
    let size = 0
    for (let j = 0; j < N; j++) {
      const a = gains[u + j]
      const b = gains[v + j]
      const c = gains[w + j]
      // On flat ground about half of the states have nothing to do with the measured ones.
      if ((measured >> j) & 1 || (a === 0 && b === 0 && c === 0)) continue
      rest[size++] = j
      for (let n = 0; n < size; n++) {
        const k = rest[n] & 15
        p[k * N + j] = p[j * N + k] -= a * gains[u + k] + b * gains[v + k] + c * gains[w + k]
      }
    }
  }
}
