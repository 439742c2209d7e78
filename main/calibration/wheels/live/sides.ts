import { UserError } from '../../../errors'
import type { Encoders } from '../../../estimation/odometry/types'

type Counts = [left: number, right: number]
export type Sides = Pick<Encoders, 'swapped' | 'leftReversed' | 'rightReversed'>

/** Fewer counts than this are a nudge or jitter. */
const FEWEST_COUNTS = 4

/** Throws unless the counts look like a push straight ahead. */
export function checkPush(push: Counts): void {
  const [least, most] = push.map(Math.abs).sort((a, b) => a - b)
  if (most < FEWEST_COUNTS)
    throw new UserError('Neither counter moved. Push the robot further, with its wheels rolling.')
  if (least < most / 2) {
    throw new UserError(
      `One counter moved far less than the other (${push.map(Math.round).join(' and ')}). Push straight ahead; if it stays so, check that encoder's wiring.`,
    )
  }
}

/** From the counts of a push forward and of a turn to the left, in which the right wheel goes further. */
export function findSides(push: Counts, turn: Counts): Sides {
  checkPush(push)
  const [first, second] = turn.map((counts, index) => counts * Math.sign(push[index]))
  if (Math.abs(second - first) < Math.max(FEWEST_COUNTS, 0.2 * Math.abs(first + second))) {
    throw new UserError('The robot hardly turned. Turn it left on the spot, by about a quarter turn.')
  }
  const swapped = first > second
  return { swapped, leftReversed: push[swapped ? 1 : 0] < 0, rightReversed: push[swapped ? 0 : 1] < 0 }
}
