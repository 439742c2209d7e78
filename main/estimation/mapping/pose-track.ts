import type { Pose2 } from '../../math/se2'
import { fromPose2, toPose2 } from '../../math/se3'
import type { StampedTransform } from '../../messages'
import { type History, insert, newest, poseAt, startHistory } from '../frames/history'

const HISTORY_SECONDS = 20
/** A pose is held for this many seconds before the first and after the last. */
const HOLD = 0.25

/** Where the robot has lately been. */
export interface PoseTrack {
  /** Ignores what is not finite. */
  add(stamp: number, pose: Pose2): void
  at(stamp: number): Pose2 | null
  /** The newest stamp; −Infinity before the first pose. */
  end(): number
}

export function createPoseTrack(): PoseTrack {
  let history: History | null = null
  let last: { stamp: number; pose: Pose2 } | null = null
  const end = (): number => (history ? newest(history).stamp : -Infinity)
  return {
    end,
    add(stamp, pose) {
      if (!Number.isFinite(stamp + pose.x + pose.y + pose.yaw)) return
      last = { stamp, pose }
      const sample: StampedTransform = { stamp, parent: '', child: '', parentFromChild: fromPose2(pose) }
      if (history) insert(history, sample, HISTORY_SECONDS)
      else history = startHistory(sample, false)
    },
    at(stamp) {
      // A log that gives a pose with each scan is followed whatever its stamps do.
      if (last?.stamp === stamp) return last.pose
      if (!history || !(stamp >= history.samples[0].stamp - HOLD && stamp <= end() + HOLD)) return null
      return toPose2(poseAt(history, stamp))
    },
  }
}
