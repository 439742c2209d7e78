import { quantile } from '../../math/statistics'

/** The cost that an honest edge passes once in a hundred times, by its degrees of freedom. */
export const HONEST_COST = { 3: 11.34, 6: 16.81 }

/** Each stage of graduation divides the threshold by this. */
const GRADUATION = 4

/** Dynamic covariance scaling: least squares up to the threshold, then levelling off at three times it. */
export function kernelCost(cost: number, threshold: number): number {
  return cost <= threshold ? cost : (threshold * (3 * cost - threshold)) / (cost + threshold)
}

/** The slope of `kernelCost`. */
export function kernelWeight(cost: number, threshold: number): number {
  return cost <= threshold ? 1 : ((2 * threshold) / (cost + threshold)) ** 2
}

/** The threshold of the next stage: below the worst cost, but not below `last`. */
export function tighten(threshold: number, doubtfulCosts: number[], last: number): number {
  const worst = doubtfulCosts.reduce((most, cost) => Math.max(most, cost), 0)
  return Math.max(last, Math.min(threshold, worst) / GRADUATION)
}

/** A threshold that spares the bulk of the edges while the poses are still rough. */
export function lenientThreshold(doubtfulCosts: number[], last: number): number {
  return doubtfulCosts.length ? Math.max(last, 10 * quantile(doubtfulCosts, 0.5)) : last
}
