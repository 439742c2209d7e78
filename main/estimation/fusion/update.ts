// The Kalman update, in place on a row-major 15×15 covariance.
// P − K·S·Kᵀ cancels in a measured state's own row when the sensor is far surer than the filter.
// Those rows are set from P⁺·Hᵀ = K·R instead, which does not cancel, and is what the Joseph form gives.
const N = 15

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
  nis = NaN
  /** Of the innovation's covariance. */
  determinant = NaN
}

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

const column = new Float64Array(N)

/** For correlated noise: one scalar update for each row of W·H. */
function correctMixed(p: Float64Array, update: Update): void {
  const { count, axes, innovation, delta } = update
  for (let i = 0; i < count; i++) {
    let residual = 0
    let expected = 0
    for (let j = 0; j < N; j++) column[j] = 0
    for (let k = 0; k <= i; k++) {
      const weight = weights[i * N + k]
      residual += weight * (innovation[k] - delta[axes[k]])
      if (weight !== 0) for (let j = 0; j < N; j++) column[j] += weight * p[axes[k] * N + j]
    }
    for (let k = 0; k <= i; k++) expected += weights[i * N + k] * column[axes[k]]
    const s = Math.max(expected, 0) + pivots[i]
    update.nis += (residual * residual) / s
    update.determinant *= s
    for (let j = 0; j < N; j++) {
      const gain = column[j] / s
      delta[j] += gain * residual
      if (gain !== 0) for (let k = 0; k <= j; k++) p[k * N + j] = p[j * N + k] -= gain * column[k]
    }
    // The diagonal entry comes last, as it reads the others.
    const axis = axes[i]
    for (let turn = 1; turn <= N; turn++) {
      const j = (axis + turn) % N
      let value = (column[j] * pivots[i]) / s
      for (let k = 0; k < i; k++) value -= weights[i * N + k] * p[axes[k] * N + j]
      p[axis * N + j] = p[j * N + axis] = value
    }
  }
}

/** For each state met so far that is not measured: its index, and its three whitened covariances. */
const met = new Int32Array(N)
const first = new Float64Array(N)
const second = new Float64Array(N)
const third = new Float64Array(N)

/** Up to three axes with independent noise in one pass, by S = L·D·Lᵀ. An absent axis has no weight. */
function correctThree(p: Float64Array, update: Update, from: number): void {
  const { axes, innovation, variances, delta } = update
  const two = from + 1 < update.count
  const three = from + 2 < update.count
  const a = axes[from]
  const b = two ? axes[from + 1] : a
  const c = three ? axes[from + 2] : a
  const ra = variances[from]
  const rb = two ? variances[from + 1] : 1
  const rc = three ? variances[from + 2] : 1
  const rowA = a * N
  const rowB = b * N
  const rowC = c * N

  const sa = Math.max(p[rowA + a], 0) + ra
  const wa = 1 / sa
  const ba = p[rowA + b] * wa
  const ca = p[rowA + c] * wa
  const sb = two ? Math.max(p[rowB + b] - ba * p[rowA + b], 0) + rb : 1
  const wb = two ? 1 / sb : 0
  const shared = p[rowB + c] - ba * p[rowA + c]
  const cb = shared * wb
  const sc = three ? Math.max(p[rowC + c] - ca * p[rowA + c] - cb * shared, 0) + rc : 1
  const wc = three ? 1 / sc : 0
  const ya = innovation[from] - delta[a]
  const yb = two ? innovation[from + 1] - delta[b] - ba * ya : 0
  const yc = three ? innovation[from + 2] - delta[c] - ca * ya - cb * yb : 0
  update.nis += ya * ya * wa + yb * yb * wb + yc * yc * wc
  update.determinant *= sa * sb * sc

  for (let j = 0, size = 0; j < N; j++) {
    const u = p[rowA + j]
    const v = p[rowB + j] - ba * u
    const w = p[rowC + j] - ca * u - cb * v
    // On flat ground about half of the states have nothing to do with the measured ones.
    if (u === 0 && v === 0 && w === 0) continue
    const ka = u * wa
    const kb = v * wb
    const kc = w * wc
    delta[j] += ka * ya + kb * yb + kc * yc
    const gainB = kb - cb * kc
    const newA = (ka - ba * gainB - ca * kc) * ra
    p[rowA + j] = newA
    if (two) p[rowB + j] = gainB * rb
    if (three) p[rowC + j] = kc * rc
    if (j === a || j === b || j === c) continue
    const row = j * N
    p[row + a] = newA
    if (two) p[row + b] = gainB * rb
    if (three) p[row + c] = kc * rc
    met[size] = j
    first[size] = u
    second[size] = v
    third[size++] = w
    for (let n = 0; n < size; n++) {
      const k = met[n] & 15
      p[k * N + j] = p[row + k] -= ka * first[n] + kb * second[n] + kc * third[n]
    }
  }
  p[rowB + a] = p[rowA + b]
  p[rowC + a] = p[rowA + c]
  p[rowC + b] = p[rowB + c]
}

/** Updates the covariance, and leaves the state's correction, the NIS and det S in `update`. */
export function correct(p: Float64Array, update: Update): void {
  const { count, delta } = update
  for (let j = 0; j < N; j++) delta[j] = 0
  update.nis = 0
  update.determinant = 1
  if (update.correlated && decorrelate(update)) correctMixed(p, update)
  else for (let from = 0; from < count; from += 3) correctThree(p, update, from)
}
