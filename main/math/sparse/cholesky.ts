import { type BlockMatrix, dampingTerm } from './matrix'
import type { Supernode, Symbolic } from './symbolic'
import { factorPanel, subtractProduct, TILE } from './tile'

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
  /** Where each block of the matrix goes, diagonal ones first. A negative stride stores it transposed. */
  private readonly places: Int32Array
  private readonly strides: Int32Array

  constructor(
    readonly symbolic: Symbolic,
    private readonly blockSize: number,
  ) {
    const { pattern, columnOf, blocks } = symbolic
    const { size, first, second } = pattern
    this.values = new Float64Array(blocks * blockSize * blockSize)
    this.positions = new Int32Array(size)
    this.permuted = new Float64Array(size * blockSize)
    this.places = new Int32Array(size + first.length).fill(-1)
    this.strides = new Int32Array(size + first.length)
    for (let node = 0; node < size; node++) this.place(node, columnOf[node], columnOf[node])
    for (let pair = 0; pair < first.length; pair++)
      if (first[pair] >= 0 && second[pair] >= 0)
        this.place(size + pair, columnOf[first[pair]], columnOf[second[pair]])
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
    const { values, places, strides, blockSize: size } = this
    values.fill(0)
    for (let block = 0; block < places.length; block++) {
      const at = places[block]
      if (at < 0) continue
      const isDiagonal = block < pattern.size
      const source = isDiagonal ? diagonal : pairs
      const stride = strides[block]
      const down = stride > 0 ? stride : 1
      const across = stride > 0 ? 1 : -stride
      let from = (isDiagonal ? block : block - pattern.size) * size * size
      for (let i = 0; i < size; i++, from += size) {
        for (let k = 0; k < size; k++) values[at + i * down + k * across] += source[from + k]
        if (isDiagonal) values[at + i * down + i] += dampingTerm(source[from + i], damping)
      }
    }
  }

  private place(block: number, row: number, column: number): void {
    const { blockSize: size, symbolic } = this
    const left = Math.min(row, column)
    const { offset, rows, columns, firstColumn } = symbolic.supernodes[symbolic.supernodeOf[left]]
    const width = columns * size
    this.places[block] =
      (offset * size + positionOf(rows, Math.max(row, column)) * width + left - firstColumn) * size
    this.strides[block] = row >= column ? width : -width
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
      for (let k = j, next = j + 1; k < end; k = next++) {
        // Columns that are neighbours in the target too are done in one go.
        while (next < end && rows[next] === rows[next - 1] + 1) next++
        const across = (rows[k] - target.firstColumn) * size
        const b = start + k * size * width
        for (let i = k; i < rows.length; i++) {
          const count = (Math.min(next, i + 1) - k) * size
          const a = start + i * size * width
          subtractProduct(
            values,
            positions[i] + across,
            stride,
            size,
            count,
            values,
            a,
            values,
            b,
            width,
            width,
          )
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
