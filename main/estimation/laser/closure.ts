import { between, compose, inverse, type Pose2 } from '../../math/se2'
import { correlate, isSamePeak, type SearchWindow } from './correlate'
import { diagonal, plus } from './covariance'
import { type Key, seenThrough, submapOf } from './keys'
import { driftFromNewest, type Link, separation } from './links'
import { type Match, targetOf, vaguePrior } from './match'
import type { Surface } from './surface'

/** Keys this few links away are tied to the newest well enough. */
const LEAST_HOPS = 8
/** Metres between two poses from which the laser may still see the same walls. */
const NEARBY = 4
const WIDEST: SearchWindow = { distance: 15, angle: 1 }
/** The keys that are matched as one piece, and those either side of an old key that they are matched to. */
const SPAN = { recent: 5, old: 8 }
const LEAST_OVERLAP = 0.45
const MOST_SEEN_THROUGH = 0.1
/** Two submaps are each a little bent, which their match does not show. */
const BENDING = diagonal(0.025 ** 2, 0.025 ** 2, 0.006 ** 2)
/** Keys for which a closure waits to be confirmed. */
const PATIENCE = 20
/** The volume of search windows, in m² · rad, that each key pays for. Wider searches are made less often. */
const ALLOWANCE = 4

interface Candidate {
  index: number
  distance: number
  window: SearchWindow
}

/** The nearest key of each earlier visit to this place: the nearest visit, and one of the others in turn. */
function candidatesOf(keys: Key[], links: Link[], oldCount: number): Candidate[] {
  const drifts = driftFromNewest(keys, links)
  const here = keys[keys.length - 1].pose
  const visits: (Candidate & { hops: number })[] = []
  let previous = -Infinity
  for (let index = 0; index < oldCount; index++) {
    const { hops, positionVariance, yawVariance } = drifts[index]
    const window = {
      distance: Math.min(WIDEST.distance, 0.5 + 3 * Math.sqrt(positionVariance)),
      angle: Math.min(WIDEST.angle, 0.08 + 3 * Math.sqrt(yawVariance)),
    }
    const distance = Math.hypot(keys[index].pose.x - here.x, keys[index].pose.y - here.y)
    if (distance > NEARBY + (window.distance - 0.5) / 2) continue
    const visit = { index, distance, window, hops }
    if (index > previous + 1) visits.push(visit)
    else if (distance < visits[visits.length - 1].distance) visits[visits.length - 1] = visit
    previous = index
  }
  const [nearest, ...others] = visits
    .filter(({ hops }) => hops >= LEAST_HOPS)
    .sort((a, b) => a.distance - b.distance)
  if (!nearest) return []
  return others.length > 0 && keys.length % 2 === 0
    ? [nearest, others[(keys.length / 2) % others.length]]
    : [nearest]
}

/** The one pose in the window at which the recent keys fit the old ones, if there is just one. */
function recognise(
  old: Key[],
  frame: Pose2,
  recent: Key[],
  seen: Surface,
  window: SearchWindow,
): Match | null {
  const here = recent[recent.length - 1].pose
  const walls = submapOf(old, frame)
  const [target, guess] = [targetOf(walls), between(frame, here)]
  const fits: Match[] = []
  for (const { pose } of correlate(target.field(), seen, guess, window, 0.35)) {
    const match = target.align(seen, pose, vaguePrior(guess))
    if (!match || match.inlierFraction < LEAST_OVERLAP) continue
    const contradicted =
      seenThrough(seen, compose(frame, match.pose), old) > MOST_SEEN_THROUGH ||
      seenThrough(walls, compose(here, inverse(match.pose)), recent) > MOST_SEEN_THROUGH
    if (!contradicted) fits.push(match)
  }
  const [best, ...rivals] = fits.sort((a, b) => b.inlierFraction - a.inlierFraction)
  if (!best) return null
  // One bare corridor looks like any other, so it counts only where the robot is known to be in it.
  if (best.degenerate && !isSamePeak(best.pose, guess)) return null
  const isRival = ({ pose, inlierFraction }: Match): boolean =>
    inlierFraction > 0.85 * best.inlierFraction && !isSamePeak(pose, best.pose)
  return rivals.some(isRival) ? null : best
}

/** Where a link puts the newest key. */
export function impliedPose(keys: Key[], { from, to, measured }: Link): Pose2 {
  return compose(compose(keys[from].pose, measured), between(keys[to].pose, keys[keys.length - 1].pose))
}

/** Call the result after each new key. It gives the closures that are now confirmed. */
export function createLoopFinder(keys: Key[], links: Link[]): (oldCount: number) => Link[] {
  let waiting: Link[] = []
  let credit = 0

  function affords({ distance, angle }: SearchWindow): boolean {
    const volume = distance ** 2 * angle
    // A closure that was just found is worth the searches that may confirm it.
    if (volume < ALLOWANCE / 2 || waiting.some(({ to }) => to >= keys.length - 3)) return true
    if (credit < 0) return false
    credit -= Math.min(volume, 6 * ALLOWANCE)
    return true
  }

  /** The more a closure would move the robot, the more keys must say the same. */
  function confirm(link: Link): Link[] {
    const implied = impliedPose(keys, link)
    const { distance, angle } = separation(implied, keys[link.to].pose)
    const needed = distance < 0.3 && angle < 0.05 ? 1 : distance < 1.5 ? 2 : 4
    waiting.push(link)
    const agreeing = waiting.filter((other) => {
      const apart = separation(implied, impliedPose(keys, other))
      return apart.distance < 0.3 && apart.angle < 0.05
    })
    if (new Set(agreeing.map(({ to }) => to)).size < needed) return []
    waiting = waiting.filter((other) => !agreeing.includes(other))
    return agreeing
  }

  return (oldCount) => {
    const to = keys.length - 1
    waiting = waiting.filter((link) => link.to > to - PATIENCE)
    credit = Math.min(ALLOWANCE, credit + ALLOWANCE)
    const recent = keys.slice(-SPAN.recent)
    let seen: Surface | undefined
    return candidatesOf(keys, links, oldCount).flatMap(({ index: from, window }) => {
      if (!affords(window)) return []
      seen ??= submapOf(recent, keys[to].pose, 0.1)
      const span = SPAN.old + Math.floor(window.distance)
      const old = keys.slice(Math.max(0, from - span), Math.min(oldCount, from + span + 1))
      const match = recognise(old, keys[from].pose, recent, seen, window)
      if (!match) return []
      const covariance = plus(match.covariance, BENDING)
      return confirm({
        from,
        to,
        kind: 'closure',
        measured: match.pose,
        covariance,
        struck: false,
        rejected: false,
      })
    })
  }
}
