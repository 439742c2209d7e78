import { dot } from '../statistics'
import { Cholesky } from './cholesky'
import { type BlockMatrix, multiply } from './matrix'
import type { Symbolic } from './symbolic'

/** Conjugate gradients stop when the error's energy has fallen to this share. */
const TOLERANCE = 1e-4

/**
 * Solves a series of similar systems. Where factoring is dear, the last factor is tried first as the
 * preconditioner of conjugate gradients, and the answer is then good to about 1%.
 */
export class SeriesSolver {
  private readonly cholesky: Cholesky
  /** As many rounds as take about half the time of one factorisation. */
  private readonly rounds: number
  /** Null while there is no factor. */
  private factoredDamping: number | null = null

  constructor(symbolic: Symbolic, blockSize: number) {
    const { products, blocks, pattern } = symbolic
    this.cholesky = new Cholesky(symbolic, blockSize)
    this.rounds = Math.floor((products * blockSize) / (6 * (blocks + 2 * pattern.first.length) + 1))
  }

  /** Null where the damped matrix is not positive definite. An error whose energy is `negligible` may remain. */
  solve(matrix: BlockMatrix, damping: number, right: Float64Array, negligible = 0): Float64Array | null {
    const x = this.factoredDamping === damping ? this.iterate(matrix, damping, right, negligible) : null
    if (x) return x
    this.factoredDamping = this.cholesky.factor(matrix, damping) ? damping : null
    return this.factoredDamping === null ? null : this.cholesky.solve(right)
  }

  private iterate(
    matrix: BlockMatrix,
    damping: number,
    right: Float64Array,
    negligible: number,
  ): Float64Array | null {
    const direction = this.cholesky.solve(right)
    const initial = dot(right, direction)
    if (initial <= negligible) return direction
    if (this.rounds < 3) return null
    const x = new Float64Array(right.length)
    const residual = right.slice()
    for (let round = 1, energy = initial; round <= this.rounds; round++) {
      const image = multiply(matrix, damping, direction)
      const length = energy / dot(direction, image)
      if (!(length > 0)) return null
      for (let i = 0; i < x.length; i++) {
        x[i] += length * direction[i]
        residual[i] -= length * image[i]
      }
      const correction = this.cholesky.solve(residual)
      const next = dot(residual, correction)
      if (next <= TOLERANCE * initial + negligible) return x
      // Give up early where the rate so far would not get there.
      if (round >= 2 && next > initial * TOLERANCE ** ((round - 1) / this.rounds)) return null
      for (let i = 0; i < x.length; i++) direction[i] = correction[i] + (next / energy) * direction[i]
      energy = next
    }
    return null
  }
}
