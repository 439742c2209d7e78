/** Dense work is done on 3 × 3 tiles, whose nine sums stay in registers. Block sizes are multiples of 3. */
export const TILE = 3

/** out += scale · A · Bᵀ, where A and B are three rows of `length` numbers each, `stride` apart. */
// prettier-ignore
export function addTileProduct(
  out: Float64Array, at: number, outStride: number, scale: number,
  a: Float64Array, aAt: number, b: Float64Array, bAt: number, stride: number, length: number,
): void {
  let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0
  // "| 0" spares the compiler its overflow checks.
  const twice = (stride + stride) | 0
  for (let i = aAt | 0, j = bAt | 0, end = (aAt + length) | 0; i < end; i = (i + 1) | 0, j = (j + 1) | 0) {
    const b0 = b[j], b1 = b[(j + stride) | 0], b2 = b[(j + twice) | 0]
    const a0 = a[i]
    s00 += a0 * b0; s01 += a0 * b1; s02 += a0 * b2
    const a1 = a[(i + stride) | 0]
    s10 += a1 * b0; s11 += a1 * b1; s12 += a1 * b2
    const a2 = a[(i + twice) | 0]
    s20 += a2 * b0; s21 += a2 * b1; s22 += a2 * b2
  }
  out[at] += scale * s00; out[at + 1] += scale * s01; out[at + 2] += scale * s02
  at += outStride
  out[at] += scale * s10; out[at + 1] += scale * s11; out[at + 2] += scale * s12
  at += outStride
  out[at] += scale * s20; out[at + 1] += scale * s21; out[at + 2] += scale * s22
}

/**
 * Cholesky in place on a row-major panel: its top square becomes L, and the rows below are divided by Lᵀ.
 * False where the square is not positive definite.
 */
export function factorPanel(v: Float64Array, start: number, height: number, width: number): boolean {
  for (let column = 0; column < width; column += TILE) {
    const top = start + column * width
    if (column > 0)
      for (let row = top, end = start + height * width; row < end; row += TILE * width)
        addTileProduct(v, row + column, width, -1, v, row, v, top, width, column)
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
