import type { Pose3 } from '../../math/se3'
import { type Graph, informationFromSigmas, optimiseGraph3 } from '../graph/optimise'
import type { TagsConfig } from './config'
import type { Link, Node } from './network'

export type TagGraph = Graph<Pose3>

const FLOOR_SIGMA = { height: 0.003, tilt: 0.01 }

/** Moves the nodes that have a pose to the best fit of their links, and returns that graph. */
export function refine(links: Link[], config: TagsConfig): TagGraph {
  const placed = links.filter(({ from, to }) => from.pose && to.pose)
  const nodes = [...new Set(placed.flatMap(({ from, to }) => [from, to]))]
  const numbers = new Map(nodes.map((node, number) => [node, number]))
  const numbersOf = (test: (node: Node) => boolean): number[] => [...nodes.keys()].filter((i) => test(nodes[i]))
  const { height, tilt } = FLOOR_SIGMA
  const floor: { measured: Pose3; information: number[] } = {
    measured: { position: [0, 0, config.base_height], orientation: [0, 0, 0, 1] },
    information: informationFromSigmas([Infinity, Infinity, height, tilt, tilt, Infinity]),
  }
  const graph: Graph<Pose3> = {
    poses: nodes.map(({ pose }) => pose),
    fixed: numbersOf(({ held }) => held),
    edges: placed.map(({ from, to, measured, sigma: { distance, angle } }) => ({
      from: numbers.get(from) as number,
      to: numbers.get(to) as number,
      measured,
      information: informationFromSigmas([distance, distance, distance, angle, angle, angle]),
      // Odometry too can be false, as when a robot is picked up.
      robust: true,
    })),
    priors: numbersOf(({ kind }) => kind === 'robot' && config.floor_prior).map((node) => ({ node, ...floor })),
  }
  const { poses } = nodes.length > 0 ? optimiseGraph3(graph, { start: 'given' }) : graph
  nodes.forEach((node, i) => (node.pose = poses[i]))
  return { ...graph, poses }
}
