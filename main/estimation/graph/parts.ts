import { factorPanel } from '../../math/sparse/tile'
import { NormalEquations } from './equations'
import type { Space } from './spaces'
import type { Edge, Graph, Prior } from './types'

/** For each node, the lowest node that edges connect it with. */
export function partsOf(size: number, edges: { from: number; to: number }[]): number[] {
  const parent = Array.from({ length: size }, (_, node) => node)
  const root = (node: number): number => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]]
    return node
  }
  for (const { from, to } of edges) {
    const a = root(from)
    const b = root(to)
    parent[Math.max(a, b)] = Math.min(a, b)
  }
  return parent.map((_, node) => root(node))
}

/** Whether a symmetric matrix is positive definite by more than rounding. Its size is a multiple of 3. */
export function isDefinite(matrix: ArrayLike<number>, size: number): boolean {
  const shrunk = Float64Array.from(matrix)
  for (let i = 0; i < size; i++) shrunk[i * size + i] *= 1 - 1e-10
  return factorPanel(shrunk, 0, size, size)
}

/** Whether every rigid motion of a part changes the cost of its priors. Floor priors alone let it slide. */
function holdsStill<Pose>(space: Space<Pose>, priors: Prior<Pose>[]): boolean {
  const pattern = { size: 1, first: Int32Array.of(0), second: Int32Array.of(-1) }
  const equations = new NormalEquations(pattern, space.freedom)
  const pivot = priors[0].measured
  const back = space.inverse(pivot)
  for (const { measured, information } of priors) {
    space.error(pivot, measured, space.compose(back, measured), equations.error, equations.slopes)
    equations.information.set(information)
    equations.add(0, 1)
  }
  return isDefinite(equations.matrix.diagonal, space.freedom)
}

export function findAnchored<Pose>(space: Space<Pose>, graph: Graph<Pose>): boolean[] {
  const parts = partsOf(graph.poses.length, graph.edges)
  const anchored = new Set(graph.fixed.map((node) => parts[node]))
  const priorsOf = new Map<number, Prior<Pose>[]>()
  for (const prior of graph.priors ?? []) {
    const part = parts[prior.node]
    if (!priorsOf.has(part)) priorsOf.set(part, [])
    priorsOf.get(part)!.push(prior)
  }
  for (const [part, priors] of priorsOf)
    if (!anchored.has(part) && holdsStill(space, priors)) anchored.add(part)
  return parts.map((part) => anchored.has(part))
}

/** Fills in missing poses from their neighbours, along odometry (from one node to the next) where it can. */
export function chainPoses<Pose>(
  space: Space<Pose>,
  given: (Pose | null)[],
  edges: Edge<Pose>[],
): (Pose | null)[] {
  const poses = [...given]
  if (!poses.includes(null)) return poses
  const origin = poses.length - 1
  const edgesAt = poses.map((): Edge<Pose>[] => [])
  for (const edge of edges) {
    edgesAt[edge.from].push(edge)
    edgesAt[edge.to].push(edge)
  }
  const [odometry, others, priors]: Edge<Pose>[][] = [[], [], []]
  const reach = (node: number): void => {
    for (const edge of edgesAt[node]) {
      if (poses[edge.from] && poses[edge.to]) continue
      if (edge.from === origin) priors.push(edge)
      else if (Math.abs(edge.to - edge.from) === 1) odometry.push(edge)
      else others.push(edge)
    }
  }
  poses.forEach((pose, node) => pose && reach(node))
  for (let edge; (edge = odometry.pop() ?? others.pop() ?? priors.pop());) {
    const [from, to] = [poses[edge.from], poses[edge.to]]
    if (from && to) continue
    if (from) poses[edge.to] = space.compose(from, edge.measured)
    else poses[edge.from] = space.compose(to!, space.inverse(edge.measured))
    reach(from ? edge.to : edge.from)
  }
  return poses
}
