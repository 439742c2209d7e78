import { Cholesky } from '../../math/sparse/cholesky'
import { factorPanel } from '../../math/sparse/tile'
import { dot, median } from '../../math/statistics'
import { loopGaps } from './cycles'
import { NormalEquations } from './equations'
import { kernelWeight } from './kernel'
import { partsOf } from './parts'
import { costsAt, linearise, type Model, type Problem, problemOf, totalCost, weightsOf } from './problem'
import { refine, type Refined, solve } from './refine'
import type { Edge, GraphOptions } from './types'

/** A loop vouches for its edges if it closes within three sigmas. */
const CLOSED = 9
const MOST_ROUNDS = 12
/** Noise is estimated from at least this many loops, with this margin on their median for heavy tails. */
const FEWEST_LOOPS = 30
const NOISE_MARGIN = 300
const LEAST_SHARE = 1e-4

/** The share of the stated variance that the loops bear out. */
function varianceShare(gaps: number[][]): number {
  const shortest = gaps.flatMap((list) => list.slice(0, 1))
  return shortest.length < FEWEST_LOOPS
    ? 1
    : Math.min(1, Math.max(LEAST_SHARE, NOISE_MARGIN * median(shortest)))
}

/** The share of the stated variance that a solution's residuals bear out, at most. */
function fittedShare<Pose>(problem: Problem<Pose>, { costs }: Refined<Pose>): number {
  const loops = problem.edges.length - problem.symbolic.pattern.size
  if (loops < FEWEST_LOOPS) return 1
  return Math.max(
    LEAST_SHARE,
    (2 * totalCost(problem, costs, problem.honestCost)) / (loops * problem.space.freedom),
  )
}

/** How much the least cost would rise, to first order, if an edge joined a solved problem. */
function pricer<Pose>(problem: Problem<Pose>, { poses, costs }: Refined<Pose>): (edge: Edge<Pose>) => number {
  const { space, symbolic, unknownOf, honestCost } = problem
  const size = space.freedom
  const equations = new NormalEquations(symbolic.pattern, size)
  const cholesky = new Cholesky(symbolic, size)
  linearise(problem, poses, weightsOf(problem, costs, honestCost), equations)
  if (!cholesky.factorNearly(equations.matrix)) return () => 0
  const { error, slopes, right } = equations
  return ({ from, to, measured, information }) => {
    space.error(poses[from], poses[to], measured, error, slopes)
    // With Ω = R·Rᵀ, the whitened error Rᵀe has the covariance I + RᵀJ·H⁻¹·JᵀR.
    const root = Float64Array.from(information, (value, i) =>
      i % (size + 1) ? value : value * 1.0001 + 1e-12,
    )
    if (!factorPanel(root, 0, size, size)) return 0
    const whitened = (values: Float64Array, at: number, column: number): number => {
      let total = 0
      for (let k = column; k < size; k++) total += root[k * size + column] * values[at + k]
      return total
    }
    const halves = Array.from({ length: size }, (_, column) => {
      right.fill(0)
      for (const [end, node] of [unknownOf[from], unknownOf[to]].entries())
        for (let i = 0; node >= 0 && i < size; i++)
          right[node * size + i] += whitened(slopes, (end * size + i) * size, column)
      return cholesky.solveHalf(right)
    })
    // A row below the covariance comes out of the factoring divided by its root.
    const panel = new Float64Array((size + 3) * size)
    for (let i = 0; i < size; i++) {
      for (let k = 0; k <= i; k++) panel[i * size + k] = Number(i === k) + dot(halves[i], halves[k])
      panel[size * size + i] = whitened(error, 0, i)
    }
    factorPanel(panel, 0, size + 3, size)
    const row = panel.subarray(size * size)
    return dot(row, row)
  }
}

/**
 * False edges fold a least-squares start and fill the factor. So the graph is first solved with the edges that
 * a short loop vouches for, and the others join when they fit it within its own uncertainty.
 */
export function solveRobustly<Pose>(
  stated: Model<Pose>,
  given: Pose[],
  options: GraphOptions,
): Refined<Pose> & { honestCost: number } {
  const { space, edges, unknownOf } = stated
  const gaps = loopGaps(space, given.length, edges)
  const share = options.estimateNoise ? varianceShare(gaps) : 1
  const model = { ...stated, honestCost: share * stated.honestCost }
  const { honestCost } = model
  const isIn = edges.map(({ robust }, i) => !robust || gaps[i].some((gap) => gap < CLOSED * share))

  // Where nothing else holds a part in place, all its edges take part, and the majority decides.
  const origin = given.length - 1
  const parts = partsOf(given.length, [
    ...edges.filter(({ from }, i) => isIn[i] && from !== origin),
    ...unknownOf.flatMap((unknown, node) => (unknown < 0 ? [{ from: origin, to: node }] : [])),
  ])
  edges.forEach(({ from, to }, i) => (isIn[i] ||= parts[from] !== parts[to]))

  const chosen = (): Problem<Pose> => problemOf({ ...model, edges: edges.filter((_, i) => isIn[i]) })
  let problem = chosen()
  let result = solve(problem, given, options)
  let costs = costsAt(model, result.poses)
  let iterations = result.iterations
  for (let round = 1; round < MOST_ROUNDS; round++) {
    let price: ReturnType<typeof pricer<Pose>> | undefined
    // Nothing else checks an edge without a loop, so it gets no margin for heavy tails.
    const gate =
      2 *
      Math.min(
        honestCost,
        options.estimateNoise ? stated.honestCost * fittedShare(problem, result) : Infinity,
      )
    const joining = [...edges.keys()].filter((i) => {
      if (isIn[i]) return false
      if (kernelWeight(costs[i], honestCost) > 0) return true
      return gaps[i].length === 0 && (price ??= pricer(problem, result))(edges[i]) < gate
    })
    if (joining.length === 0) break
    for (const i of joining) isIn[i] = true
    problem = chosen()
    const isNear = joining.every((i) => kernelWeight(costs[i], honestCost) > 0)
    result = isNear
      ? refine(problem, result.poses, honestCost, options)
      : solve(problem, result.poses, options)
    costs = costsAt(model, result.poses)
    iterations += result.iterations
  }
  return { ...result, costs, iterations, honestCost }
}
