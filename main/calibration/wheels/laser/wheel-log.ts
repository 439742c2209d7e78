// Wheel angles over time, from whichever topic tells them.
import { type WheelAngles, wheelAngles } from '../../../estimation/odometry/counter'
import { createWheelReader, type JointNames } from '../../../estimation/odometry/joints'
import { anglesOf, chordRatio } from '../../../estimation/odometry/odometry'
import type { Encoders, WheelGeometry } from '../../../estimation/odometry/types'
import { between, type Pose2, wrapAngle } from '../../../math/se2'
import { toPose2 } from '../../../math/se3'
import type { MessageOf } from '../../../messages'
import type { WheelSeries } from '../series'

type WheelMessage = MessageOf<'counts' | 'joints' | 'odometry'>

export interface WheelLog {
  /** Radians. */
  series: WheelSeries
  /** Seconds from each stamp to its arrival. */
  lags: number[]
  /** The first message that told something of the wheels. Other topics are then ignored. */
  first: WheelMessage | null
  push(message: WheelMessage): void
}

/** Odometry is turned back into the angles that would give it under the nominal geometry. */
export function createWheelLog(encoders: Encoders, joints: JointNames, nominal: WheelGeometry): WheelLog {
  const read = createWheelReader(encoders, joints)
  const total = { left: 0, right: 0 }
  let previous: Pose2 | null = null

  function stepOf(message: WheelMessage): WheelAngles | null {
    if (message.type !== 'odometry') {
      const step = read(message)
      return step && wheelAngles(step.left, step.right, encoders)
    }
    const pose = toPose2(message.pose)
    if (!Number.isFinite(pose.x + pose.y + pose.yaw)) return null
    const from = previous ?? pose
    previous = pose
    const turn = wrapAngle(pose.yaw - from.yaw)
    const chord = between({ ...from, yaw: from.yaw + turn / 2 }, pose).x
    return anglesOf({ distance: chord / chordRatio(turn / 2), turn }, nominal)
  }

  const log: WheelLog = {
    series: { t: [], left: [], right: [] },
    lags: [],
    first: null,
    push(message) {
      const step = log.first && message.topic !== log.first.topic ? null : stepOf(message)
      if (!step) return
      log.first ??= message
      total.left += step.left
      total.right += step.right
      const stamp = message.stamp || message.received
      if (stamp <= (log.series.t.at(-1) ?? -Infinity)) return
      log.series.t.push(stamp)
      log.series.left.push(total.left)
      log.series.right.push(total.right)
      log.lags.push(message.received - stamp)
    },
  }
  return log
}
