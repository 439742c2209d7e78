import { inWords } from '../../estimation/tags/findings'
import type { Covariance, Message } from '../../messages'
import { type Context, severityFor } from './context'
import { emptyTally, entryOf, type Family, figure, note, spanOf, type Tally } from './family'
import { isCommand } from './robots'
import type { Finding } from './types'

/** The entries of each covariance that a robot on a floor depends on. */
const PLANAR = {
  pose: [0, 7, 35],
  twist: [0, 35],
  orientation: [8],
  'angular velocity': [8],
  acceleration: [0, 4],
}
type Quantity = keyof typeof PLANAR

/** Drivers switch an unused axis off with 1e6 or 1e12. Past 1e15, a sum loses every digit of the other term. */
const HUGE = { planar: 1e9, any: 1e15 }
/** A localiser may well start from zero. */
const ZERO_SHARE = 0.2
/** A simulator's truth is certain. */
const EXACT = /ground_?truth/i

interface Stated {
  count: number
  zero: Tally
  huge: Tally
  largest: number
  overflowsPlanar: boolean
}

type Quantities = Map<Quantity, Stated>

export function watchCovariances(context: Context): Family {
  const topics = new Map<string, Quantities>()
  const moving = new Set<string>()

  function take({ topic }: Message, quantity: Quantity, values: Covariance, time: number): void {
    if (values[0] === -1) return
    const stated = entryOf(
      entryOf(topics, topic, () => new Map()),
      quantity,
      () => ({ count: 0, zero: emptyTally(), huge: emptyTally(), largest: 0, overflowsPlanar: false }),
    )
    stated.count++
    let [largest, planar, zero] = [0, 0, false]
    for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]))
    for (const i of PLANAR[quantity]) {
      planar = Math.max(planar, values[i])
      zero ||= values[i] === 0
    }
    if (zero) note(stated.zero, time)
    if (largest < HUGE.any && planar < HUGE.planar) return
    note(stated.huge, time)
    stated.largest = Math.max(stated.largest, largest)
    stated.overflowsPlanar ||= !(planar < HUGE.any)
  }

  function zeros(topic: string, quantities: Quantities): Finding[] {
    // A log of bare poses has no place for a covariance.
    if (EXACT.test(topic) || context.topics.some(({ name, poseOnly }) => name === topic && poseOnly))
      return []
    const found = [...quantities].filter(
      ([quantity, { zero, count }]) =>
        zero.count > Math.max(2, ZERO_SHARE * count) &&
        // A receiver that gives only positions leaves the whole twist empty.
        (quantity !== 'twist' || moving.has(topic) || quantities.get('pose')?.zero.count),
    )
    if (found.length === 0) return []
    const { zero, count } = found[0][1]
    return [
      {
        code: 'covariance-zero',
        severity: 'warning',
        subject: topic,
        message: `${topic} gives a variance of zero for its ${inWords(found.map(([quantity]) => quantity))} in ${zero.count} of ${count} messages. A filter takes that as certainty.`,
        fix: 'Measure the noise on the Filter page or with "wheelwright tune", and set those variances in the driver.',
        ...spanOf(...found.map(([, stated]) => stated.zero)),
        concerns: ['filter'],
      },
    ]
  }

  function huge(topic: string, quantities: Quantities): Finding[] {
    const found = [...quantities].filter(([, { huge }]) => huge.count > 0)
    if (found.length === 0) return []
    const largest = Math.max(...found.map(([, stated]) => stated.largest))
    const effect =
      largest < HUGE.any
        ? 'A filter learns nothing from an axis with such a variance.'
        : 'That overflows a filter which fuses the axis.'
    return [
      {
        code: 'covariance-huge',
        severity: found.some(([, stated]) => stated.overflowsPlanar)
          ? severityFor(context, topic)
          : 'warning',
        subject: topic,
        message: `The covariance of the ${inWords(found.map(([quantity]) => quantity))} on ${topic} holds ${figure(largest)} in ${found[0][1].huge.count} of ${found[0][1].count} messages. ${effect}`,
        fix: "Set measured variances in the driver. To leave an axis out, switch it off in the filter's mask, not with a large variance.",
        ...spanOf(...found.map(([, stated]) => stated.huge)),
        concerns: ['filter'],
      },
    ]
  }

  return {
    push(message, time) {
      if (message.type === 'odometry') {
        take(message, 'pose', message.poseCovariance, time)
        take(message, 'twist', message.twistCovariance, time)
        if (message.linear[0] || message.angular[2]) moving.add(message.topic)
      } else if (message.type === 'imu') {
        take(message, 'orientation', message.orientationCovariance, time)
        take(message, 'angular velocity', message.angularCovariance, time)
        take(message, 'acceleration', message.accelerationCovariance, time)
      } else if (message.type === 'pose' && message.covariance && !isCommand(message.topic)) {
        take(message, 'pose', message.covariance, time)
      }
    },
    report({ findings }) {
      for (const [topic, quantities] of topics)
        findings.push(...zeros(topic, quantities), ...huge(topic, quantities))
    },
  }
}
