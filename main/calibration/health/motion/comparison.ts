import { median } from '../../../math/statistics'
import type { Odometer } from './odometers'
import type { Observed, Reference } from './references'
import { CLEAR, type Relation, relationOf, type Window } from './relation'
import { expectation, findSlips, type Slip } from './slips'

/** One odometer beside one reference. */
export interface Comparison {
  odometer: Odometer
  reference: Reference
  /** To be called whenever either has had a message. */
  advance(observed: Observed[]): void
  /** Whether the two ever covered the same time. */
  overlaps: boolean
  /** Whether a steady drift of the reference is ruled out: a gyro's bias shows only at rest. */
  unbiased: boolean
  /** The latest windows in which anything moved. */
  windows: Window[]
  judge(): { relation: Relation; slips: Slip[] }
  /** Drops the older half of the windows, and gives the slips that began in it. */
  retire(): Slip[]
}

/** Seconds by which two sensors' stamps may be apart. */
const PLAY = 0.15
const MOST_WAITING = 40
const RESTS_KEPT = 21

export function compare(odometer: Odometer, reference: Reference): Comparison {
  const waiting: Observed[] = []
  const restingRates: number[] = []
  let judged: ReturnType<Comparison['judge']> | null = null

  function take({ from, to, time, turn, forward }: Observed): void {
    const sums = odometer.trace.between(from, to)
    if (!sums) return
    comparison.overlaps = true
    const seconds = to - from
    const resting = Math.abs(sums[0]) < 0.002 && Math.abs(sums[1]) < 0.002
    if (resting && reference.kind === 'gyro' && restingRates.push(turn / seconds) > RESTS_KEPT)
      restingRates.shift()
    // A gyro's bias is small. More is a robot that is being turned by hand.
    const bias = median(restingRates.filter((rate) => Math.abs(rate) < 0.2)) || 0
    comparison.unbiased ||= resting
    const seen = {
      turn: turn - bias * seconds,
      forward: forward && (reference.oriented() ? forward : forward * (Math.sign(sums[0]) || 1)),
    }
    if (resting && Math.abs(seen.turn) < CLEAR.turn && Math.abs(forward ?? 0) < CLEAR.forward) return
    const shifted = [-PLAY, PLAY].map((shift) => odometer.trace.between(from + shift, to + shift) ?? sums)
    const play = (axis: number): number =>
      Math.max(...shifted.map((other) => Math.abs(other[axis] - sums[axis])))
    comparison.windows.push({
      start: Math.max(0, time - seconds),
      end: Math.max(time, seconds),
      wheels: { forward: sums[0], turn: sums[1] },
      play: { forward: play(0), turn: play(1) },
      seen,
    })
    judged = null
  }

  const comparison: Comparison = {
    odometer,
    reference,
    overlaps: false,
    unbiased: reference.kind === 'laser',
    windows: [],
    advance(observed) {
      waiting.push(...observed)
      while (
        waiting.length > MOST_WAITING ||
        (waiting.length > 0 && waiting[0].to + PLAY <= odometer.trace.end)
      )
        take(waiting.shift()!)
    },
    judge() {
      if (judged) return judged
      const relation = relationOf(comparison.windows)
      return (judged = {
        relation,
        slips: findSlips(comparison.windows, expectation(relation, odometer.scaled)),
      })
    },
    retire() {
      const { slips } = comparison.judge()
      comparison.windows.splice(0, comparison.windows.length >> 1)
      judged = null
      return slips.filter(({ start }) => start < comparison.windows[0].start)
    },
  }
  return comparison
}
