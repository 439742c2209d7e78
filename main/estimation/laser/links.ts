import { between, type Pose2, wrapAngle } from '../../math/se2'
import { HONEST_COST } from '../graph/kernel'
import { type Edge, type GraphSolution, optimiseGraph2 } from '../graph/optimise'
import { invert, type Matrix, turned } from './covariance'
import type { Key } from './keys'

/** A measured motion between two keys. */
export interface Link {
  from: number
  to: number
  kind: 'step' | 'closure'
  measured: Pose2
  /** In the frame of `from`. */
  covariance: Matrix
  /** By the user. */
  struck: boolean
  /** By the optimiser, because the other links contradict it. */
  rejected: boolean
}

/** How far apart two poses are. */
export function separation(a: Pose2, b: Pose2): { distance: number; angle: number } {
  const { x, y, yaw } = between(a, b)
  return { distance: Math.hypot(x, y), angle: Math.abs(wrapAngle(yaw)) }
}

/** Moves the keys to where the links put them, and marks the closures that do not fit. */
export function relax(keys: Key[], links: Link[]): void {
  const used = links.filter(({ struck }) => !struck)
  if (used.length === 0) return
  const edges = used.map(({ from, to, measured, covariance }): Edge<Pose2> => ({
    from,
    to,
    measured,
    information: invert(turned(covariance, -measured.yaw)),
  }))
  const solve = (poses: (Pose2 | null)[], isDoubted: (link: Link) => boolean): GraphSolution<Pose2> =>
    optimiseGraph2(
      { poses, fixed: [0], edges: edges.map((edge, i) => ({ ...edge, robust: isDoubted(used[i]) })) },
      { start: 'given', graduate: false, maxIterations: 15 },
    )
  // A new closure is far from the poses that it corrects, so it is believed first and judged after.
  const believed = solve(
    keys.map(({ pose }) => pose),
    ({ rejected }) => rejected,
  )
  const strained = believed.edgeCosts.some((cost, i) => cost > HONEST_COST[3] && !used[i].rejected)
  const { poses, weights } = strained ? solve(believed.poses, ({ kind }) => kind === 'closure') : believed
  used.forEach((link, i) => (link.rejected = weights[i] < 0.1))
  keys.forEach((key, i) => (key.pose = poses[i] ?? key.pose))
}

/** What lies between the newest key and another, along the fewest links. */
export interface Drift {
  hops: number
  /** Of the newest key's position and yaw. */
  positionVariance: number
  yawVariance: number
}

export function driftFromNewest(keys: Key[], links: Link[]): Drift[] {
  const linksOf = keys.map((): Link[] => [])
  for (const link of links) {
    if (link.struck || link.rejected) continue
    linksOf[link.from].push(link)
    linksOf[link.to].push(link)
  }
  const queue = [keys.length - 1]
  const here = keys[queue[0]].pose
  const drifts = new Array<Drift>(keys.length)
  drifts[queue[0]] = { hops: 0, positionVariance: 0, yawVariance: 0 }
  for (const node of queue)
    for (const { from, to, covariance } of linksOf[node]) {
      const other = from === node ? to : from
      if (drifts[other]) continue
      const { hops, positionVariance, yawVariance } = drifts[node]
      const squaredLever = (keys[to].pose.x - here.x) ** 2 + (keys[to].pose.y - here.y) ** 2
      drifts[other] = {
        hops: hops + 1,
        positionVariance: positionVariance + covariance[0] + covariance[4] + covariance[8] * squaredLever,
        yawVariance: yawVariance + covariance[8],
      }
      queue.push(other)
    }
  return drifts
}
