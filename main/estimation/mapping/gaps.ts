import { between, compose, IDENTITY, inverse, type Pose2, wrapAngle } from '../../math/se2'
import { isJump } from '../laser/track'
import type { PoseTrack } from './pose-track'

/** A silence is a gap beyond this many seconds, and this many of the odometry's usual periods. */
const GAP = { seconds: 0.3, periods: 5 }
/** Seconds after a gap in which the filter is still finding its speed. */
const SETTLING = 1
/** A localiser that says nothing after a gap is not waited for longer. */
const LONGEST_WAIT = 10
const COASTING_PERIODS = 2
const MOST_GAPS = 20

export interface GapBridge {
  /** Call it before `reported` gets the pose, which after a long gap forgets all earlier ones. */
  hearOdometry(stamp: number, pose: Pose2): void
  /** A localiser has placed the robot. */
  hearFix(stamp: number): void
  /** The filter's pose with what it missed in the gaps. Null where it is only coasting. */
  mend(stamp: number, odomFromBase: Pose2): Pose2 | null
  /** Whether the robot's pose at this stamp is a guess. */
  covers(stamp: number): boolean
}

/**
 * A filter of speeds misses whatever the robot does while messages are lost. The robot's own odometry has
 * gone on counting, so its poses carry the map across.
 */
export function createGapBridge(
  { local, reported }: Record<'local' | 'reported', PoseTrack>,
  awaitsFix: () => boolean,
): GapBridge {
  let gaps: { from: number; to: number; until: number }[] = []
  let last: { stamp: number; pose: Pose2 } | null = null
  let period = Infinity
  /** A gap has begun, and not yet ended. */
  let silent = false
  let localFromReported: Pose2 | null = null
  let mendedFromOdom: Pose2 | null = null
  const longest = (): number => Math.max(GAP.seconds, GAP.periods * period)
  const isAtOrigin = ({ x, y }: Pose2): boolean => Math.hypot(x, y) < 0.001

  function hearOdometry(stamp: number, pose: Pose2): void {
    if (!Number.isFinite(stamp + pose.x + pose.y + pose.yaw)) return
    const before = last
    last = { stamp, pose }
    silent = false
    if (!before || stamp === before.stamp) return
    const silence = stamp - before.stamp
    if (silence < 0) {
      gaps = gaps.filter(({ to }) => to <= stamp)
      return
    }
    const isGap = silence > longest()
    // It follows a rate that has dropped for good within a few messages.
    period = period === Infinity ? silence : 0.8 * period + 0.2 * Math.min(silence, 2 * longest())
    if (!isGap) return
    const until = stamp + (awaitsFix() ? LONGEST_WAIT : 0)
    gaps = [...gaps.slice(-MOST_GAPS), { from: before.stamp, to: stamp, until }]
    const moved = between(before.pose, pose)
    const wasReset = isAtOrigin(pose) || isJump({ ...moved, yaw: wrapAngle(moved.yaw) }, silence)
    // The filter runs a little behind its input.
    const known = Math.min(before.stamp, local.end())
    const [start, own] = [local.at(known), wasReset ? pose : reported.at(known)]
    localFromReported = start && own && compose(start, inverse(own))
  }

  function mend(stamp: number, odomFromBase: Pose2): Pose2 | null {
    const ahead = stamp - (last?.stamp ?? stamp)
    silent = ahead > longest()
    if (ahead > COASTING_PERIODS * period) return null
    const gap = gaps.at(-1)
    if (gap && stamp > gap.from && stamp < gap.to) return null
    if (gap && localFromReported && stamp >= gap.to) {
      const own = stamp <= reported.end() ? reported.at(stamp) : null
      if (!own) return null
      mendedFromOdom = compose(compose(localFromReported, own), inverse(odomFromBase))
      if (stamp > gap.to + SETTLING) localFromReported = null
    }
    return compose(mendedFromOdom ?? IDENTITY, odomFromBase)
  }

  return {
    hearOdometry,
    mend,
    hearFix(stamp) {
      for (const gap of gaps) if (stamp >= gap.to) gap.until = Math.min(gap.until, stamp + SETTLING)
    },
    covers: (stamp) =>
      (silent && last !== null && stamp > last.stamp) ||
      gaps.some(({ from, until }) => stamp > from && stamp < until),
  }
}
