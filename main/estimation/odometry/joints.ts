import type { CountsMessage, JointsMessage } from '../../messages'
import { radiansPerCount } from './counter'
import type { Encoders } from './types'

export interface JointNames {
  left: string | null
  right: string | null
}

/** Counts since the previous reading, with the robot's own sides and signs. */
export interface CountStep {
  left: number
  right: number
  stamp: number
}

const SIDES = { left: /left|(^|[_/-])[fr]?l([_/-]|$)/i, right: /right|(^|[_/-])[fr]?r([_/-]|$)/i }
const NOT_DRIVEN = /caster|castor|steer|suspension|drop|finger|gripper|arm|hip|knee|leg/i

/** The indices of each side's wheel joints; a skid-steer robot has several. Null where a side has none. */
export function findWheelJoints(
  names: string[],
  wanted: JointNames,
): { left: number[]; right: number[] } | null {
  const [left, right] = (['left', 'right'] as const).map((side) => {
    const where = (test: (name: string) => boolean): number[] =>
      names.flatMap((name, i) => (test(name) ? [i] : []))
    if (wanted[side]) return where((name) => name === wanted[side])
    const ofSide = where((name) => SIDES[side].test(name) && !NOT_DRIVEN.test(name))
    const wheels = ofSide.filter((index) => /wheel/i.test(names[index]))
    return wheels.length > 0 ? wheels : ofSide
  })
  return left.length > 0 && right.length > 0 ? { left, right } : null
}

/** Turns successive readings into steps. The first gives a step of zero; one without wheels gives null. */
export function createWheelReader(
  encoders: Encoders,
  wanted: JointNames,
): (message: CountsMessage | JointsMessage) => CountStep | null {
  const scale = radiansPerCount(encoders)
  let previous: { values: number[]; stamp: number } | null = null
  let layout = { key: '', joints: findWheelJoints([], wanted) }

  function advance(
    values: number[],
    stamp: number,
    step: (from: number, to: number, seconds: number) => number,
  ): number[] | null {
    if (!values.every(Number.isFinite)) return null
    const last = previous?.values.length === values.length ? previous : null
    previous = { values, stamp }
    return values.map((value, index) => (last ? step(last.values[index], value, stamp - last.stamp) : 0))
  }

  return (message) => {
    const stamp = message.stamp || message.received
    if (message.type === 'counts') {
      const steps = advance([message.left, message.right], stamp, (from, to) => to - from)
      return steps && { left: steps[0], right: steps[1], stamp }
    }
    const key = message.names.join('\n')
    if (key !== layout.key) layout = { key, joints: findWheelJoints(message.names, wanted) }
    if (!layout.joints) return null
    const { left, right } = layout.joints
    const hasPositions = message.positions.length > 0
    const values = [...left, ...right].map(
      (index) => (hasPositions ? message.positions : message.velocities)[index],
    )
    const steps = advance(
      values,
      stamp,
      hasPositions ? angleStep : (from, to, seconds) => ((from + to) / 2) * seconds,
    )
    if (!steps) return null
    const counts = (side: number[]): number => side.reduce((sum, step) => sum + step) / side.length / scale
    return { left: counts(steps.slice(0, left.length)), right: counts(steps.slice(left.length)), stamp }
  }
}

/** Some drivers keep a joint's angle within one turn. A step of over half a turn inside that range is a wrap. */
function angleStep(from: number, to: number): number {
  const step = to - from
  const inOneTurn = Math.max(Math.abs(from), Math.abs(to)) <= 2 * Math.PI + 1e-6
  return inOneTurn && Math.abs(step) > 1.5 * Math.PI ? step - Math.sign(step) * 2 * Math.PI : step
}
