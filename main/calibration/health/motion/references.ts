// What tells how the robot really moved.
import { IDENTITY, compose, inverse, type Pose2 } from '../../../math/se2'
import { fromRollPitchYaw, toPose2, toRollPitchYaw, type Vector3 } from '../../../math/se3'
import { dot } from '../../../math/statistics'
import type { Message, ScanMessage } from '../../../messages'
import { createScanTracker, type ScanTracker } from '../../wheels/laser/scan-motions'
import type { Imus } from '../imu'
import type { Mounts } from '../mounts'
import { forwardOf } from './odometers'
import { Trace } from './trace'

/** The robot's motion between two stamps. */
export interface Observed {
  from: number
  to: number
  /** Seconds from the start of the input, at `to`. */
  time: number
  turn: number
  /** Metres; null where it was not seen. It has no sign where the sensor is not `oriented`. */
  forward: number | null
}

export interface Reference {
  topic: string
  kind: 'gyro' | 'laser'
  /** Whether its mount is known well enough to tell left from right. */
  oriented(): boolean
  push(message: Message, time: number): Observed[]
}

const GYRO = { window: 0.5, longestGap: 0.3 }
/** Seconds between the scans that are matched. */
const SCAN_INTERVAL = 0.18
/** Radians. In a larger turn, a laser at an unknown place moves by its lever. */
const STRAIGHT = 0.05
/** Radians. A laser that leans more sees the floor. */
const LEVEL = 0.2

export function readGyro(topic: string, imus: Imus): Reference {
  const trace = new Trace(3)
  let last: { stamp: number; rates: Vector3 } | null = null
  let [from, alive] = [NaN, false]
  return {
    topic,
    kind: 'gyro',
    oriented: () => imus.upOf(topic).certain,
    push(message, time) {
      if (message.type !== 'imu' || message.angularCovariance[0] === -1) return []
      const [stamp, rates] = [message.stamp || message.received, message.angular]
      const seconds = stamp - (last?.stamp ?? -Infinity)
      if (seconds <= 0 && seconds > -1) return []
      const before = seconds > 0 && seconds <= GYRO.longestGap ? last?.rates : null
      trace.add(stamp, before ? rates.map((rate, axis) => ((rate + before[axis]) / 2) * seconds) : null)
      last = { stamp, rates }
      alive ||= rates.some(Boolean)
      if (!before) from = stamp
      if (stamp - from < GYRO.window || !alive) return []
      const [start, angles] = [from, trace.between(from, stamp)]
      from = stamp
      return angles
        ? [{ from: start, to: stamp, time, turn: dot(angles, imus.upOf(topic).axis), forward: null }]
        : []
    },
  }
}

/** `byWheels` gives a first guess where the scans alone lose track. */
export function readLaser(
  topic: string,
  mounts: Mounts,
  byWheels: (from: number, to: number) => Pose2,
): Reference {
  let tracker: ScanTracker | null = null
  let mount: Pose2 | null = null
  let [last, level] = [-Infinity, true]

  function restart({ frame }: ScanMessage): ScanTracker {
    const stated = mounts.of(topic, frame)
    const [roll, pitch] = stated ? toRollPitchYaw(stated.orientation) : [0, 0]
    mount = stated && toPose2(stated)
    level = Math.hypot(Math.sin(roll), Math.sin(pitch)) < LEVEL
    const place = mount ?? IDENTITY
    return createScanTracker(
      { position: [0, 0, 0], orientation: fromRollPitchYaw(roll, pitch, 0) },
      (from, to) => compose(compose(inverse(place), byWheels(from, to)), place),
    )
  }

  return {
    topic,
    kind: 'laser',
    oriented: () => mount !== null,
    push(message, time) {
      if (message.type !== 'scan') return []
      const stamp = message.stamp || message.received
      if (Math.abs(stamp - last) < SCAN_INTERVAL) return []
      if (!tracker || stamp < last || (!mount && mounts.of(topic, message.frame))) tracker = restart(message)
      last = stamp
      if (level) tracker.push(message)
      return tracker.motions.splice(0).flatMap(({ from, to, motion, variances }) => {
        if (!motion) return []
        const travel = mount
          ? forwardOf(compose(compose(mount, motion), inverse(mount)))
          : Math.hypot(motion.x, motion.y)
        const seen = variances.position < Infinity && (mount || Math.abs(motion.yaw) < STRAIGHT)
        return [{ from, to, time: time - (stamp - to), turn: motion.yaw, forward: seen ? travel : null }]
      })
    },
  }
}
