import { between, compose, exp, log, type Pose3, type Twist } from '../../math/se3'
import { mean } from '../../math/statistics'

/** Metres and radians: how far two poses are apart, or the sigma of that. */
export interface Offset {
  distance: number
  angle: number
}

/** A sighting that is this many sigmas off is false. */
export const GATE = 6
/** Fewer sightings than this may all be false. */
export const FEWEST_REAL = 3
const MOST_CANDIDATES = 25

/** Set by the errors of a camera's calibration, which are far larger than its scatter. */
export function sightingSigma({ position }: Pose3): Offset {
  return { distance: 0.005 + 0.01 * Math.hypot(...position), angle: 0.04 }
}

export function distanceBetween({ position: a }: Pose3, { position: b }: Pose3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2)
}

export function offsetBetween(a: Pose3, b: Pose3): Offset {
  const [p, q] = [a.orientation, b.orientation]
  const cosine = Math.abs(p[0] * q[0] + p[1] * q[1] + p[2] * q[2] + p[3] * q[3])
  return { distance: distanceBetween(a, b), angle: 2 * Math.acos(Math.min(1, cosine)) }
}

export function inSigmas(offset: Offset, sigma: Offset): number {
  return Math.sqrt((offset.distance / sigma.distance) ** 2 + (offset.angle / sigma.angle) ** 2)
}

/** The mean of the largest group of poses that agree, and the size of that group. */
export function robustAverage(poses: Pose3[], sigma: Offset): { pose: Pose3; count: number } {
  if (poses.length === 1) return { pose: poses[0], count: 1 }
  const apart = (a: Pose3, b: Pose3): number => inSigmas(offsetBetween(a, b), sigma)
  const stride = Math.ceil(poses.length / MOST_CANDIDATES)
  let [centre, least] = [poses[0], Infinity]
  for (let i = 0; i < poses.length; i += stride) {
    const cost = poses.reduce((total, pose) => total + Math.min(apart(poses[i], pose), GATE), 0)
    if (cost < least) [centre, least] = [poses[i], cost]
  }
  const steps = poses
    .filter((pose) => apart(centre, pose) < GATE / 2)
    .map((pose) => log(between(centre, pose)))
  const step = steps[0].map((_, axis) => mean(steps.map((twist) => twist[axis]))) as Twist
  return { pose: compose(centre, exp(step)), count: steps.length }
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return groups
}
