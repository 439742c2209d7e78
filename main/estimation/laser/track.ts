import { compose, type Pose2 } from '../../math/se2'
import { diagonal, invert, type Matrix, plus } from './covariance'
import { type Key, seenThrough, submapOf } from './keys'
import { improve, type Match, type Target, targetOf } from './match'
import type { Surface } from './surface'

/** A pose in the frame of the newest key. */
export interface Tracked {
  pose: Pose2
  covariance: Matrix
  /** The share of the scan on the local map; 0 where the pose is the odometry's alone. */
  overlap: number
}

export interface LocalMap extends Target {
  /** The share of a scan that lies, from this pose, where the keys saw free space. */
  contradicts(scan: Surface, pose: Pose2): number
}

const LEAST_OVERLAP = 0.25
/** Below this the odometry may be plain wrong: a wheel slipped, or the robot was pushed. */
const DOUBTFUL_OVERLAP = 0.5
const CERTAIN_OVERLAP = 0.85
const WIDE = { distance: 1.5, angle: Math.PI / 2 }

/** In the frame of the last of these keys. */
export function localMapOf(keys: Key[]): LocalMap {
  const frame = keys[keys.length - 1].pose
  return {
    ...targetOf(submapOf(keys, frame)),
    contradicts: (scan, pose) => seenThrough(scan, compose(frame, pose), keys),
  }
}

/** A large motion at a speed that no wheeled robot has: the odometry was reset, or its speed had a spike. */
export function isJump({ x, y, yaw }: Pose2, seconds: number): boolean {
  const time = Math.abs(seconds)
  return Math.hypot(x, y) > Math.max(3, 10 * time) || Math.abs(yaw) > Math.max(1, 7 * time)
}

/** Follows `last` by the odometry's `motion`, and corrects that on the local map. */
export function track(
  local: LocalMap,
  scan: Surface,
  last: Tracked,
  motion: Pose2,
  measured: boolean,
): Tracked {
  const [distance, turn] = [Math.hypot(motion.x, motion.y), Math.abs(motion.yaw)]
  const doubt = measured ? 1 : 5
  const positionSigma = doubt * (0.02 + 0.1 * distance + 0.05 * turn)
  const yawSigma = doubt * (0.02 + 0.1 * distance + 0.15 * turn)
  const noise = diagonal(positionSigma ** 2, positionSigma ** 2, yawSigma ** 2)
  const guess = compose(last.pose, motion)
  const prior = { pose: guess, information: invert(noise) }

  let match: Match | null = local.align(scan, guess, prior)
  const overlap = (): number => match?.inlierFraction ?? 0
  if (yawSigma > 0.05 || overlap() < last.overlap - 0.15) {
    const window = {
      distance: Math.min(WIDE.distance, 0.2 + 3 * positionSigma),
      angle: Math.min(WIDE.angle, 0.2 + 3 * yawSigma),
    }
    match = improve(local, scan, prior, window, match)
  }
  if (overlap() < DOUBTFUL_OVERLAP) {
    const far = improve(local, scan, prior, WIDE, match)
    // Round a corner little of the view is known, and the new corridor may fit the old one better.
    // So a fair fit overrules the odometry only where that puts walls in free space.
    const refutes = ({ inlierFraction, pose }: Match): boolean =>
      inlierFraction > CERTAIN_OVERLAP ||
      local.contradicts(scan, match?.pose ?? guess) > local.contradicts(scan, pose) + 0.05
    if (far && far.inlierFraction > Math.max(DOUBTFUL_OVERLAP, overlap() + 0.2) && refutes(far)) match = far
  }
  if (!match || overlap() < LEAST_OVERLAP)
    return { pose: guess, covariance: plus(last.covariance, noise), overlap: 0 }
  // Along a corridor the errors of the odometry add up.
  const covariance = match.degenerate ? plus(match.covariance, last.covariance) : match.covariance
  return { pose: match.pose, covariance, overlap: match.inlierFraction }
}
