import { IDENTITY, type Pose2 } from '../../math/se2'
import type { WheelAngles } from './counter'
import type { Integration, WheelGeometry } from './types'

/** Each wheel's travel strays by this many metres per √metre rolled: a small robot on a hard floor. */
export const TYPICAL_SLIP_SIGMA = 0.0007
/** Below this half turn the series for sin(h)/h is exact to rounding. */
const SMALL_ANGLE = 0.02

export interface OdometryOptions {
  integration?: Integration
  /** Metres per √metre. */
  slipSigma?: number
}

export interface OdometryState {
  /** Yaw is not wrapped. */
  pose: Pose2
  twist: { linear: number; angular: number }
  /** Of x, y and yaw; 3×3, row by row. */
  covariance: Float64Array
}

/** The axle's midpoint moves `distance` along its path while the robot turns by `turn`. */
export interface Arc {
  distance: number
  turn: number
}

export function arcOf(leftAngle: number, rightAngle: number, geometry: WheelGeometry): Arc {
  const left = leftAngle * geometry.leftRadius
  const right = rightAngle * geometry.rightRadius
  return { distance: (left + right) / 2, turn: (right - left) / geometry.baseline }
}

/** The wheel angles that drive an arc. */
export function anglesOf({ distance, turn }: Arc, geometry: WheelGeometry): WheelAngles {
  const lead = (turn * geometry.baseline) / 2
  return { left: (distance - lead) / geometry.leftRadius, right: (distance + lead) / geometry.rightRadius }
}

/** An arc's chord over its length: sin(h)/h at half the turn. */
export function chordRatio(half: number): number {
  const square = half * half
  return Math.abs(half) < SMALL_ANGLE ? 1 - square / 6 + (square * square) / 120 : Math.sin(half) / half
}

function chordRatioSlope(half: number): number {
  return Math.abs(half) < SMALL_ANGLE ? -half / 3 : (Math.cos(half) - chordRatio(half)) / half
}

/** Moves `pose` in place. */
export function advance(pose: Pose2, { distance, turn }: Arc, integration: Integration = 'exact'): void {
  const heading = integration === 'euler' ? pose.yaw : pose.yaw + turn / 2
  const chord = integration === 'exact' ? distance * chordRatio(turn / 2) : distance
  pose.x += chord * Math.cos(heading)
  pose.y += chord * Math.sin(heading)
  pose.yaw += turn
}

export function startOdometry(pose: Pose2 = IDENTITY): OdometryState {
  return { pose: { ...pose }, twist: { linear: 0, angular: 0 }, covariance: new Float64Array(9) }
}

/** The state after the wheels turned by `angles` in `seconds`. Where no time passed, the twist is kept. */
export function stepOdometry(
  state: OdometryState,
  angles: WheelAngles,
  seconds: number,
  geometry: WheelGeometry,
  { integration = 'exact', slipSigma = TYPICAL_SLIP_SIGMA }: OdometryOptions = {},
): OdometryState {
  const arc = arcOf(angles.left, angles.right, geometry)
  const pose = { ...state.pose }
  advance(pose, arc, integration)

  // P ← F P Fᵀ + G Q Gᵀ, where F = I + swing · (0, 0, 1) and G has a column per wheel.
  const swing = [state.pose.y - pose.y, pose.x - state.pose.x, 0]
  const lead = integration === 'euler' ? 0 : 0.5
  const cos = Math.cos(state.pose.yaw + lead * arc.turn)
  const sin = Math.sin(state.pose.yaw + lead * arc.turn)
  const ratio = integration === 'exact' ? chordRatio(arc.turn / 2) : 1
  const shrink = integration === 'exact' ? (arc.distance * chordRatioSlope(arc.turn / 2)) / 2 : 0
  const byWheel = (turnPerMetre: number): number[] => [
    (ratio * cos) / 2 + (lead * swing[0] + shrink * cos) * turnPerMetre,
    (ratio * sin) / 2 + (lead * swing[1] + shrink * sin) * turnPerMetre,
    turnPerMetre,
  ]
  const byLeft = byWheel(-1 / geometry.baseline)
  const byRight = byWheel(1 / geometry.baseline)
  const leftVariance = slipSigma ** 2 * Math.abs(angles.left * geometry.leftRadius)
  const rightVariance = slipSigma ** 2 * Math.abs(angles.right * geometry.rightRadius)
  const before = state.covariance
  const covariance = new Float64Array(9)
  for (let i = 0; i < 3; i++) {
    for (let j = i; j < 3; j++) {
      covariance[3 * i + j] = covariance[3 * j + i] =
        before[3 * i + j] +
        swing[i] * before[6 + j] +
        swing[j] * before[6 + i] +
        swing[i] * swing[j] * before[8] +
        byLeft[i] * byLeft[j] * leftVariance +
        byRight[i] * byRight[j] * rightVariance
    }
  }
  const twist = seconds > 0 ? { linear: arc.distance / seconds, angular: arc.turn / seconds } : state.twist
  return { pose, twist, covariance }
}
