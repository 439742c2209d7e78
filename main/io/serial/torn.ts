// A count is torn when an interrupt carries into its next byte while it is being read, so it is wrong
// by a multiple of 256, for one reading. A digit that noise changed looks much the same.
import type { Pair } from './types'

const BYTE = 256
/** Periods by which a reading can be late. */
const LATEST = 4
/** The least error, in counts, that is told from a change of speed. */
export const LEAST_TEAR = 100

/** The multiple of 256 that an error is, to within `tolerance`; otherwise 0. */
function wholeBytes(error: number, tolerance: number): number {
  const whole = BYTE * Math.round(error / BYTE)
  return Math.abs(error - whole) <= tolerance ? whole : 0
}

/** Whether both steps are off by a like share of themselves, as when a reading is early or late. */
export function isMistimed(steps: Pair, expected: Pair): boolean {
  const [left, right] = steps.map((step, side) => step / expected[side] - 1)
  return Math.abs(left - right) < Math.abs(left + right) / 4 && left >= -1 && left < LATEST
}

/** Whether a count is the first digits of the expected one, as when a restart interrupts its line. */
export function isCutShort(count: number, expected: number): boolean {
  const lostDigits = String(Math.round(expected)).length - String(count).length
  return lostDigits > 0 && Math.abs(count - expected / 10 ** lostDigits) < 2
}

/** Whether a wheel's count leaves its course and returns. `into` and `out` are the steps around it. */
export function isSpike(into: number, out: number, expectedInto: number, expectedOut: number): boolean {
  const [away, back] = [into - expectedInto, expectedOut - out]
  if (Math.abs(away) < LEAST_TEAR || Math.abs(away - back) > Math.abs(away) / 3) return false
  const turnsRound = into * out < 0 && Math.min(Math.abs(into), Math.abs(out)) > LEAST_TEAR / 2
  return turnsRound || (wholeBytes(away, 32) !== 0 && wholeBytes(back, 32) !== 0)
}

/**
 * The error in each step to or from a reading that has neighbours on one side only. A real jump looks
 * the same, so the error must be whole bytes or `gross` while the other wheel is on course,
 * or exactly one byte on both.
 */
export function edgeErrors(steps: Pair, expected: Pair, jitter: number, gross: number): Pair {
  if (isMistimed(steps, expected)) return [0, 0]
  const errors = steps.map((step, side) => step - expected[side])
  const off = errors.map((error) => Math.abs(error) > Math.max(LEAST_TEAR, 2 * jitter))
  const bothByOne = errors.every((error) => Math.abs(wholeBytes(error, 3)) === BYTE)
  return errors.map((error, side) => {
    // A wheel that stands still has stopped or not yet started, whatever its speed was.
    if (!off[side] || (off[1 - side] && !bothByOne) || steps[side] === 0) return 0
    return (
      wholeBytes(error, Math.min(64, 3 + 2 * jitter)) || (Math.abs(error) > gross ? Math.round(error) : 0)
    )
  }) as Pair
}

/** Across a silence any travel is possible, but hardly exactly one byte by one wheel of a standing robot. */
export function errorsAtRest(steps: Pair): Pair {
  return steps.includes(0) && Math.abs(steps[0] + steps[1]) === BYTE ? steps : [0, 0]
}
