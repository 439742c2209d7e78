// Where the wheels do not tell how the robot moved.
import { type Pose2, wrapAngle } from '../../../math/se2'
import { median } from '../../../math/statistics'
import type { GyroMotion } from './gyro'

/** About a second of a drive: how the base moved according to each sensor. */
export interface MotionWindow {
  start: number
  end: number
  wheels: Pose2
  laser: Pose2 | null
  gyro: GyroMotion | null
}

export interface Disturbance {
  start: number
  end: number
  kind: keyof typeof REASONS
  reason: string
}

const REASONS = {
  carried:
    'The robot tilted or moved in a way that its wheels did not, as when it is carried or moved by hand.',
  stuck: 'The robot was stuck: its wheels turned, but it hardly moved.',
  slipping: 'The wheels slipped: the robot did not move as they did.',
}

/** Metres and radians, plus a share of the motion that leaves room for a geometry that is not calibrated. */
const TOLERANCE = { position: 0.025, yaw: 0.06, share: 0.25, tilt: 0.1 }
/** Metres that a radian counts for when motions are compared by size. */
const REACH = 0.25
/** A calm of fewer seconds between two disturbances is not trusted. */
const SHORTEST_CALM = 2.5

/** Spans in which the robot was stuck, slipping or carried. The windows come in the order of time. */
export function findDisturbances(windows: MotionWindow[]): Disturbance[] {
  const bias = gyroBias(windows)
  const spans: { start: number; end: number; kinds: Disturbance['kind'][] }[] = []
  for (const window of windows) {
    const kind = kindOf(window, bias)
    if (!kind) continue
    const last = spans.at(-1)
    if (last && window.start - last.end < SHORTEST_CALM) {
      last.end = window.end
      last.kinds.push(kind)
    } else spans.push({ start: window.start, end: window.end, kinds: [kind] })
  }
  return spans.map(({ start, end, kinds }) => {
    const share = (kind: string): number => kinds.filter((seen) => seen === kind).length / kinds.length
    const kind = share('carried') >= 0.25 ? 'carried' : share('stuck') >= 1 / 3 ? 'stuck' : 'slipping'
    return { start, end, kind, reason: REASONS[kind] }
  })
}

/** Radians per second. Null for a gyro that mostly contradicts the others, as one in degrees or upside down. */
function gyroBias(windows: MotionWindow[]): number | null {
  const seen = windows.flatMap(({ start, end, wheels, laser, gyro }) =>
    gyro ? [{ seconds: end - start, gyro: gyro.turn, other: (laser ?? wheels).yaw }] : [],
  )
  const turning = seen.filter(({ other }) => Math.abs(other) > TOLERANCE.yaw)
  if (Math.abs(median(turning.map(({ gyro, other }) => gyro / other)) - 1) > 0.4) return null
  const steady = seen.filter(({ other }) => Math.abs(other) <= TOLERANCE.yaw)
  return median(steady.map(({ seconds, gyro, other }) => (gyro - other) / seconds)) || 0
}

function kindOf(window: MotionWindow, bias: number | null): Disturbance['kind'] | null {
  const { start, end, wheels, laser, gyro } = window
  const trusted = gyro && bias !== null ? { ...gyro, turn: gyro.turn - bias * (end - start) } : null
  if (trusted && trusted.tilt > TOLERANCE.tilt) return 'carried'
  // Where the laser bears the wheels out, the gyro's turn is not asked: it may have dropped out.
  const seen = laser ?? (trusted && { ...wheels, yaw: trusted.turn })
  if (!seen) return null
  const size = ({ x, y, yaw }: Pose2): number => Math.hypot(x, y, REACH * yaw)
  const allowed = TOLERANCE.share * size(wheels)
  const agrees =
    Math.hypot(seen.x - wheels.x, seen.y - wheels.y) <= TOLERANCE.position + allowed &&
    Math.abs(wrapAngle(seen.yaw - wheels.yaw)) <= TOLERANCE.yaw + allowed / REACH
  if (agrees) return null
  if (size(seen) < 0.3 * size(wheels)) return 'stuck'
  return size(seen) > 1.5 * size(wheels) ? 'carried' : 'slipping'
}
