import { between, log, type Pose3 } from '../../math/se3'
import { median } from '../../math/statistics'
import { type Graph, informationFromSigmas, optimiseGraph3 } from '../graph/optimise'
import type { TagsConfig } from './config'
import type { Link, Node } from './network'
import { groupBy } from './poses'

/** By how much each of a link's six errors exceeds its assumed sigma. */
export type Excess = (link: Link) => number[]

const FLOOR_SIGMA = { height: 0.003, tilt: 0.01 }
const SIGMAS_PER_MEDIAN = 1.4826

const isPlaced = ({ from, to }: Link): boolean => !!from.pose && !!to.pose
const sigmasOf = ({ sigma: { distance: d, angle: a } }: Link): number[] => [d, d, d, a, a, a]
const sortOf = ({ kind, from }: Link): string => `${kind} ${from.kind}`

/** Before anything is known of the errors. */
export const LENIENT: Excess = ({ kind }) => Array(6).fill(kind === 'odometry' ? 1 : 2)

/** From the residuals of solved links, for each sort of link. Heights and tilts are often far worse than the rest. */
export function measureExcess(links: Link[]): Excess {
  const measured = [...groupBy(links.filter(isPlaced), sortOf)].map(([sort, own]): [string, number[]] => {
    const errors = own.map((link) => {
      const error = log(between(link.measured, between(link.from.pose as Pose3, link.to.pose as Pose3)))
      return sigmasOf(link).map((sigma, axis) => Math.abs(error[axis]) / sigma)
    })
    const excess = errors[0].map((_, axis) => SIGMAS_PER_MEDIAN * median(errors.map((error) => error[axis])))
    return [sort, excess.map((value) => Math.max(1, value))]
  })
  const bySort = new Map(measured)
  return (link) => bySort.get(sortOf(link)) ?? LENIENT(link)
}

/**
 * Moves the nodes that have a pose and are not held to the best fit of their links, and returns that graph.
 * With `vetted`, averages are trusted, and each weighs as much as all its sightings.
 */
export function refine(links: Link[], config: TagsConfig, excess: Excess, vetted = false): Graph<Pose3> {
  const placed = links.filter(isPlaced)
  const nodes = [...new Set(placed.flatMap(({ from, to }) => [from, to]))]
  const numbers = new Map(nodes.map((node, number) => [node, number]))
  const numbersOf = (test: (node: Node) => boolean): number[] =>
    [...nodes.keys()].filter((i) => test(nodes[i]))
  const { height, tilt } = FLOOR_SIGMA
  const floor: { measured: Pose3; information: number[] } = {
    measured: { position: [0, 0, config.base_height], orientation: [0, 0, 0, 1] },
    information: informationFromSigmas([Infinity, Infinity, height, tilt, tilt, Infinity]),
  }
  const graph: Graph<Pose3> = {
    poses: nodes.map(({ pose }) => pose),
    fixed: numbersOf(({ held }) => held),
    edges: placed.map((link) => {
      const count = vetted ? link.count : undefined
      const factors = excess(link)
      const sigmas = sigmasOf(link).map((sigma, axis) => (sigma * factors[axis]) / Math.sqrt(count ?? 1))
      return {
        from: numbers.get(link.from) as number,
        to: numbers.get(link.to) as number,
        measured: link.measured,
        information: informationFromSigmas(sigmas),
        // Odometry too can be false, as when a robot is picked up.
        robust: count === undefined,
      }
    }),
    priors: numbersOf(({ kind }) => kind === 'robot' && config.floor_prior).map((node) => ({
      node,
      ...floor,
    })),
  }
  const { poses } = nodes.length > 0 ? optimiseGraph3(graph, { start: 'given' }) : graph
  nodes.forEach((node, i) => (node.pose = poses[i]))
  return { ...graph, poses }
}
