import type { Jacobian } from './model'

// The covariance is a row-major 15×15 array. The size is a literal so that the compiler folds it.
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
