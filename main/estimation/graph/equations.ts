import { type BlockMatrix, zeroMatrix } from '../../math/sparse/matrix'
import type { Pattern } from '../../math/sparse/symbolic'
import { subtractProduct } from '../../math/sparse/tile'

/** JᵀΩJ · step = −JᵀΩe, summed edge by edge. Fill `error`, `slopes` and `information`, then call `add`. */
export class NormalEquations {
  readonly matrix: BlockMatrix
  readonly right: Float64Array
  readonly error: Float64Array
  readonly slopes: Float64Array
  readonly information: Float64Array
  /** −weight · JᵀΩ of the edge last added. */
  private readonly weighted: Float64Array

  constructor(pattern: Pattern, size: number) {
    this.matrix = zeroMatrix(pattern, size)
    this.right = new Float64Array(pattern.size * size)
    this.error = new Float64Array(size)
    this.slopes = new Float64Array(2 * size * size)
    this.information = new Float64Array(size * size)
    this.weighted = new Float64Array(2 * size * size)
  }

  clear(): void {
    this.matrix.diagonal.fill(0)
    this.matrix.pairs.fill(0)
    this.right.fill(0)
  }

  add(edge: number, weight: number): void {
    const { pattern, blockSize: size, diagonal, pairs } = this.matrix
    const { slopes, information, weighted } = this
    const area = size * size
    const from = pattern.first[edge]
    const to = pattern.second[edge]
    for (let i = 0; i < 2 * area; i++) weighted[i] = 0
    subtractProduct(weighted, 0, size, 2 * size, size, slopes, 0, information, 0, size, size)
    if (weight !== 1) for (let i = 0; i < 2 * area; i++) weighted[i] *= weight
    if (from >= 0) this.addBlock(diagonal, from * area, 0, 0)
    if (to >= 0) this.addBlock(diagonal, to * area, area, area)
    if (from >= 0 && to >= 0) this.addBlock(pairs, edge * area, 0, area)
    this.addRight(edge, this.right)
  }

  /** Adds the present `error` of the edge last added to a right-hand side. */
  addRight(edge: number, right: Float64Array): void {
    const { pattern, blockSize: size } = this.matrix
    const { error, weighted } = this
    for (let end = 0; end < 2; end++) {
      const node = end === 0 ? pattern.first[edge] : pattern.second[edge]
      if (node < 0) continue
      for (let i = 0, at = end * size * size; i < size; i++) {
        let sum = 0
        for (let k = 0; k < size; k++) sum += weighted[at++] * error[k]
        right[node * size + i] += sum
      }
    }
  }

  private addBlock(out: Float64Array, at: number, rows: number, columns: number): void {
    const { weighted, slopes } = this
    const size = this.matrix.blockSize
    subtractProduct(out, at, size, size, size, weighted, rows, slopes, columns, size, size)
  }
}
