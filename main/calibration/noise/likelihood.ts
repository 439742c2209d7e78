import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { dot } from '../../math/statistics'

/** Innovations, and the sigma that the filter expected of each. */
export interface Sample {
  innovation: ArrayLike<number>
  sigma: ArrayLike<number>
}

/** The logarithm of a sigma. */
export interface Bounded {
  start: number
  low: number
  high: number
}

/** Sigmas past which an innovation pulls no harder, so that an outlier counts like one of this size. */
export const OUTLIER = 3.5
const DIFFERENCE_STEP = 1e-3
const LONGEST_STEP = 1.5
/** Keeps a value that the data say nothing about near its start. */
const PRIOR_WEIGHT = 0.25
/** Per innovation. A sigma that is 1% off costs about this much. */
const LEAST_GAIN = 1e-4
const MAX_ITERATIONS = 14

/** The negative log likelihood, without its constant: normal in the middle, a power law in the tails. */
export function costOf({ innovation, sigma }: Sample): number {
  let cost = 0
  for (let i = 0; i < sigma.length; i++) {
    const size = Math.abs(innovation[i] / sigma[i])
    cost += Math.log(sigma[i])
    cost += size < OUTLIER ? size ** 2 / 2 : OUTLIER ** 2 * (0.5 + Math.log(size / OUTLIER))
  }
  return cost
}

/** The cost's gradient and Fisher's information, from one more run of the filter per parameter. */
function score(
  run: (at: number[]) => Sample,
  at: number[],
  { innovation, sigma }: Sample,
): { gradient: number[]; information: number[][] } {
  const count = sigma.length
  const residuals = new Float64Array(2 * count)
  const damping = new Float64Array(count)
  for (let i = 0; i < count; i++) {
    const size = innovation[i] / sigma[i]
    damping[i] = Math.min(1, OUTLIER / Math.abs(size))
    residuals[i] = damping[i] * size
    residuals[count + i] = (1 - residuals[i] ** 2) / Math.SQRT2
  }
  const columns = at.map((_, k) => {
    const moved = run(at.map((value, i) => (i === k ? value + DIFFERENCE_STEP : value)))
    const column = new Float64Array(2 * count)
    if (moved.sigma.length !== count) return column
    for (let i = 0; i < count; i++) {
      column[i] = (damping[i] * (moved.innovation[i] - innovation[i])) / sigma[i] / DIFFERENCE_STEP
      column[count + i] = (Math.SQRT2 * Math.log(moved.sigma[i] / sigma[i])) / DIFFERENCE_STEP
    }
    return column
  })
  return {
    gradient: columns.map((column) => dot(column, residuals)),
    information: columns.map((a) => columns.map((b) => dot(a, b))),
  }
}

/** Fisher scoring within bounds. `onProgress` is given a share of the work. */
export function maximiseLikelihood(
  run: (at: number[]) => Sample,
  parameters: Bounded[],
  onProgress: (share: number) => void,
): number[] {
  const bounded = (value: number, k: number): number =>
    Math.max(parameters[k].low, Math.min(parameters[k].high, value))
  const centre = parameters.map(({ start }, k) => bounded(start, k))
  const evaluate = (at: number[]): { at: number[]; sample: Sample; cost: number } => {
    const sample = run(at)
    const away = at.map((value, k) => value - centre[k])
    return { at, sample, cost: costOf(sample) + (PRIOR_WEIGHT * dot(away, away)) / 2 }
  }
  let best = evaluate(centre)
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    onProgress(iteration / MAX_ITERATIONS)
    const { at, sample, cost } = best
    const { gradient, information } = score(run, at, sample)
    const slope = gradient.map((value, k) => value + PRIOR_WEIGHT * (at[k] - centre[k]))
    const free = [...at.keys()].filter((k) => at[k] !== parameters[k][slope[k] > 0 ? 'low' : 'high'])
    if (!free.length) break
    // Each diagonal is raised until its own step is short, which leaves well-determined values their full step.
    const system = new Matrix(information).selection(free, free)
    free.forEach((k, i) =>
      system.set(i, i, information[k][k] + PRIOR_WEIGHT + Math.abs(slope[k]) / LONGEST_STEP),
    )
    const factor = new CholeskyDecomposition(system)
    if (!factor.isPositiveDefinite()) break
    const solved = factor.solve(Matrix.columnVector(free.map((k) => slope[k]))).to1DArray()
    const step = at.map((_, k) => solved[free.indexOf(k)] ?? 0)
    const tryStep = (share: number): boolean => {
      const trial = evaluate(at.map((value, k) => bounded(value - share * step[k], k)))
      const better = trial.cost < best.cost && trial.sample.sigma.length === sample.sigma.length
      if (better) best = trial
      return better
    }
    if (tryStep(1)) tryStep(2)
    else [0.4, 0.1].some(tryStep)
    if (!(cost - best.cost > LEAST_GAIN * sample.sigma.length)) break
  }
  return best.at
}
