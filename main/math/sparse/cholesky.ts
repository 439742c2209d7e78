import { type BlockMatrix, dampingTerm } from './matrix'
import type { Supernode, Symbolic } from './symbolic'
import { addTileProduct, factorPanel, TILE } from './tile'

function positionOf(rows: Int32Array, row: number): number {
  let low = 0
  for (let high = rows.length - 1; low < high;) {
    const middle = (low + high) >> 1
    if (rows[middle] < row) low = middle + 1
    else high = middle
  }
  return low
}

/** A supernodal Cholesky factor, whose storage is reused for every matrix of its pattern. */
export class Cholesky {
  private readonly values: Float64Array
  private readonly positions: Int32Array
  private readonly permuted: Float64Array

  constructor(
    readonly symbolic: Symbolic,
    private readonly blockSize: number,
  ) {
    this.values = new Float64Array(symbolic.blocks * blockSize * blockSize)
    this.positions = new Int32Array(symbolic.pattern.size)
    this.permuted = new Float64Array(symbolic.pattern.size * blockSize)
  }

  /** False where the damped matrix is not positive definite. */
  factor(matrix: BlockMatrix, damping: number): boolean {
    const { values, blockSize: size } = this
    this.load(matrix, damping)
    for (const supernode of this.symbolic.supernodes) {
      const { offset, rows, columns } = supernode
      if (!factorPanel(values, offset * size * size, rows.length * size, columns * size)) return false
      this.updateAncestors(supernode)
    }
    return true
  }

  /** Factors with the least damping that a singular matrix needs. */
  factorNearly(matrix: BlockMatrix): boolean {
    return [1e-13, 1e-9, 1e-5].some((damping) => this.factor(matrix, damping))
  }

  /** L⁻¹ · right, in the factor's order: the dot product of two of these is aᵀ · A⁻¹ · b. Quick if sparse. */
  solveHalf(right: Float64Array): Float64Array {
    this.substituteForward(right)
    return this.permuted.slice()
  }

  /** x such that the matrix last factored, times x, is `right`. */
  solve(right: Float64Array): Float64Array {
    const { permuted, blockSize: size } = this
    const { columnOf, supernodes } = this.symbolic
    this.substituteForward(right)
    for (let s = supernodes.length - 1; s >= 0; s--) this.backward(supernodes[s])
    const x = new Float64Array(right.length)
    for (let node = 0; node < columnOf.length; node++)
      for (let k = 0; k < size; k++) x[node * size + k] = permuted[columnOf[node] * size + k]
    return x
  }

  private load({ pattern, diagonal, pairs }: BlockMatrix, damping: number): void {
    const { columnOf } = this.symbolic
    const area = this.blockSize * this.blockSize
    this.values.fill(0)
    for (let node = 0; node < pattern.size; node++)
      this.addBlock(columnOf[node], columnOf[node], diagonal, node * area, damping)
    for (let pair = 0; pair < pattern.first.length; pair++) {
      const a = pattern.first[pair]
      const b = pattern.second[pair]
      if (a >= 0 && b >= 0) this.addBlock(columnOf[a], columnOf[b], pairs, pair * area, damping)
    }
  }

  /** A block above the diagonal is stored transposed, below it. */
  private addBlock(row: number, column: number, source: Float64Array, from: number, damping: number): void {
    const { values, blockSize: size, symbolic } = this
    const left = Math.min(row, column)
    const { offset, rows, columns, firstColumn } = symbolic.supernodes[symbolic.supernodeOf[left]]
    const width = columns * size
    const at = (offset * size + positionOf(rows, Math.max(row, column)) * width + left - firstColumn) * size
    const down = row >= column ? width : 1
    const across = row >= column ? 1 : width
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < size; k++) values[at + i * down + k * across] += source[from + i * size + k]
      if (row === column) values[at + i * width + i] += dampingTerm(source[from + i * size + i], damping)
    }
  }

  /** Subtracts the products of a finished panel's rows from the panels that own them. */
  private updateAncestors({ offset, rows, columns }: Supernode): void {
    const { values, positions, blockSize: size, symbolic } = this
    const start = offset * size * size
    const width = columns * size
    for (let j = columns; j < rows.length;) {
      const target = symbolic.supernodes[symbolic.supernodeOf[rows[j]]]
      const stride = target.columns * size
      for (let i = j, position = 0; i < rows.length; i++) {
        while (target.rows[position] < rows[i]) position++
        positions[i] = (target.offset * size + position * stride) * size
      }
      let end = j
      while (end < rows.length && rows[end] < target.firstColumn + target.columns) end++
      for (let i = j; i < rows.length; i++) {
        for (let down = 0; down < size; down += TILE) {
          const a = start + (i * size + down) * width
          for (let k = j; k < end && k <= i; k++) {
            const at = positions[i] + down * stride + (rows[k] - target.firstColumn) * size
            for (let across = 0; across < (k < i ? size : down + 1); across += TILE) {
              const b = start + (k * size + across) * width
              addTileProduct(values, at + across, stride, -1, values, a, values, b, width, width)
            }
          }
        }
      }
      j = end
    }
  }

  private substituteForward(right: Float64Array): void {
    const { permuted, blockSize: size } = this
    const { columnOf, supernodes } = this.symbolic
    for (let node = 0; node < columnOf.length; node++)
      for (let k = 0; k < size; k++) permuted[columnOf[node] * size + k] = right[node * size + k]
    for (const supernode of supernodes) {
      const end = (supernode.firstColumn + supernode.columns) * size
      let at = supernode.firstColumn * size
      while (at < end && permuted[at] === 0) at++
      if (at < end) this.forward(supernode)
    }
  }

  private forward({ offset, rows, columns, firstColumn }: Supernode): void {
    const { values, permuted: x, blockSize: size } = this
    const width = columns * size
    const own = firstColumn * size
    let at = offset * size * size
    for (let i = 0; i < width; i++, at += width) {
      let sum = x[own + i]
      for (let k = 0; k < i; k++) sum -= values[at + k] * x[own + k]
      x[own + i] = sum / values[at + i]
    }
    for (let i = columns; i < rows.length; i++) {
      for (let row = rows[i] * size, end = row + size; row < end; row += TILE, at += TILE * width) {
        let first = 0
        let second = 0
        let third = 0
        for (let k = 0; k < width; k++) {
          const known = x[own + k]
          first += values[at + k] * known
          second += values[at + width + k] * known
          third += values[at + 2 * width + k] * known
        }
        x[row] -= first
        x[row + 1] -= second
        x[row + 2] -= third
      }
    }
  }

  private backward({ offset, rows, columns, firstColumn }: Supernode): void {
    const { values, permuted: x, blockSize: size } = this
    const width = columns * size
    const own = firstColumn * size
    const start = offset * size * size
    for (let i = columns, at = start + width * width; i < rows.length; i++) {
      for (let row = rows[i] * size, end = row + size; row < end; row += TILE, at += TILE * width) {
        const first = x[row]
        const second = x[row + 1]
        const third = x[row + 2]
        for (let k = 0; k < width; k++)
          x[own + k] -=
            values[at + k] * first + values[at + width + k] * second + values[at + 2 * width + k] * third
      }
    }
    for (let i = width - 1; i >= 0; i--) {
      const at = start + i * width
      const known = (x[own + i] /= values[at + i])
      for (let k = 0; k < i; k++) x[own + k] -= values[at + k] * known
    }
  }
}
