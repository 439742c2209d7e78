import { between, log, type Pose3 } from '../../math/se3'
import { dot, mean, sum } from '../../math/statistics'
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
const FEWEST_SPANS = 20
/** Metres of travel that count as much as a radian of turning. */
const LEVER = 0.3
/** Below this spread, in radians, the motion is too steady to tell robots apart. */
const LEAST_SPREAD = 0.08
/** Odometry that is not calibrated, or comes from commands, can be off by this factor. */
const MOST_GAIN = 3
/** Seconds by which the motion may trail the odometry: clocks differ, and wheels follow commands late. */
const LAGS = [-0.25, 0, 0.25]
const LEAST_SCORE = 0.6
const LEAST_LEAD = 0.15

type Motion = [travel: number, turn: number]

function motionOf(from: Pose3, to: Pose3, zIsUp: boolean): Motion {
  const [x, y, , , , turn] = log(between(from, to))
  return [Math.hypot(x, y) / LEVER, zIsUp ? turn : -turn]
}

/** The squares of `y` about its mean, and what is left of them after the best line in `x` with a likely gain. */
function fitLine(x: number[], y: number[]): { spread: number; left: number } {
  const [dx, dy] = [x, y].map((values) => {
    const centre = mean(values)
    return values.map((value) => value - centre)
  })
  const gain = Math.min(MOST_GAIN, Math.max(1 / MOST_GAIN, dot(dx, dy) / dot(dx, dx) || 1))
  return { spread: dot(dy, dy), left: sum(dy.map((value, i) => (value - gain * dx[i]) ** 2)) }
}

/** Null where too little was seen to tell. Travel and turning do not depend on the tag's heading on the robot. */
function agreement(odometry: Sample[], views: View[], zIntoTag: boolean, lag: number): number | null {
  const pairs: { seen: Motion; driven: Motion }[] = []
  for (const { seen, role } of views) {
    const track = seen.filter(({ rejected }) => !rejected)
    for (let i = 0, j = 0; i < track.length; i = Math.max(i + 1, (i + j) >> 1)) {
      while (j < track.length && track[j].stamp < track[i].stamp + SPAN) j++
      if (j === track.length || track[j].stamp > track[i].stamp + 2 * SPAN) continue
      const [from, to] = [i, j].map((k) => poseAt(odometry, track[k].stamp - lag, SPAN))
      const motion = motionOf(track[i].pose, track[j].pose, role === 'tower-robot' || !zIntoTag)
      if (from && to) pairs.push({ seen: motion, driven: motionOf(from, to, true) })
    }
  }
  if (pairs.length < FEWEST_SPANS) return null
  const [travel, turn] = [0, 1].map((axis) =>
    fitLine(
      pairs.map(({ driven }) => driven[axis]),
      pairs.map(({ seen }) => seen[axis]),
    ),
  )
  const spread = travel.spread + turn.spread
  if (spread < pairs.length * LEAST_SPREAD ** 2) return null
  const ratio = sum(pairs.map(({ seen }) => seen[0])) / sum(pairs.map(({ driven }) => driven[0]))
  return ratio > 1 / MOST_GAIN && ratio < MOST_GAIN ? 1 - (travel.left + turn.left) / spread : 0
}

/** Only matches that are clearly the best, both for the robot and for the tag. */
export function findMatches(lab: Lab): Match[] {
  const moving = lab.views.filter(({ stillness }) => stillness && stillness.state !== 'still')
  const scores = [...groupBy(moving, ({ tag }) => tag)].flatMap(([tag, views]) =>
    [...lab.odometry].flatMap(([robot, odometry]): Match[] => {
      const tried = LAGS.flatMap((lag) => agreement(odometry, views, lab.zIntoTag, lag) ?? [])
      return tried.length > 0 ? [{ robot, tag, score: Math.max(...tried), listed: views[0].robot }] : []
    }),
  )
  const isRival = (a: Match, b: Match): boolean =>
    a !== b && (a.robot === b.robot || a.tag === b.tag) && b.score > a.score - LEAST_LEAD
  return scores.filter(
    (match) =>
      match.listed !== match.robot &&
      match.score > LEAST_SCORE &&
      !scores.some((other) => isRival(match, other)),
  )
}
