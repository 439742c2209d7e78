// The two ways in which a robot tells what its wheels did.
import { isJump } from '../../../estimation/laser/track'
import { radiansPerCount, wheelAngles } from '../../../estimation/odometry/counter'
import { createWheelReader } from '../../../estimation/odometry/joints'
import { arcOf } from '../../../estimation/odometry/odometry'
import type { WheelGeometry } from '../../../estimation/odometry/types'
import { between, type Pose2, wrapAngle } from '../../../math/se2'
import { toPose2 } from '../../../math/se3'
import type { Message } from '../../../messages'
import { emptyTally, figure, note, spanOf, times } from '../family'
import type { Finding, HealthSettings } from '../types'
import { Trace } from './trace'
import { watchWraps } from './wraps'

export interface Odometer {
  topic: string
  /** Metres forward and radians turned. */
  trace: Trace
  /** False where the metres and radians are right only up to a factor. */
  scaled: boolean
  /** Where the two wheels are read one by one. */
  baseline: number | null
  push(message: Message, time: number): void
  wraps(): Finding[]
  /** Why it tells nothing, if so. */
  silence(): string | null
}

/** Stands in where the geometry is not known. */
const ANY_ROBOT: WheelGeometry = { leftRadius: 0.05, rightRadius: 0.05, baseline: 0.3 }
/** In m/s and rad/s. */
const IMPOSSIBLE = { linear: 50, angular: 100 }

/** Along an arc that ends at this pose. */
export function forwardOf({ x, y, yaw }: Pose2): number {
  return x * Math.cos(yaw / 2) + y * Math.sin(yaw / 2)
}

export function readWheels(topic: string, { encoders, joints, geometry }: HealthSettings): Odometer {
  const read = createWheelReader(encoders, joints)
  const wraps = watchWraps(radiansPerCount(encoders))
  const trace = new Trace(2)
  const shape = geometry ?? ANY_ROBOT
  let moved = false
  return {
    topic,
    trace,
    scaled: geometry !== null,
    baseline: shape.baseline,
    push(message, time) {
      const step = message.type === 'counts' || message.type === 'joints' ? read(message) : null
      if (!step) return
      const { left, right } = wheelAngles(step.left, step.right, encoders)
      const { distance, turn } = arcOf(left, right, shape)
      moved ||= left !== 0 || right !== 0
      const sound = wraps.accepts([left, right], step.stamp - trace.end, time)
      trace.add(step.stamp, sound ? [distance, turn] : null)
    },
    wraps: () => wraps.findings(topic),
    silence() {
      if (moved) return null
      return trace.end > -Infinity
        ? 'they never turn'
        : 'no left and right wheel were found. Name them as encoders.left_joint and encoders.right_joint in the profile'
    },
  }
}

export function readOdometry(topic: string): Odometer {
  const trace = new Trace(2)
  const spikes = emptyTally()
  let last: Pose2 | null = null
  let [moved, leap] = [false, 0]
  return {
    topic,
    trace,
    scaled: true,
    baseline: null,
    push(message, time) {
      if (message.type !== 'odometry') return
      const [stamp, pose] = [message.stamp || message.received, toPose2(message.pose)]
      const step = between(last ?? pose, pose)
      step.yaw = wrapAngle(step.yaw)
      last = pose
      moved ||= step.x !== 0 || step.yaw !== 0
      // A reset moves the pose too, but only a wrap makes the driver believe in the speed.
      const spike =
        Math.abs(message.linear[0]) > IMPOSSIBLE.linear || Math.abs(message.angular[2]) > IMPOSSIBLE.angular
      const jumps = isJump(step, stamp - trace.end)
      if (spike && (jumps || Math.hypot(step.x, step.y) > 0.5) && stamp - trace.end > 0.002) {
        note(spikes, time)
        leap = Math.max(leap, Math.abs(message.linear[0]))
      }
      trace.add(stamp, spike || jumps ? null : [forwardOf(step), step.yaw])
    },
    wraps: () =>
      spikes.count === 0
        ? []
        : [
            {
              code: 'counter-wrap',
              severity: 'error',
              subject: topic,
              message: `${topic} leaps ${times(spikes.count)}, at up to ${figure(leap)} m/s, as when a wheel's counter wraps.`,
              fix: 'In the driver, take each difference of the counter modulo its range before adding it up.',
              ...spanOf(spikes),
              concerns: ['wheels', 'filter', 'map'],
            },
          ],
    silence: () => (moved ? null : 'its pose never changes'),
  }
}
