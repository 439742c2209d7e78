import { LONGEST_GAP } from './clock'
import type { ResolvedFilter } from './config'
import { type Correction, Ekf, type Outcome } from './ekf'
import type { Estimate } from './estimate'
import { inOrder, type Measurement } from './measurement'

/** What one tick gives the filters to do. */
export interface Step {
  /** The time of its output. */
  stamp: number
  /** False where that time has been given already. */
  publish: boolean
  /** Where the clock has jumped, the time from which it goes on. */
  restart: number | null
  /** In time order. */
  local: Measurement[]
  global: Measurement[]
}

export interface Observers {
  /** Both are called once for a measurement, however often it is replayed. */
  onOutcome?(measurement: Measurement, outcome: Outcome): void
  onCorrection?(report: Correction): void
}

export interface Runner<Result> {
  run(step: Step): void
  estimate(stamp: number): Result
}

export function createLocalRunner(filter: ResolvedFilter, observers: Observers): Runner<Estimate> {
  const ekf = new Ekf(filter, 'local')
  const { onOutcome, onCorrection } = observers
  return {
    run({ restart, local, stamp }) {
      if (restart !== null) ekf.setTime(restart)
      for (let i = 0; i < local.length; i++) {
        const outcome = ekf.fuse(local[i], onCorrection)
        onOutcome?.(local[i], outcome)
      }
      if (stamp > ekf.time) ekf.predict(stamp)
    },
    estimate: () => ekf.estimate(),
  }
}

/** About one period's measurements in time order, and the filter as it was before them. */
interface Span {
  snapshot: Float64Array
  measurements: Measurement[]
}

/** Its state depends on the measurements alone, not on ticks or arrival, so a replay is exact. */
export function createGlobalRunner(filter: ResolvedFilter, observers: Observers): Runner<Estimate | null> {
  const ekf = new Ekf(filter, 'global')
  const ahead = new Ekf(filter, 'global')
  const { onOutcome, onCorrection } = observers
  const spare: Float64Array[] = []
  let spans: Span[] = []
  /** Measurements before this stamp can no longer be put in their place. */
  let horizon = -Infinity
  let located = false

  function fuseNew(measurement: Measurement): void {
    const outcome = ekf.fuse(measurement, onCorrection)
    located ||= outcome === 'used' && measurement.source >= filter.odom_sources.length
    onOutcome?.(measurement, outcome)
  }

  function append(measurement: Measurement): void {
    const last = spans.at(-1)
    if (last && measurement.stamp < last.measurements[0].stamp + 1 / filter.frequency)
      last.measurements.push(measurement)
    else {
      const snapshot = spare.pop() ?? new Float64Array(ekf.memory.length)
      snapshot.set(ekf.memory)
      spans.push({ snapshot, measurements: [measurement] })
    }
  }

  /** Goes back to before the first of `arrived`, and fuses them among everything since. */
  function replay(arrived: Measurement[]): void {
    let first = spans.length - 1
    while (first > 0 && inOrder(arrived[0], spans[first].measurements[0]) < 0) first--
    const undone = spans.splice(first)
    ekf.memory.set(undone[0].snapshot)
    for (const { snapshot } of undone) spare.push(snapshot)
    let next = 0
    for (const { measurements } of undone)
      for (const old of measurements) {
        for (; next < arrived.length && inOrder(arrived[next], old) < 0; next++) take(arrived[next])
        append(old)
        ekf.fuse(old)
      }
    for (; next < arrived.length; next++) take(arrived[next])
  }

  function take(measurement: Measurement): void {
    append(measurement)
    fuseNew(measurement)
  }

  return {
    run({ stamp, restart, global }) {
      if (horizon === -Infinity && !Number.isNaN(stamp)) horizon = stamp - LONGEST_GAP
      if (restart !== null) {
        ekf.setTime(restart)
        spans = []
        horizon = restart
      }
      let late = 0
      for (; late < global.length && global[late].stamp < horizon; late++)
        onOutcome?.(global[late], 'tooLate')
      const arrived = late > 0 ? global.slice(late) : global
      const newest = spans.at(-1)?.measurements.at(-1)
      if (newest && arrived.length > 0 && inOrder(arrived[0], newest) < 0) replay(arrived)
      else arrived.forEach(take)
      while (spans.length > filter.global.history) {
        spare.push((spans.shift() as Span).snapshot)
        horizon = spans[0].measurements[0].stamp
      }
    },
    estimate(stamp) {
      if (!located) return null
      ahead.memory.set(ekf.memory)
      ahead.predict(stamp)
      return ahead.estimate()
    },
  }
}
