import { between, log, type Pose3 } from '../../math/se3'
import { median, sum } from '../../math/statistics'
import type { Lab, View } from './attribute'
import { groupBy } from './poses'
import { poseAt, type Sample } from './resample'

/** A robot whose odometry describes the motion of a tag that the list does not give to it. */
export interface Match {
  robot: string
  tag: number
  /** The share of the changes in the tag's speed and turning that the odometry explains. */
  score: number
  /** The robot that the list gives the tag to. */
  listed: string | null
}

const SPAN = 0.6
const FEWEST_SPANS = 10
/** Metres of travel that count as much as a radian of turning. */
const LEVER = 0.3
/** Below this spread, in radians, the motion is too steady to tell robots apart. */
const LEAST_SPREAD = 0.08
const LEAST_SCORE = 0.6
const LEAST_LEAD = 0.15

type Motion = [travel: number, turn: number]

function motionOf(from: Pose3, to: Pose3, zIsUp: boolean): Motion {
  const [x, y, , , , turn] = log(between(from, to))
  return [Math.hypot(x, y) / LEVER, zIsUp ? turn : -turn]
}

const apart = (a: Motion, b: Motion): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2

/** Null where too little was seen to tell. Travel and turning do not depend on the tag's heading on the robot. */
function agreement(odometry: Sample[], views: View[], zIntoTag: boolean): number | null {
  const pairs: { seen: Motion; driven: Motion }[] = []
  for (const { seen, role } of views) {
    const track = seen.filter(({ rejected }) => !rejected)
    for (let i = 0, j = 0; i < track.length; i = Math.max(i + 1, (i + j) >> 1)) {
      while (j < track.length && track[j].stamp < track[i].stamp + SPAN) j++
      if (j === track.length || track[j].stamp > track[i].stamp + 2 * SPAN) continue
      const [from, to] = [i, j].map((k) => poseAt(odometry, track[k].stamp, SPAN))
      const motion = motionOf(track[i].pose, track[j].pose, role === 'tower-robot' || !zIntoTag)
      if (from && to) pairs.push({ seen: motion, driven: motionOf(from, to, true) })
    }
  }
  if (pairs.length < FEWEST_SPANS) return null
  // The worst twentieth may be false sightings.
  const kept = pairs
    .sort((a, b) => apart(a.seen, a.driven) - apart(b.seen, b.driven))
    .slice(0, Math.ceil(0.95 * pairs.length))
  const usual = [0, 1].map((axis) => median(kept.map(({ seen }) => seen[axis]))) as Motion
  const spread = sum(kept.map(({ seen }) => apart(seen, usual)))
  if (spread < kept.length * LEAST_SPREAD ** 2) return null
  return 1 - sum(kept.map(({ seen, driven }) => apart(seen, driven))) / spread
}

/** Only matches that are clearly the best, both for the robot and for the tag. */
export function findMatches(lab: Lab): Match[] {
  const moving = lab.views.filter(({ stillness }) => stillness && stillness.state !== 'still')
  const scores = [...groupBy(moving, ({ tag }) => tag)].flatMap(([tag, views]) =>
    [...lab.odometry].flatMap(([robot, odometry]): Match[] => {
      const score = agreement(odometry, views, lab.zIntoTag)
      return score === null ? [] : [{ robot, tag, score, listed: views[0].robot }]
    }),
  )
  const isRival = (a: Match, b: Match): boolean =>
    a !== b && (a.robot === b.robot || a.tag === b.tag) && b.score > a.score - LEAST_LEAD
  return scores.filter(
    (match) =>
      match.listed !== match.robot && match.score > LEAST_SCORE && !scores.some((other) => isRival(match, other)),
  )
}
