import { UserError } from '../../errors'
import type { Pose2 } from '../../math/se2'
import type { Pose3 } from '../../math/se3'
import { chordalStart } from './chordal'
import { HONEST_COST, lenientThreshold } from './kernel'
import { chainPoses, findAnchored } from './parts'
import { costsAt, doubtful, problemOf, totalCost, weightsOf } from './problem'
import { refine } from './refine'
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
  const problem = problemOf(space, edges, isFree)
  const last = HONEST_COST[space.freedom]
  const givenCosts = costsAt(problem, given)
  const initialCost = totalCost(problem, givenCosts, last)
  if (!Number.isFinite(initialCost))
    throw new UserError('The pose graph holds numbers too large to compute with. Check its units.')

  let result
  if (options.start === 'given')
    result = refine(problem, given, options.graduate === false ? last : Infinity, options)
  else {
    const start = chordalStart(problem, given)
    const suspects = edges.some(({ robust }) => robust) ? doubtful(problem, costsAt(problem, start)) : []
    result = refine(problem, start, 4 * lenientThreshold(suspects, last), options)
    // A graph that came in solved must not leave worse.
    if (!(totalCost(problem, result.costs, last) <= initialCost))
      result = refine(problem, given, last, options)
  }

  const { poses, costs, iterations, converged } = result
  const perEdge = (values: number[], unsolved: number): number[] => {
    let next = 0
    return graph.edges.map(({ to }) => (anchored[to] ? values[next++] : unsolved))
  }
  return {
    poses: anchored.map((isAnchored, node) => (isAnchored ? poses[node] : null)),
    initialCost,
    finalCost: totalCost(problem, costs, last),
    iterations,
    converged,
    edgeCosts: perEdge(costs, 0),
    weights: perEdge(weightsOf(problem, costs, last), 1),
    unanchored: [...anchored.keys()].filter((node) => !anchored[node]),
  }
}
