import { analyse, type Symbolic } from '../../math/sparse/symbolic'
import type { NormalEquations } from './equations'
import { kernelCost, kernelWeight } from './kernel'
import type { Space } from './spaces'
import type { Edge } from './types'

/** The anchored part of a graph. Priors are edges from one more fixed node, the last, at the origin. */
export interface Model<Pose> {
  space: Space<Pose>
  edges: Edge<Pose>[]
  /** Each node's place among the unknowns, or −1 where it does not move. */
  unknownOf: number[]
  /** Where the kernel begins to doubt a robust edge. */
  honestCost: number
}

export interface Problem<Pose> extends Model<Pose> {
  symbolic: Symbolic
}

export function problemOf<Pose>(model: Model<Pose>): Problem<Pose> {
  const { edges, unknownOf } = model
  const size = unknownOf.filter((unknown) => unknown >= 0).length
  // An edge from a node to itself has a cost that no step changes.
  const first = new Int32Array(edges.map(({ from, to }) => (from === to ? -1 : unknownOf[from])))
  const second = new Int32Array(edges.map(({ from, to }) => (from === to ? -1 : unknownOf[to])))
  return { ...model, symbolic: analyse({ size, first, second }) }
}

/** Each edge's eᵀΩe, over the freedoms from `firstFreedom` on. */
export function costsAt<Pose>({ space, edges }: Model<Pose>, poses: Pose[], firstFreedom = 0): number[] {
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

export function linearise<Pose>(
  { space, edges }: Model<Pose>,
  poses: Pose[],
  weights: number[],
  equations: NormalEquations,
): void {
  equations.clear()
  for (let edge = 0; edge < edges.length; edge++) {
    const { from, to, measured, information } = edges[edge]
    space.error(poses[from], poses[to], measured, equations.error, equations.slopes)
    for (let i = 0; i < information.length; i++) equations.information[i] = information[i]
    // A rejected edge does not pull, but a trace of stiffness keeps what it alone held from flying off.
    if (weights[edge] === 0) equations.error.fill(0)
    equations.add(edge, weights[edge] || 1e-8)
  }
}

export function totalCost<Pose>({ edges }: Model<Pose>, costs: number[], threshold: number): number {
  return costs.reduce((sum, cost, i) => sum + (edges[i].robust ? kernelCost(cost, threshold) : cost), 0)
}

export function weightsOf<Pose>({ edges }: Model<Pose>, costs: number[], threshold: number): number[] {
  return costs.map((cost, i) => (edges[i].robust ? kernelWeight(cost, threshold) : 1))
}

export function doubtful<Pose>({ edges }: Model<Pose>, costs: number[]): number[] {
  return costs.filter((_, i) => edges[i].robust)
}
