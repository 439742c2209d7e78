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
  private isFactored = false

  constructor(symbolic: Symbolic, blockSize: number) {
    const { products, blocks, pattern } = symbolic
    this.cholesky = new Cholesky(symbolic, blockSize)
    this.rounds = Math.floor((products * blockSize) / (6 * (blocks + 2 * pattern.first.length) + 1))
  }

  /** Null where the damped matrix is not positive definite. */
  solve(matrix: BlockMatrix, damping: number, right: Float64Array): Float64Array | null {
    const x = this.isFactored && this.rounds >= 3 ? this.iterate(matrix, damping, right) : null
    if (x) return x
    this.isFactored = this.cholesky.factor(matrix, damping)
    return this.isFactored ? this.cholesky.solve(right) : null
  }

  private iterate(matrix: BlockMatrix, damping: number, right: Float64Array): Float64Array | null {
    const x = new Float64Array(right.length)
    const residual = right.slice()
    const direction = this.cholesky.solve(residual)
    const initial = dot(residual, direction)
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
      if (next <= TOLERANCE * initial) return x
      // Give up early where the rate so far would not get there.
      if (round >= 2 && next > initial * TOLERANCE ** ((round - 1) / this.rounds)) return null
      for (let i = 0; i < x.length; i++) direction[i] = correction[i] + (next / energy) * direction[i]
      energy = next
    }
    return null
  }
}
