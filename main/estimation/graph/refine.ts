import { SeriesSolver } from '../../math/sparse/solver'
import { dot } from '../../math/statistics'
import { chordalStart } from './chordal'
import { NormalEquations } from './equations'
import { GRADUATION, lenientThreshold, tighten } from './kernel'
import { costsAt, doubtful, linearise, type Problem, totalCost, weightsOf } from './problem'
import type { GraphOptions } from './types'

/** Long chains bend almost freely, so any real damping would stall them. It is raised only on failure. */
const LEAST_DAMPING = 1e-12
const MOST_DAMPING = 1e8
/** It has converged when a step gains less than this share of the cost, or than rounding. */
const TOLERANCE = 1e-6
const NEGLIGIBLE_COST = 1e-14

export interface Refined<Pose> {
  poses: Pose[]
  costs: number[]
  iterations: number
  converged: boolean
}

/** Levenberg–Marquardt, while the kernel's threshold falls from `firstThreshold` to that of honest edges. */
export function refine<Pose>(
  problem: Problem<Pose>,
  start: Pose[],
  firstThreshold: number,
  { maxIterations = 200, onProgress }: GraphOptions,
): Refined<Pose> {
  const { space, unknownOf, symbolic, honestCost: last } = problem
  const equations = new NormalEquations(symbolic.pattern, space.freedom)
  const solver = new SeriesSolver(symbolic, space.freedom)
  let poses = start
  let costs = costsAt(problem, poses)
  let damping = LEAST_DAMPING
  let threshold = firstThreshold

  /** Takes one step downhill, and says whether another is worth trying. */
  function descend(): boolean {
    const before = totalCost(problem, costs, threshold)
    const enough = TOLERANCE * before + NEGLIGIBLE_COST
    linearise(problem, poses, weightsOf(problem, costs, threshold), equations)
    for (let growth = 10; damping < MOST_DAMPING; damping *= growth, growth *= 2) {
      const step = solver.solve(equations.matrix, damping, equations.right, enough / 10)
      if (!step) continue
      const moved = poses.map((pose, node) =>
        unknownOf[node] < 0 ? pose : space.move(pose, step, unknownOf[node] * space.freedom),
      )
      const movedCosts = costsAt(problem, moved)
      const gain = before - totalCost(problem, movedCosts, threshold)
      const promised = dot(step, equations.right)
      if (gain > 0) {
        poses = moved
        costs = movedCosts
        damping = Math.max(LEAST_DAMPING, damping * (gain > promised / 2 ? 0.1 : gain > promised / 4 ? 1 : 3))
        return gain > enough
      }
      if (promised <= enough) return false
    }
    damping = LEAST_DAMPING
    return false
  }

  let iterations = 0
  let converged = symbolic.pattern.size === 0
  while (!converged && iterations < maxIterations) {
    threshold = tighten(threshold, doubtful(problem, costs), last)
    converged = !descend() && threshold === last
    iterations++
    onProgress?.({ iteration: iterations, cost: totalCost(problem, costs, last) })
  }
  return { poses, costs, iterations, converged }
}

/** Refines the start that the options ask for. */
export function solve<Pose>(problem: Problem<Pose>, given: Pose[], options: GraphOptions): Refined<Pose> {
  const { edges, honestCost } = problem
  if (options.start === 'given')
    return refine(problem, given, options.graduate === false ? honestCost : Infinity, options)
  const start = chordalStart(problem, given)
  const suspects = edges.some(({ robust }) => robust) ? doubtful(problem, costsAt(problem, start)) : []
  return refine(problem, start, GRADUATION ** 3 * lenientThreshold(suspects, honestCost), options)
}
