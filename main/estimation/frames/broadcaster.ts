import { compose, interpolate, inverse, type Pose3 } from '../../math/se3'

export interface BroadcasterSettings {
  /** Seconds by which the stamps of a pair may differ. */
  tolerance: number
  /** Per second; null emits on each pair. */
  rate: number | null
  staleAfter: number
}

interface Stamped {
  stamp: number
  pose: Pose3
}

export interface Broadcaster {
  /** mapFromBase, from SLAM. */
  pushPose(pose: Stamped): void
  /** odomFromBase. */
  pushOdometry(odometry: Stamped): void
  /** Tells it the time, on the clock of the stamps. */
  advance(now: number): void
}

/** SLAM may answer seconds after the scan that it solved. */
const HISTORY_SECONDS = 30
const MOST_WAITING = 200

/** Solves mapFromOdom · odomFromBase = mapFromBase for poses and odometry that match in time. */
export function createBroadcaster(
  { tolerance, rate, staleAfter }: BroadcasterSettings,
  emit: (stamp: number, mapFromOdom: Pose3) => void,
  warn: (message: string) => void,
): Broadcaster {
  let history: Stamped[] = []
  let waiting: Stamped[] = []
  let solved: Stamped | null = null
  let firstPose: number | null = null
  let nextEmit = -Infinity
  let warned = false

  function odometryAt(stamp: number): Pose3 | null {
    let after = history.length
    while (after > 0 && history[after - 1].stamp >= stamp) after--
    const near = [history[after - 1], history[after]].filter(
      (sample) => sample && Math.abs(sample.stamp - stamp) <= tolerance,
    )
    if (near.length < 2) return near[0]?.pose ?? null
    return interpolate(near[0].pose, near[1].pose, (stamp - near[0].stamp) / (near[1].stamp - near[0].stamp))
  }

  /** A pose is solved once odometry has reached its stamp, or by `now` has had its time to. */
  function match(now = -Infinity): void {
    const newest = history.at(-1)?.stamp ?? -Infinity
    waiting = waiting.filter(({ stamp, pose }) => {
      if (stamp > newest && now <= stamp + tolerance) return true
      const odomFromBase = odometryAt(stamp)
      if (!odomFromBase) return stamp > newest
      if (solved && stamp < solved.stamp) return false
      solved = { stamp, pose: compose(pose, inverse(odomFromBase)) }
      warned = false
      if (rate === null) emit(stamp, solved.pose)
      return false
    })
  }

  const usable = ({ stamp, pose }: Stamped): boolean =>
    [stamp, ...pose.position].every(Number.isFinite) && Math.abs(Math.hypot(...pose.orientation) - 1) < 0.01

  return {
    pushPose: (pose) => {
      if (!usable(pose)) return
      firstPose ??= pose.stamp
      waiting = [...waiting.slice(-MOST_WAITING), pose]
      match()
    },
    pushOdometry: (odometry) => {
      if (!usable(odometry)) return
      const back = (history.at(-1)?.stamp ?? -Infinity) - odometry.stamp
      if (back >= 0 && back <= staleAfter) return
      if (back > staleAfter) {
        // The clock was reset. The transform stays until a pair on the new clock replaces it.
        history = []
        solved &&= { ...solved, stamp: odometry.stamp }
      }
      history.push(odometry)
      if (odometry.stamp - history[0].stamp > 2 * HISTORY_SECONDS) {
        history = history.filter(({ stamp }) => odometry.stamp - stamp <= HISTORY_SECONDS)
      }
      if (waiting.length > 0) match()
    },
    advance: (now) => {
      if (waiting.length > 0) match(now)
      const since = solved?.stamp ?? firstPose
      if (since !== null && now - since > staleAfter && !warned) {
        warned = true
        warn(
          solved
            ? `map→odom is stale: no SLAM pose has matched the odometry for ${staleAfter} s. The last transform is kept.`
            : `No SLAM pose has odometry within ${tolerance} s of its stamp. Check that both use one clock.`,
        )
      }
      if (!solved || rate === null || (now < nextEmit && nextEmit - now <= 1 / rate + staleAfter)) return
      // Keeps the beat, but does not make up for a gap with a burst.
      nextEmit = (Math.abs(now - nextEmit) < 1 / rate ? nextEmit : now) + 1 / rate
      emit(now, solved.pose)
    },
  }
}
