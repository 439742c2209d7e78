/** Dense work is done on 3 × 3 tiles, whose nine sums stay in registers. Block sizes are multiples of 3. */
export const TILE = 3

/** out −= A · Bᵀ, where A has `rows` rows and B has `columns` rows, each of `length` numbers, `stride` apart. */
// prettier-ignore
export function subtractProduct(
  out: Float64Array, outAt: number, outStride: number, rows: number, columns: number,
  a: Float64Array, aAt: number, b: Float64Array, bAt: number, stride: number, length: number,
): void {
  // "| 0" spares the compiler its overflow checks.
  const once = stride | 0, twice = (once + once) | 0
  for (let row = 0; row < rows; row += 3) {
    const start = (aAt + row * once) | 0, end = (start + length) | 0
    for (let column = 0; column < columns; column += 3) {
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0
      for (let i = start, j = (bAt + column * once) | 0; i < end; i = (i + 1) | 0, j = (j + 1) | 0) {
        const b0 = b[j], b1 = b[(j + once) | 0], b2 = b[(j + twice) | 0]
        const a0 = a[i]
        s00 += a0 * b0; s01 += a0 * b1; s02 += a0 * b2
        const a1 = a[(i + once) | 0]
        s10 += a1 * b0; s11 += a1 * b1; s12 += a1 * b2
        const a2 = a[(i + twice) | 0]
        s20 += a2 * b0; s21 += a2 * b1; s22 += a2 * b2
      }
      let at = (outAt + row * outStride + column) | 0
      out[at] -= s00; out[at + 1] -= s01; out[at + 2] -= s02
      at = (at + outStride) | 0
      out[at] -= s10; out[at + 1] -= s11; out[at + 2] -= s12
      at = (at + outStride) | 0
      out[at] -= s20; out[at + 1] -= s21; out[at + 2] -= s22
    }
  }
}

/**
 * Cholesky in place on a row-major panel: its top square becomes L, and the rows below are divided by Lᵀ.
 * False where the square is not positive definite.
 */
export function factorPanel(v: Float64Array, start: number, height: number, width: number): boolean {
  for (let column = 0; column < width; column += TILE) {
    const top = start + column * width
    if (column > 0)
      subtractProduct(v, top + column, width, height - column, TILE, v, top, v, top, width, column)
    const first = top + column
    const second = first + width
    const third = second + width
    const l00 = Math.sqrt(v[first])
    const l10 = v[second] / l00
    const l20 = v[third] / l00
    const l11 = Math.sqrt(v[second + 1] - l10 * l10)
    const l21 = (v[third + 1] - l20 * l10) / l11
    const l22 = Math.sqrt(v[third + 2] - l20 * l20 - l21 * l21)
    if (!(l00 > 0 && l11 > 0 && l22 > 0)) return false
    v[first] = l00
    v[second] = l10
    v[second + 1] = l11
    v[third] = l20
    v[third + 1] = l21
    v[third + 2] = l22
    const over0 = 1 / l00
    const over1 = 1 / l11
    const over2 = 1 / l22
    for (let at = third + width, end = start + height * width; at < end; at += width) {
      const x = (v[at] *= over0)
      const y = (v[at + 1] = (v[at + 1] - x * l10) * over1)
      v[at + 2] = (v[at + 2] - x * l20 - y * l21) * over2
    }
  }
  return true
}
