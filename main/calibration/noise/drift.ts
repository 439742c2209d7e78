import type { Axis, ResolvedFilter } from '../../estimation/fusion/config'
import type { Channel } from './channels'
import { type Knob, processKnob, type Settings, withValues } from './knobs'
import { type Drift, driftOf, type Pair, pairUp } from './reference'
import { type FilterData, trackOf } from './run'

// What innovations cannot show, and a reference can.

/** How many times noisier than its rival a distrusted source is made. Either leaves it almost no weight. */
const DISTRUST = [4, 16]
const CLEAR_GAIN = 0.5

function pairsOf(data: FilterData, filter: ResolvedFilter): Pair[] {
  return data.reference ? pairUp(trackOf(data.prepared, filter, 'local'), data.reference) : []
}

export function driftWith(data: FilterData, filter: ResolvedFilter): Drift | null {
  return driftOf(pairsOf(data, filter))
}

function driftByHalves(data: FilterData, filter: ResolvedFilter): number[] {
  const pairs = pairsOf(data, filter)
  const middle = Math.floor(pairs.length / 2)
  return [pairs.slice(0, middle), pairs.slice(middle)].map((half) => driftOf(half)?.position ?? NaN)
}

/**
 * Of two sources of one speed, likelihood trusts the quieter, even if it is the biased one. This raises such a
 * source's sigma where that halves the drift in each half of the recording.
 */
export function distrustBiased(data: FilterData, filter: ResolvedFilter, sigmas: Settings): Settings {
  const raised: Settings = new Map()
  const entries = [...sigmas].flatMap(([knob, sigma]) => {
    const channel = knob.owner as Channel
    const counts = knob.kind === 'sigma' && channel.list === 'odom_sources'
    return counts
      ? [{ knob, sigma, channel, density: (sigma * channel.noiseScale) / Math.sqrt(channel.t.length) }]
      : []
  })
  for (const axis of ['vyaw', 'vx']) {
    const [trusted, rival] = entries
      .filter(({ channel }) => channel.axis === axis)
      .sort((a, b) => a.density - b.density)
    if (!rival) continue
    let limits = driftByHalves(data, withValues(filter, raised)).map((drift) => CLEAR_GAIN * drift)
    for (const factor of DISTRUST) {
      const sigma = (factor * trusted.sigma * rival.density) / trusted.density
      const drifts = driftByHalves(data, withValues(filter, [...raised, [trusted.knob, sigma]]))
      if (!drifts.every((drift, half) => drift < limits[half])) continue
      raised.set(trusted.knob, sigma)
      limits = drifts.map((drift) => 0.8 * drift)
    }
  }
  return raised
}

/** Where no source measures the pose, its process noise only sets how fast its covariance grows: as fast as the error did. */
export function poseNoise(filter: ResolvedFilter, drift: Drift, taken: Knob[]): Settings {
  const position = drift.position ** 2 / 2 / drift.seconds
  const rates: [Axis, number][] = [
    ['x', position],
    ['y', position],
    ['yaw', drift.yaw ** 2 / drift.seconds],
  ]
  return new Map(
    rates
      .filter(
        ([axis, rate]) => rate > 0 && !taken.some((knob) => knob.owner === 'local' && knob.axis === axis),
      )
      .map(([axis, rate]) => [processKnob(filter, 'local', axis, null), rate]),
  )
}
