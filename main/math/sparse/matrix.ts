import type { Pattern } from './symbolic'

/** A symmetric matrix of square, row-major blocks. Blocks of a repeated pair add up. */
export interface BlockMatrix {
  pattern: Pattern
  blockSize: number
  /** One block for each node. */
  diagonal: Float64Array
  /** One block for each pair, in the rows of its first node and the columns of its second. */
  pairs: Float64Array
}

export function zeroMatrix(pattern: Pattern, blockSize: number): BlockMatrix {
  const area = blockSize * blockSize
  const diagonal = new Float64Array(pattern.size * area)
  return { pattern, blockSize, diagonal, pairs: new Float64Array(pattern.first.length * area) }
}

/** Damping raises each number on the diagonal by that share. An unknown that nothing measures gets a 1. */
export function dampingTerm(diagonal: number, damping: number): number {
  return diagonal > 0 ? diagonal * damping : 1
}

/** The damped matrix times x. */
export function multiply(matrix: BlockMatrix, damping: number, x: Float64Array): Float64Array {
  const { pattern, blockSize: size, diagonal, pairs } = matrix
  const out = new Float64Array(x.length)
  for (let row = 0; row < x.length; row++) {
    const within = row % size
    let sum = dampingTerm(diagonal[row * size + within], damping) * x[row]
    for (let k = 0; k < size; k++) sum += diagonal[row * size + k] * x[row - within + k]
    out[row] = sum
  }
  for (let pair = 0; pair < pattern.first.length; pair++) {
    const a = pattern.first[pair] * size
    const b = pattern.second[pair] * size
    if (a < 0 || b < 0) continue
    for (let i = 0, at = pair * size * size; i < size; i++) {
      const along = x[a + i]
      let sum = 0
      for (let k = 0; k < size; k++, at++) {
        sum += pairs[at] * x[b + k]
        out[b + k] += pairs[at] * along
      }
      out[a + i] += sum
    }
  }
  return out
}
