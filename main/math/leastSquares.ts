import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { dot } from './statistics'

/** Residuals that stand or fall together. Parameters should be scaled to about one. */
export interface Block {
  residuals(parameters: number[]): Float64Array
  /** The sum of squares at which Cauchy's loss halves the block's weight; absent for plain squares. */
  outlierSquares?: number
}

/** A block near one point: r, the columns of J, JᵀJ and Jᵀr. */
export interface Linearised {
  residuals: Float64Array
  columns: Float64Array[]
  information: Matrix
  gradient: Matrix
}

const DIFFERENCE_STEP = 1e-7
const LEAST_DAMPING = 1e-12

export function linearise(block: Block, at: number[], residuals = block.residuals(at)): Linearised {
  const columns = at.map((_, k) => {
    const column = block.residuals(at.map((value, i) => (i === k ? value + DIFFERENCE_STEP : value)))
    for (let i = 0; i < column.length; i++) column[i] = (column[i] - residuals[i]) / DIFFERENCE_STEP
    return column
  })
  return {
    residuals,
    columns,
    information: new Matrix(columns.map((a) => columns.map((b) => dot(a, b)))),
    gradient: Matrix.columnVector(columns.map((column) => dot(column, residuals))),
  }
}

/** Draws each parameter towards `centre`, which keeps a fit in place where the data say nothing. */
export function priorBlock(centre: number[], sigmas: number[]): Block {
  return { residuals: (at) => Float64Array.from(at, (value, i) => (value - centre[i]) / sigmas[i]) }
}

function costOf(blocks: Block[], residuals: Float64Array[]): number {
  return blocks.reduce((cost, { outlierSquares }, i) => {
    const squares = dot(residuals[i], residuals[i])
    return cost + (outlierSquares ? outlierSquares * Math.log1p(squares / outlierSquares) : squares)
  }, 0)
}

/** Levenberg–Marquardt for a few parameters. Ends when a step moves none by more than `tolerance`. */
export function minimise(
  blocks: Block[],
  start: number[],
  tolerance = 1e-7,
  maxIterations = 100,
): { parameters: number[]; cost: number } {
  const size = start.length
  let parameters = start
  let residuals = blocks.map((block) => block.residuals(start))
  let cost = costOf(blocks, residuals)
  let damping = LEAST_DAMPING
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const information = Matrix.zeros(size, size)
    const gradient = Matrix.zeros(size, 1)
    blocks.forEach((block, i) => {
      const linear = linearise(block, parameters, residuals[i])
      const weight = 1 / (1 + dot(residuals[i], residuals[i]) / (block.outlierSquares ?? Infinity))
      information.add(linear.information.mul(weight))
      gradient.add(linear.gradient.mul(weight))
    })
    for (; ; damping *= 10) {
      const damped = Matrix.eye(size, size, damping * information.trace()).add(information)
      const factor = new CholeskyDecomposition(damped)
      if (damping > 1e3 || !factor.isPositiveDefinite()) return { parameters, cost }
      const step = factor.solve(gradient).to1DArray()
      if (step.every((value) => Math.abs(value) < tolerance)) return { parameters, cost }
      const trial = parameters.map((value, i) => value - step[i])
      const trialResiduals = blocks.map((block) => block.residuals(trial))
      const trialCost = costOf(blocks, trialResiduals)
      if (trialCost < cost) {
        parameters = trial
        residuals = trialResiduals
        cost = trialCost
        damping = Math.max(damping / 30, LEAST_DAMPING)
        break
      }
    }
  }
  return { parameters, cost }
}
