import { UserError } from '../../errors'
import type { Pose2 } from '../../math/se2'
import type { Pose3 } from '../../math/se3'
import { HONEST_COST } from './kernel'
import { chainPoses, findAnchored } from './parts'
import { costsAt, problemOf, totalCost, weightsOf } from './problem'
import { refine, solve } from './refine'
import { solveRobustly } from './robust'
import { PLANE, type Space, VOLUME } from './spaces'
import type { Edge, Graph, GraphOptions, GraphSolution } from './types'

export type { Edge, Graph, GraphOptions, GraphSolution, Prior } from './types'

export function optimiseGraph2(graph: Graph<Pose2>, options: GraphOptions = {}): GraphSolution<Pose2> {
  return optimiseGraph(PLANE, graph, options)
}

export function optimiseGraph3(graph: Graph<Pose3>, options: GraphOptions = {}): GraphSolution<Pose3> {
  return optimiseGraph(VOLUME, graph, options)
}

/** The information of independent errors with these sigmas. Infinity leaves a freedom unmeasured. */
export function informationFromSigmas(sigmas: number[]): number[] {
  return sigmas.flatMap((sigma, i) => sigmas.map((_, k) => (i === k ? 1 / sigma ** 2 : 0)))
}

export function optimiseGraph<Pose>(
  space: Space<Pose>,
  graph: Graph<Pose>,
  options: GraphOptions,
): GraphSolution<Pose> {
  const origin = graph.poses.length
  const anchored = findAnchored(space, graph)
  const priors = (graph.priors ?? []).map(({ node, measured, information }): Edge<Pose> => ({
    from: origin,
    to: node,
    measured,
    information,
  }))
  const edges = [...graph.edges, ...priors].filter(({ to }) => anchored[to])
  const isFree = [...anchored, false]
  const known = [...graph.poses, space.identity]
  for (const node of graph.fixed) {
    isFree[node] = false
    known[node] ??= space.identity
  }
  const given = chainPoses(space, known, edges).map((pose) => pose ?? space.identity)
  let unknowns = 0
  const unknownOf = isFree.map((free) => (free ? unknowns++ : -1))
  const model = { space, edges, unknownOf, honestCost: HONEST_COST[space.freedom] }
  const givenCosts = costsAt(model, given)
  if (!givenCosts.every(Number.isFinite))
    throw new UserError('The pose graph holds numbers too large to compute with. Check its units.')

  const isWarm = options.start === 'given' && options.graduate === false
  const vetted = !isWarm && edges.some(({ robust }) => robust) ? solveRobustly(model, given, options) : null
  const honestCost = vetted?.honestCost ?? model.honestCost
  const initialCost = totalCost(model, givenCosts, honestCost)
  let result = vetted ?? solve(problemOf(model), given, options)
  // A graph that came in solved must not leave worse.
  if (!graph.poses.includes(null) && !(totalCost(model, result.costs, honestCost) <= initialCost))
    result = refine(problemOf({ ...model, honestCost }), given, honestCost, options)

  const { poses, costs, iterations, converged } = result
  const perEdge = (values: number[], unsolved: number): number[] => {
    let next = 0
    return graph.edges.map(({ to }) => (anchored[to] ? values[next++] : unsolved))
  }
  const weights = perEdge(weightsOf(model, costs, honestCost), 1)
  const placed = weights.includes(0)
    ? findAnchored(space, { ...graph, edges: graph.edges.filter((_, edge) => weights[edge] > 0) })
    : anchored
  return {
    poses: placed.map((isPlaced, node) => (isPlaced ? poses[node] : null)),
    initialCost,
    finalCost: totalCost(model, costs, honestCost),
    iterations,
    converged,
    edgeCosts: perEdge(costs, 0),
    weights,
    unanchored: [...placed.keys()].filter((node) => !placed[node]),
  }
}
