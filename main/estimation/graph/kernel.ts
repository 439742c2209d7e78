import { median } from '../../math/statistics'

/** The cost that an honest edge passes once in a hundred times, by its degrees of freedom. */
export const HONEST_COST = { 3: 11.34, 6: 16.81 }

/** Each stage of graduation divides the threshold by this. */
export const GRADUATION = 3

/** Least squares up to the threshold. The pull then falls steadily, to nothing at three times that error. */
export function kernelCost(cost: number, threshold: number): number {
  if (cost <= threshold) return cost
  return threshold * (3 - Math.max(0, 3 - Math.sqrt(cost / threshold)) ** 2 / 2)
}

/** The slope of `kernelCost`. */
export function kernelWeight(cost: number, threshold: number): number {
  return cost <= threshold ? 1 : Math.max(0, 1.5 * Math.sqrt(threshold / cost) - 0.5)
}

/** The threshold of the next stage: below the worst cost, but not below `last`. */
export function tighten(threshold: number, doubtfulCosts: number[], last: number): number {
  const worst = doubtfulCosts.reduce((most, cost) => Math.max(most, cost), 0)
  return Math.max(last, Math.min(threshold, worst) / GRADUATION)
}

/** A threshold that spares the bulk of the edges while the poses are still rough. */
export function lenientThreshold(doubtfulCosts: number[], last: number): number {
  return doubtfulCosts.length ? Math.max(last, 10 * median(doubtfulCosts)) : last
}
