import { sum } from '../../math/statistics'
import type { Space } from './spaces'
import type { Edge } from './types'

/** The search around an edge ends after following this many others, or closing this many loops. */
const MOST_STEPS = 200
const MOST_LOOPS = 4

/**
 * For each robust edge, how far the short loops through it are from closing: the squared gap over the variance
 * of the loop's edges, so about 1 or less for honest ones. Empty where no short loop exists.
 */
export function loopGaps<Pose>(space: Space<Pose>, size: number, edges: Edge<Pose>[]): number[][] {
  const { freedom, axes } = space
  const edgesAt = Array.from({ length: size }, (): number[] => [])
  edges.forEach(({ from, to }, edge) => {
    // Priors meet at the origin, the last node, and may be singular.
    if (from === size - 1) return
    edgesAt[from].push(edge)
    edgesAt[to].push(edge)
  })
  const variances = edges.map(({ information }) => {
    const each = Array.from({ length: freedom }, (_, i) => 1 / (information[i * freedom + i] + 1e-12))
    return { shift: sum(each.slice(0, axes)), turn: sum(each.slice(axes)) }
  })
  const reachedBy = new Int32Array(size)
  const reachedFor = new Int32Array(size).fill(-1)
  const otherEnd = (edge: number, node: number): number => edges[edge].from + edges[edge].to - node

  function gapOf(start: number, loop: number[]): number {
    let pose = space.identity
    let [node, shift, turn] = [start, 0, 0]
    for (const edge of loop) {
      const { from, measured } = edges[edge]
      pose = space.compose(pose, from === node ? measured : space.inverse(measured))
      node = otherEnd(edge, node)
      const [x, y, z] = space.toPose3(pose).position
      turn += variances[edge].turn
      shift += variances[edge].shift + variances[edge].turn * (x * x + y * y + z * z)
    }
    const { position, orientation } = space.toPose3(pose)
    return Math.max(Math.hypot(...position) ** 2 / shift, (4 * (1 - orientation[3] ** 2)) / turn)
  }

  return edges.map(({ from, to, robust }, tested) => {
    if (!robust) return []
    if (from === to) return [gapOf(from, [tested])]
    const [start, goal] = edgesAt[from].length <= edgesAt[to].length ? [from, to] : [to, from]
    const gaps: number[] = []
    const queue = [start]
    reachedFor[start] = tested
    let steps = 0
    for (const node of queue) {
      // A hub has too many edges to follow, so those that lead to the goal are sought from there.
      const isHub = edgesAt[node].length > MOST_STEPS / 2
      const leads = isHub
        ? edgesAt[goal].slice(0, MOST_STEPS).filter((edge) => otherEnd(edge, goal) === node)
        : edgesAt[node]
      for (const edge of leads) {
        if (steps++ > MOST_STEPS || gaps.length === MOST_LOOPS) return gaps
        const next = otherEnd(edge, node)
        if (edge === tested || reachedFor[next] === tested) continue
        if (next === goal) {
          const loop = [tested, edge]
          for (let at = node; at !== start; at = otherEnd(reachedBy[at], at)) loop.push(reachedBy[at])
          gaps.push(gapOf(start, loop))
        } else {
          reachedFor[next] = tested
          reachedBy[next] = edge
          queue.push(next)
        }
      }
    }
    return gaps
  })
}
