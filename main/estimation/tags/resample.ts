import { between, compose, exp, IDENTITY, log, type Pose3, type Twist } from '../../math/se3'
import { GATE, inSigmas, type Offset, offsetBetween } from './poses'
import type { Increment } from './types'

/** A track is a list of these in order of time. */
export interface Sample {
  stamp: number
  pose: Pose3
}

/** Stamps near 2³¹ s are rounded by a quarter of a microsecond. */
export const SAME_TIME = 1e-5

/** Along the screw from `a` to `b`, which is the arc that a wheeled robot drives. */
function along(a: Sample, b: Sample, stamp: number): Pose3 {
  const fraction = (stamp - a.stamp) / (b.stamp - a.stamp)
  return compose(a.pose, exp(log(between(a.pose, b.pose)).map((value) => value * fraction) as Twist))
}

/** Null outside the track, and within a gap of more than `maxGap` seconds. */
export function poseAt(track: Sample[], stamp: number, maxGap: number): Pose3 | null {
  let [low, high] = [0, track.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (track[middle].stamp < stamp - SAME_TIME) low = middle + 1
    else high = middle
  }
  const [before, after] = [track[low - 1], track[low]]
  if (after && after.stamp <= stamp + SAME_TIME) return after.pose
  return before && after && after.stamp - before.stamp <= maxGap + SAME_TIME
    ? along(before, after, stamp)
    : null
}

/** The track at every time `step / rate` that it covers, by step and in order. */
export function onGrid(track: Sample[], rate: number, maxGap: number): Map<number, Pose3> {
  const poses = new Map<number, Pose3>()
  track.forEach(({ stamp }, i) => {
    const next = track[i + 1]?.stamp ?? Infinity
    const end = next - stamp <= maxGap + SAME_TIME ? next : stamp
    const first = Math.ceil((stamp - SAME_TIME) * rate)
    const count = Math.floor((end + SAME_TIME) * rate) - first
    for (let k = 0; k <= count; k++) {
      const pose = poseAt(track, (first + k) / rate, maxGap)
      if (pose) poses.set(first + k, pose)
    }
  })
  return poses
}

/** odomFromBase, from one robot's increments in order of time. */
export function integrate(increments: Increment[]): Sample[] {
  const track: Sample[] = [{ stamp: increments[0].since, pose: IDENTITY }]
  for (const { stamp, motion } of increments) {
    const last = track[track.length - 1]
    if (stamp > last.stamp) track.push({ stamp, pose: compose(last.pose, motion) })
    else last.pose = compose(last.pose, motion)
  }
  return track
}

const NEIGHBOURS = [-1, 1, -2, 1, -1, 2, -2, -1, 1, 2, -2, 2, -3, 3]
const NEIGHBOUR_SECONDS = 0.5

/** Whether a sample has neighbours, and no two of them predict it. This needs no limit on speed. */
export function isSpike(track: Sample[], index: number, sigma: Offset): boolean {
  const { stamp, pose } = track[index]
  const isNear = (other?: Sample): boolean => !!other && Math.abs(other.stamp - stamp) < NEIGHBOUR_SECONDS
  let judged = false
  for (let i = 0; i < NEIGHBOURS.length; i += 2) {
    const [a, b] = [track[index + NEIGHBOURS[i]], track[index + NEIGHBOURS[i + 1]]]
    if (!isNear(a) || !isNear(b) || b.stamp - a.stamp < SAME_TIME) continue
    if (inSigmas(offsetBetween(along(a, b, stamp), pose), sigma) < GATE) return false
    judged = true
  }
  return judged
}
