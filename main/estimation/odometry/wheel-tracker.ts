import type { CountsMessage, JointsMessage } from '../../messages'
import { createWheelReader, type JointNames } from './joints'
import { wheelAngles, type WheelAngles } from './counter'
import { startOdometry, stepOdometry, type OdometryState } from './odometry'
import type { Encoders, Integration, WheelGeometry } from './types'

export interface WheelSettings {
  geometry: WheelGeometry
  encoders: Encoders
  integration: Integration
  joints: JointNames
}

export interface WheelState extends OdometryState {
  stamp: number
  /** Since the first reading, forward positive. */
  angles: WheelAngles
}

/** Counts are whole, so a speed from two readings a millisecond apart is mostly rounding. */
const SPEED_WINDOW = 0.019

/** Dead reckoning from a stream of readings. `settings` is asked each time, so a new geometry causes no jump. */
export function createWheelTracker(
  settings: () => WheelSettings,
): (message: CountsMessage | JointsMessage) => WheelState | null {
  const read = createWheelReader(settings().encoders, settings().joints)
  let state: WheelState | null = null
  let window = { stamp: NaN, distance: 0, turn: 0 }

  return (message) => {
    const step = read(message)
    if (!step) return null
    const { geometry, encoders, integration } = settings()
    const turned = wheelAngles(step.left, step.right, encoders)
    const before = state ?? { ...startOdometry(), angles: { left: 0, right: 0 } }
    // Over one second, the twist is the step's own distance and turn.
    const moved = stepOdometry(before, turned, 1, geometry, { integration })

    window.distance += moved.twist.linear
    window.turn += moved.twist.angular
    const seconds = step.stamp - window.stamp
    const twist =
      seconds >= SPEED_WINDOW
        ? { linear: window.distance / seconds, angular: window.turn / seconds }
        : before.twist
    if (!(seconds >= 0 && seconds < SPEED_WINDOW)) window = { stamp: step.stamp, distance: 0, turn: 0 }

    const angles = { left: before.angles.left + turned.left, right: before.angles.right + turned.right }
    return (state = { ...moved, twist, angles, stamp: step.stamp })
  }
}
