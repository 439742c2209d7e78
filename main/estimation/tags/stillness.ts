import type { Pose3 } from '../../math/se3'
import { distanceBetween, type Offset, robustAverage, sightingSigma } from './poses'

/** What a fixed camera's sightings say about a tag. */
export interface Stillness {
  /** `moved` is from one place to another; `twice` is in two places by turns. */
  state: 'still' | 'moving' | 'moved' | 'twice'
  /** Of one sighting. */
  sigma: Offset
}

const ELSEWHERE_SIGMAS = 4
const FEWEST_ELSEWHERE = 5
const FEWEST_TURNS = 6

/** `poses` are cameraFromTag in order of time. */
export function stillnessOf(poses: Pose3[]): Stillness {
  const sigma = sightingSigma(poses[poses.length >> 1])
  const home = robustAverage(poses, sigma).pose
  const isNear = (a: Pose3, b?: Pose3): boolean =>
    !!b && distanceBetween(a, b) < ELSEWHERE_SIGMAS * sigma.distance
  const atHome = poses.map((pose) => isNear(pose, home))
  const away = poses.filter((_, i) => !atHome[i])
  if (away.length < Math.max(FEWEST_ELSEWHERE, 0.05 * poses.length)) return { sigma, state: 'still' }

  // False sightings fall anywhere, while those of a tag that is really elsewhere follow each other.
  const following = away.filter((pose, i) => isNear(pose, away[i - 1]) || isNear(pose, away[i + 1])).length
  if (following < Math.max(FEWEST_ELSEWHERE, 0.6 * away.length))
    return { sigma, state: away.length > 0.6 * poses.length ? 'moving' : 'still' }

  const other = robustAverage(away, sigma).pose
  const there = poses.map((pose, i) => !atHome[i] && isNear(pose, other))
  if (there.filter(Boolean).length < 0.7 * away.length) return { sigma, state: 'moving' }
  const visits = there.filter((isThere, i) => isThere || atHome[i])
  const turns = visits.filter((isThere, i) => i > 0 && isThere !== visits[i - 1]).length
  return { sigma, state: turns >= FEWEST_TURNS ? 'twice' : 'moved' }
}
