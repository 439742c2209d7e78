import type { WheelAngles } from '../../estimation/odometry/counter'
import { advance, anglesOf, arcOf } from '../../estimation/odometry/odometry'
import type { Random } from '../../math/random'
import { IDENTITY, type Pose2 } from '../../math/se2'
import { NOMINAL, type Truth } from './truth'
import { clearanceAt } from './world'

export const STEPS_PER_SECOND = 100
export const STEP = 1 / STEPS_PER_SECOND
export const BODY_RADIUS = 0.2
/** Seconds in which a motor's controller corrects its wheel. */
const MOTOR_LAG = 0.2

export interface Twist {
  linear: number
  angular: number
}

export const STILL: Readonly<Twist> = { linear: 0, angular: 0 }
export const TOP_SPEED: Readonly<Twist> = { linear: 0.9, angular: 1.5 }
export const TOP_ACCELERATION: Readonly<Twist> = { linear: 1, angular: 3 }

export interface Body {
  mapFromBase: Pose2
  wheels: WheelAngles
  /** How far slip has put each wheel ahead of where its motor wants it. */
  slack: WheelAngles
  /** What the motors do, by nominal geometry. */
  driven: Twist
  /** What the body did in the last step. */
  actual: Twist
  /** Forward. */
  acceleration: number
  /** From meeting a wall until it moves again. */
  blocked: boolean
}

export function bodyAtStart(wheels: WheelAngles = { left: 0, right: 0 }): Body {
  return {
    mapFromBase: IDENTITY,
    wheels,
    slack: { left: 0, right: 0 },
    driven: STILL,
    actual: STILL,
    acceleration: 0,
    blocked: false,
  }
}

export function isMoving({ driven }: Body): boolean {
  return driven.linear !== 0 || driven.angular !== 0
}

export function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value))
}

/** One step towards the wanted speeds. A wall stalls the wheels, but the round body can still turn. */
export function stepBody(body: Body, wanted: Twist, truth: Truth, slip: Random): Body {
  const approach = (axis: keyof Twist): number =>
    body.driven[axis] + clamp(wanted[axis] - body.driven[axis], TOP_ACCELERATION[axis] * STEP)
  const driven = { linear: approach('linear'), angular: approach('angular') }
  const { x, y, yaw } = body.mapFromBase
  const reach = driven.linear * STEP
  const ahead = clearanceAt(x + reach * Math.cos(yaw), y + reach * Math.sin(yaw))
  const hit = ahead < BODY_RADIUS && ahead < clearanceAt(x, y)
  if (hit) driven.linear = 0

  const turned = anglesOf({ distance: driven.linear * STEP, turn: driven.angular * STEP }, NOMINAL)
  // The body has mass, so slip first shows at the wheel, and reaches the body as the motor takes it back.
  const roll = (side: keyof WheelAngles, radius: number): { ground: number; slack: number } => {
    const slipped = slip.normal(truth.noise.slipSigma * Math.sqrt(Math.abs(turned[side]) / radius))
    const taken = turned[side] === 0 ? 0 : (body.slack[side] * STEP) / MOTOR_LAG
    return { ground: turned[side] - taken, slack: body.slack[side] + slipped - taken }
  }
  const [left, right] = [roll('left', truth.leftRadius), roll('right', truth.rightRadius)]
  const arc = arcOf(left.ground, right.ground, truth)
  const mapFromBase = { ...body.mapFromBase }
  advance(mapFromBase, arc)
  const scale = (truth.leftRadius + truth.rightRadius) / (NOMINAL.leftRadius + NOMINAL.rightRadius)
  return {
    mapFromBase,
    wheels: {
      left: body.wheels.left + turned.left + left.slack - body.slack.left,
      right: body.wheels.right + turned.right + right.slack - body.slack.right,
    },
    slack: { left: left.slack, right: right.slack },
    driven,
    actual: { linear: arc.distance / STEP, angular: arc.turn / STEP },
    acceleration: (scale * (driven.linear - body.driven.linear)) / STEP,
    blocked: hit || (body.blocked && driven.linear === 0 && driven.angular === 0),
  }
}
