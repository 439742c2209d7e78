import { between, compose, inverse, type Pose2, wrapAngle } from '../../math/se2'
import { rootMeanSquare } from '../../math/statistics'

/** Poses in order of time. */
export type Track = (Pose2 & { t: number })[]

export interface Pair {
  t: number
  estimate: Pose2
  reference: Pose2
}

/** Seconds. Long enough for a bias to outgrow a reference's own noise. */
const WINDOW = 10
const LONGEST_GAP = 1

/** Each reference pose beside the estimate at its time. */
export function pairUp(estimate: Track, reference: Track): Pair[] {
  let next = 1
  return reference.flatMap((pose) => {
    while (next < estimate.length - 1 && estimate[next].t < pose.t) next++
    const [a, b] = [estimate[next - 1], estimate[next]]
    if (!b || pose.t < a.t || pose.t > b.t || b.t - a.t > LONGEST_GAP) return []
    const share = (pose.t - a.t) / (b.t - a.t) || 0
    const x = a.x + share * (b.x - a.x)
    const y = a.y + share * (b.y - a.y)
    return [{ t: pose.t, estimate: { x, y, yaw: a.yaw + share * wrapAngle(b.yaw - a.yaw) }, reference: pose }]
  })
}

/** The two have different origins, and are taken to agree in this pair. */
export function odomFromReference({ estimate, reference }: Pair): Pose2 {
  return compose(estimate, inverse(reference))
}

export interface Drift {
  /** RMS errors of the motion over a window, in metres and radians. */
  position: number
  yaw: number
  seconds: number
}

/** Compares motions rather than places, so neither origin matters. Null where they overlap too briefly. */
export function driftOf(pairs: Pair[]): Drift | null {
  if (pairs.length < 2) return null
  const seconds = Math.min(WINDOW, (pairs[pairs.length - 1].t - pairs[0].t) / 2)
  const errors: Pose2[] = []
  let end = 0
  for (const from of pairs) {
    while (end < pairs.length && pairs[end].t < from.t + seconds) end++
    const to = pairs[end]
    if (to && to.t < from.t + 1.5 * seconds)
      errors.push(between(between(from.reference, to.reference), between(from.estimate, to.estimate)))
  }
  if (seconds < 1 || !errors.length) return null
  return {
    position: rootMeanSquare(errors.map(({ x, y }) => Math.hypot(x, y))),
    yaw: rootMeanSquare(errors.map(({ yaw }) => wrapAngle(yaw))),
    seconds,
  }
}
