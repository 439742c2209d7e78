import type { Pair } from './types'
import { type Expected, miss, SLACK, type Wrap } from './wrap'

/** One wheel's speeds around a surprising reading, in counts per period of the readings. */
export interface Speeds {
  before: number
  after: number
  /** Every speed seen shortly before and after. */
  nearby: number[]
}

export interface Crossing {
  from: Pair
  to: Pair
  speeds: [Speeds, Speeds]
  periods: number
  /** The readings are on either side of a silence. */
  gap: boolean
}

/** How much better a restart must explain both counts than travel does. A silence makes it likelier. */
const RESTART_ODDS = { plain: 8, gap: 2 }
/** Periods for which a device can count between its start and its first reading, without a silence. */
const FIRST_PERIODS = 2
/** Counts that a first reading may lie beyond that. */
const FIRST_JUMP = 1000
/** The share by which travel at a steady speed may miss its prediction across a silence. */
const STEADY = 0.15

function expectation({ before, after, nearby }: Speeds, periods: number): Expected {
  return {
    likely: ((before + after) / 2) * periods,
    low: 1.5 * periods * Math.min(0, ...nearby),
    high: 1.5 * periods * Math.max(0, ...nearby),
  }
}

function travel(wrap: Wrap, crossing: Crossing, side: number, anyRound: boolean): number {
  const [from, to, speeds] = [crossing.from[side], crossing.to[side], crossing.speeds[side]]
  const expected = expectation(speeds, crossing.periods)
  if (!crossing.gap) return wrap.fittingStep(from, to, expected, anyRound)

  // Across a silence nearly anything is possible, so only a steady speed can speak for a wrap.
  const step = wrap.step(from, to)
  if (miss(step, expectation(speeds, FIRST_PERIODS)) <= SLACK) return step
  const { likely } = expected
  const margin = STEADY * Math.abs(likely)
  const steady = { likely, low: likely - margin, high: likely + margin }
  if (wrap.modulus === null) return wrap.fittingStep(from, to, anyRound ? expected : steady)
  const turned = step + wrap.modulus * Math.round((likely - step) / wrap.modulus)
  const backwards = step * speeds.before < 0 && step * speeds.after < 0
  return miss(turned, steady) <= SLACK || (anyRound && backwards) ? turned : step
}

/** Decides between travel, perhaps round the modulus, and a board that began again from zero. */
export function explainCrossing(wrap: Wrap, crossing: Crossing): { steps: Pair; restarted: boolean } {
  const { to, speeds, periods, gap } = crossing
  const expected = speeds.map((wheel) => expectation(wheel, periods))
  const brief = speeds.map((wheel) => expectation(wheel, FIRST_PERIODS))
  const steps = to.map((_, side) => travel(wrap, crossing, side, false))
  const fromZero = to.map((value, side) => wrap.fittingStep(0, value, expected[side])) as Pair
  const worst = (values: number[], ranges: Expected[]): number =>
    Math.max(...values.map((value, side) => miss(value, ranges[side])))

  const restartMiss = worst(fromZero, expected)
  // A restart takes both counters, so one that plainly went on rules it out.
  const wentOn = expected.some(
    (range, side) => miss(steps[side], range) <= SLACK && miss(fromZero[side], range) > SLACK,
  )
  const nearZero = gap || restartMiss < FIRST_JUMP
  let restarted =
    nearZero && !wentOn && worst(steps, expected) > SLACK + restartMiss * RESTART_ODDS[gap ? 'gap' : 'plain']
  if (gap && !restarted) {
    // Both counters at zero just as a silence ends is no chance, unless they were heading there.
    const offCourse = steps.some((step, side) => {
      const { likely } = expected[side]
      return Math.abs(step - likely) > SLACK + (STEADY / 3) * Math.abs(likely)
    })
    restarted = worst(fromZero, brief) <= SLACK && worst(steps, brief) > SLACK && offCourse
  }
  if (restarted) return { steps: fromZero, restarted }
  return { steps: to.map((_, side) => travel(wrap, crossing, side, true)) as Pair, restarted }
}
