import { mean, median } from '../../math/statistics'
import { explainCrossing, type Speeds } from './crossing'
import { edgeErrors, errorsAtRest, isCutShort, isMistimed, isSpike, LEAST_TEAR } from './torn'
import type { Pair, Reading } from './types'
import { SLACK, Wrap } from './wrap'

export interface TrackerListener {
  counts(reading: Reading, total: Pair): void
  fault(kind: 'torn' | 'restart'): void
}

/** Readings that a surprising one waits for. */
const LOOKAHEAD = 5
/** Steps that the speed is known from. */
const MEMORY = 12
/** A pause is a silence when it is this many periods, and this many seconds. */
const GAP = { periods: 3, seconds: 0.08 }
/** Counts off course up to which one wheel is believed, in the first and in the last of a row of readings. */
const GROSS = { first: 400, last: 30_000 }
const TEAR_REACH = 512

const both = (value: (side: number) => number): Pair => [value(0), value(1)]

/**
 * Turns readings of two cumulative counters into travel since the first. A reading on course passes
 * at once. Any other waits for the next few, which show a torn count, a restart, a wrap or real motion.
 */
export class CountTracker {
  private readonly wrap: Wrap
  private readonly held: Reading[] = []
  /** Speeds are in counts per period. */
  private readonly recent: { speed: Pair; period: number }[] = []
  private last: Reading | null = null
  private afterGap = false
  private total: Pair = [0, 0]

  constructor(
    modulus: number | null,
    private readonly listener: TrackerListener,
  ) {
    this.wrap = new Wrap(modulus)
  }

  push(reading: Reading): void {
    if (reading.maybeCut && this.last) return
    this.held.push(reading)
    this.release(LOOKAHEAD)
  }

  /** Decides on all that is held, when no more readings are to be expected soon. */
  settle(): void {
    this.release(0)
  }

  private release(lookahead: number): void {
    while (this.held.length) {
      const [reading] = this.held
      const steps = this.last && this.stepsOnCourse(this.last, reading)
      if (!steps && this.held.length <= lookahead) return
      this.held.shift()
      if (steps) this.accept(reading, steps)
      else if (this.last) this.judge(this.last, reading)
      else this.begin(reading)
    }
  }

  private get speed(): Pair {
    return this.recent.at(-1)?.speed ?? [0, 0]
  }

  /** The time between two readings: in periods by the clock, and as best known. */
  private span(from: Reading, to: Reading): { periods: number; clocked: number; gap: boolean } {
    const [seconds, frames] = [to.stamp - from.stamp, to.index - from.index]
    const clocked = this.recent.length ? seconds / mean(this.recent.map(({ period }) => period)) : frames
    const gap = seconds > GAP.seconds && clocked > GAP.periods
    return { periods: gap ? clocked : frames, clocked, gap }
  }

  /** `leeway` lets a torn count lie across a wrap. */
  private steps(from: Reading, to: Reading, speed = this.speed, leeway = 0): Pair {
    const { periods } = this.span(from, to)
    return both((side) => {
      const likely = speed[side] * periods
      const expected = {
        likely,
        low: Math.min(0, 2 * likely) - leeway,
        high: Math.max(0, 2 * likely) + leeway,
      }
      return this.wrap.fittingStep(from.counts[side], to.counts[side], expected)
    })
  }

  private stepsOnCourse(last: Reading, reading: Reading): Pair | null {
    const { periods } = this.span(last, reading)
    const steps = both((side) => this.wrap.step(last.counts[side], reading.counts[side]))
    const surprise = Math.max(...both((side) => Math.abs(steps[side] - this.speed[side] * periods)))
    if (surprise <= SLACK) return steps
    const nearZero = reading.counts.every((count) => Math.abs(this.wrap.step(0, count)) < 2 * LEAST_TEAR)
    return surprise < LEAST_TEAR && !nearZero ? steps : null
  }

  /** The speeds from a reading through those that are held, as far as the next silence. */
  private speedsAhead(reading: Reading): Pair[] {
    const speeds: Pair[] = []
    let from = reading
    for (const to of this.held.slice(0, LOOKAHEAD)) {
      const { periods, gap } = this.span(from, to)
      if (gap) break
      speeds.push(this.steps(from, to).map((step) => step / periods) as Pair)
      from = to
    }
    return speeds
  }

  /** How far a reading is off the course of those after it; zero unless two of them agree on that. */
  private errorsLookingBack(reading: Reading, gross: number): Pair {
    const later = this.speedsAhead(reading).slice(1)
    if (later.length < 2) return [0, 0]
    const { speed, jitter } = course(later)
    const [first, second] = this.held.slice(0, 2).map((next) => {
      const expected = both((side) => speed[side] * (next.index - reading.index))
      return edgeErrors(this.steps(reading, next, speed, TEAR_REACH), expected, jitter, gross)
    })
    return both((side) => (first[side] * second[side] > 0 ? -first[side] : 0))
  }

  private errorsLookingAhead(last: Reading, reading: Reading): Pair {
    const { periods, gap } = this.span(last, reading)
    // A count that falls to zero beside one that is there already is a restart.
    if (!this.recent.length || reading.counts.every((count) => count === 0)) return [0, 0]
    if (gap || this.recent.length < 2) {
      const lastAtRest = !this.held.length && !this.speed.some(Boolean)
      return lastAtRest ? errorsAtRest(this.steps(last, reading, [0, 0], TEAR_REACH)) : [0, 0]
    }
    const { speed, jitter } = course(this.recent.slice(-LOOKAHEAD).map((step) => step.speed))
    const steps = this.steps(last, reading, speed, TEAR_REACH)
    const expected = both((side) => speed[side] * periods)
    const cut = isCutShort(reading.counts[1], last.counts[1] + expected[1])
    return edgeErrors(steps, expected, jitter, cut ? 0 : GROSS.last)
  }

  private mended(reading: Reading, errors: Pair): Reading {
    if (!errors.some(Boolean)) return reading
    this.listener.fault('torn')
    return { ...reading, counts: both((side) => reading.counts[side] - errors[side]) }
  }

  private begin(reading: Reading): void {
    // Counters begin at zero, so that reading needs no witness.
    if (reading.counts.every((count) => count === 0)) return this.accept(reading, [0, 0])
    const ahead = this.speedsAhead(reading)
    if (reading.maybeCut && ahead.length) {
      const { speed, jitter } = course(ahead.length > 1 ? ahead.slice(1) : [[0, 0]])
      if (ahead[0].some((step, side) => Math.abs(step - speed[side]) > 3 + 2 * jitter)) return
    }
    this.accept(this.mended(reading, this.errorsLookingBack(reading, GROSS.first)), [0, 0])
  }

  /** Whether the counts return to their course at the next reading, or at the one after. */
  private isTransient(last: Reading, reading: Reading, ahead: Pair[]): boolean {
    const into = this.steps(last, reading, this.speed, TEAR_REACH)
    const { periods } = this.span(last, reading)
    const usual = this.recent.length || !ahead.length ? this.speed : course(ahead).speed
    const expected = both((side) => usual[side] * periods)
    if (isMistimed(into, expected)) return false
    return this.held.slice(0, Math.min(2, ahead.length)).some((next, skipped) => {
      const out = this.steps(reading, next, this.speed, TEAR_REACH)
      const later = ahead.slice(skipped + 1)
      const speeds = later.length ? [this.speed, course(later).speed] : [this.speed]
      return speeds.some((speed) =>
        [0, 1].some((side) => {
          const expectedOut = speed[side] * (next.index - reading.index)
          return isSpike(into[side], out[side], speed[side] * periods, expectedOut)
        }),
      )
    })
  }

  private judge(last: Reading, raw: Reading): void {
    const rawAhead = this.speedsAhead(raw)
    if (this.isTransient(last, raw, rawAhead)) return this.listener.fault('torn')
    const confirmed = rawAhead[0]?.every((speed, side) => Math.abs(speed - this.speed[side]) < LEAST_TEAR)
    let errors: Pair = confirmed ? [0, 0] : this.errorsLookingAhead(last, raw)
    if (!errors.some(Boolean))
      errors = this.errorsLookingBack(raw, this.span(last, raw).gap ? GROSS.first : Infinity)
    const reading = this.mended(raw, errors)

    const ahead = this.speedsAhead(reading)
    const speedsOf = (side: number): Speeds => {
      const before = this.recent.map(({ speed }) => speed[side])
      const after = ahead.map((speed) => speed[side])
      return {
        before: mean(before.length ? before : [0, ...after].slice(-1)),
        after: after.length ? median(after) : this.speed[side],
        nearby: [...before, ...withoutOutliers(after)],
      }
    }
    const { periods, clocked, gap } = this.span(last, reading)
    const { steps, restarted } = explainCrossing(this.wrap, {
      from: last.counts,
      to: reading.counts,
      speeds: [speedsOf(0), speedsOf(1)],
      periods: Math.max(periods, clocked),
      gap,
    })
    if (restarted) this.listener.fault('restart')
    this.accept(reading, steps, restarted)
  }

  private accept(reading: Reading, steps: Pair, restarted = false): void {
    const { last, wrap } = this
    if (last && !restarted) {
      // Two silences in a row are a slower rate.
      const { gap } = this.span(last, reading)
      if (gap && this.afterGap) this.recent.length = 0
      this.afterGap = gap
      const { periods } = this.span(last, reading)
      const period = (reading.stamp - last.stamp) / periods
      this.recent.push({ speed: both((side) => steps[side] / periods), period })
      if (this.recent.length > MEMORY) this.recent.shift()
      steps.forEach((step, side) => wrap.learn(last.counts[side], reading.counts[side], step))
    }
    for (const count of reading.counts) wrap.saw(count)
    this.last = reading
    this.total = both((side) => this.total[side] + steps[side])
    this.listener.counts(reading, this.total)
  }
}

/** The usual speed of each wheel, and the usual departure from it. */
function course(speeds: Pair[]): { speed: Pair; jitter: number } {
  const speed = both((side) => median(speeds.map((pair) => pair[side])))
  const spread = both((side) => median(speeds.map((pair) => Math.abs(pair[side] - speed[side]))))
  return { speed, jitter: 2 * Math.max(...spread) }
}

/** Held readings are not judged yet: leaves out the steps to and from a torn one, which go both ways. */
function withoutOutliers(speeds: number[]): number[] {
  const opposed = (a: number, b = 0): boolean => a * b < 0 && Math.abs(a - b) > 2 * LEAST_TEAR
  const kept = speeds.filter((speed, k) => !opposed(speed, speeds[k - 1]) && !opposed(speed, speeds[k + 1]))
  return kept.length ? kept : speeds
}
