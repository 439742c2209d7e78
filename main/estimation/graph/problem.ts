import { analyse, type Symbolic } from '../../math/sparse/symbolic'
import { kernelCost, kernelWeight } from './kernel'
import type { Space } from './spaces'
import type { Edge } from './types'

/** The anchored part of a graph. Priors are edges from one more fixed node, the last, at the origin. */
export interface Problem<Pose> {
  space: Space<Pose>
  edges: Edge<Pose>[]
  /** Each node's place among the unknowns, or −1 where it does not move. */
  unknownOf: number[]
  symbolic: Symbolic
}

export function problemOf<Pose>(space: Space<Pose>, edges: Edge<Pose>[], isFree: boolean[]): Problem<Pose> {
  let size = 0
  const unknownOf = isFree.map((free) => (free ? size++ : -1))
  // An edge from a node to itself has a cost that no step changes.
  const first = new Int32Array(edges.map(({ from, to }) => (from === to ? -1 : unknownOf[from])))
  const second = new Int32Array(edges.map(({ from, to }) => (from === to ? -1 : unknownOf[to])))
  return { space, edges, unknownOf, symbolic: analyse({ size, first, second }) }
}

/** Each edge's eᵀΩe, over the freedoms from `firstFreedom` on. */
export function costsAt<Pose>({ space, edges }: Problem<Pose>, poses: Pose[], firstFreedom = 0): number[] {
  const size = space.freedom
  const error = new Float64Array(size)
  return edges.map(({ from, to, measured, information }) => {
    space.error(poses[from], poses[to], measured, error)
    let cost = 0
    for (let i = firstFreedom; i < size; i++)
      for (let k = firstFreedom; k < size; k++) cost += error[i] * information[i * size + k] * error[k]
    return cost
  })
}

export function totalCost<Pose>({ edges }: Problem<Pose>, costs: number[], threshold: number): number {
  return costs.reduce((sum, cost, i) => sum + (edges[i].robust ? kernelCost(cost, threshold) : cost), 0)
}

export function weightsOf<Pose>({ edges }: Problem<Pose>, costs: number[], threshold: number): number[] {
  return costs.map((cost, i) => (edges[i].robust ? kernelWeight(cost, threshold) : 1))
}

export function doubtful<Pose>({ edges }: Problem<Pose>, costs: number[]): number[] {
  return costs.filter((_, i) => edges[i].robust)
}
