import { emptyTally, figure, note, spanOf, times } from '../family'
import { Trail } from '../trail'
import type { Finding } from '../types'

/** A leap is over half a turn, faster in rad/s than a wheel turns, and this many times any ordinary step. */
const LEAP = { angle: Math.PI, rate: 60, factor: 8 }
/** Seconds: stamps that are bunched do not make a step fast. */
const SHORTEST_INTERVAL = 0.02

export interface WrapWatcher {
  /** Radians since the last reading. False for a step that the wheels did not make. */
  accepts(steps: [left: number, right: number], seconds: number, time: number): boolean
  findings(topic: string): Finding[]
}

export function watchWraps(radiansPerCount: number): WrapWatcher {
  const leaps = emptyTally()
  const sizes = new Trail()
  const previous = [0, 0]
  let [ordinary, largest, side] = [0, 0, 0]
  return {
    accepts(steps, seconds, time) {
      let sound = true
      steps.forEach((step, i) => {
        if (step === 0) return
        const size = Math.abs(step)
        // Two like steps in a row are travel, in whatever unit the driver counts.
        const continues = step / previous[i] > 1 / 3 && step / previous[i] < 3
        previous[i] = step
        if (continues) ordinary = Math.max(ordinary, size)
        const fastest = LEAP.rate * Math.max(seconds, SHORTEST_INTERVAL)
        if (size <= Math.max(LEAP.angle, fastest, LEAP.factor * ordinary)) return
        sound = false
        note(leaps, time)
        if (size > largest) [largest, side] = [size, i]
      })
      sizes.add(time, Math.max(Math.abs(steps[0]), Math.abs(steps[1])))
      return sound
    },
    findings(topic) {
      if (largest <= LEAP.factor * ordinary) return []
      const bits = Math.log2(largest / radiansPerCount)
      const modulus = Math.abs(bits - Math.round(bits)) < 0.02 ? 2 ** Math.round(bits) : null
      const cause = modulus
        ? `That is ${modulus} counts: a ${Math.round(bits)}-bit counter wraps.`
        : 'Its counter wraps, or was reset.'
      return [
        {
          code: 'counter-wrap',
          severity: 'error',
          subject: topic,
          message: `The wheels on ${topic} leap ${times(leaps.count)}, the ${side ? 'right' : 'left'} one by ${figure(largest)} rad between two readings. ${cause}`,
          fix: 'In the driver, take each difference of the counter modulo its range before adding it up. For encoders on a serial port, set encoders.modulus in the profile.',
          ...spanOf(leaps),
          plot: sizes.plot('Step between readings', 'rad'),
          concerns: ['wheels', 'filter', 'map'],
        },
      ]
    },
  }
}
