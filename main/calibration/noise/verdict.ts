import { degreesPerMinute } from './bias'
import { type Consistency, misfit } from './consistency'
import type { SourceAnalysis } from './types'

export interface Evidence {
  used: number
  rejected: number
  /** Of each axis that is not constant. */
  axes: (Consistency & { axis: string })[]
  constant: string[]
  /** Of the yaw rate at rest, in rad/s. */
  bias: number | null
}

type Verdict = SourceAnalysis['verdict']

function times(ratio: number): string {
  return `${Number(ratio.toPrecision(2)).toLocaleString('en-US')} times`
}

function ofNoise({ used, rejected, axes }: Evidence): Verdict {
  if (used + rejected === 0)
    return {
      level: 'poor',
      message: 'None of its messages reached the filter. Check its topic, frame and axes.',
    }
  if (rejected > 0.1 * (used + rejected)) {
    const message = `The gate rejects ${Math.round((100 * rejected) / (used + rejected))}% of its measurements. Raise its noise or widen the gate.`
    return { level: 'poor', message }
  }
  const [worst] = axes.filter(({ count }) => count).sort((a, b) => misfit(b) - misfit(a))
  if (!worst) return { level: 'fair', message: 'It has too few readings in motion to be judged.' }
  const { axis, meanNis, nisSpread, correlation } = worst
  if (meanNis > 2) {
    const message = `The filter is too sure of ${axis}: readings stray ${times(Math.sqrt(meanNis))} as far as it expects.`
    return { level: meanNis > 4 ? 'poor' : 'fair', message }
  }
  if (meanNis < 0.5) {
    const message = `The filter doubts ${axis} more than it needs to: it expects readings to stray ${times(Math.max(meanNis, 1e-12) ** -0.5)} as far as they do.`
    return { level: meanNis < 0.1 ? 'poor' : 'fair', message }
  }
  if (Math.abs(correlation) > 0.3) {
    const cause =
      correlation > 0
        ? 'its errors persist from one reading to the next: the filter lags, or the sensor is smoothed, late or biased'
        : 'the filter chases each reading'
    return { level: 'fair', message: `The noise of ${axis} has the right size, but ${cause}.` }
  }
  if (nisSpread > 2 * meanNis)
    return { level: 'fair', message: `The noise of ${axis} is right on average, but comes in bursts.` }
  return { level: 'good', message: 'Its readings stray as far as the filter expects, and at random.' }
}

export function sourceVerdict(evidence: Evidence): Verdict {
  const { level, message } = ofNoise(evidence)
  const { constant, bias } = evidence
  const sentences = [message]
  if (constant.length) sentences.push(`Not judged, since it never changes: ${constant.join(', ')}.`)
  if (bias !== null) {
    sentences.push(
      `At rest it turns by ${degreesPerMinute(bias)}° a minute. No noise value removes that: zero it in its driver, or switch on a gyro's bias removal.`,
    )
  }
  return { level, message: sentences.join(' ') }
}
