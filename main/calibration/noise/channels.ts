import type { PreparedRun } from '../../estimation/fusion/batch'
import { AXES, type Axis, type ResolvedFilter } from '../../estimation/fusion/config'
import {
  LEAST_VARIANCE,
  type Measurement,
  type SourceList,
  UNKNOWN_VARIANCE,
} from '../../estimation/fusion/measurement'
import { wrapAngle } from '../../math/se2'
import { median } from '../../math/statistics'
import { type Series, whiteSigma } from './series'

/** What one source says about one state. */
export interface Channel extends Series {
  key: number
  list: SourceList
  index: number
  axis: Axis
  /** The source's own axis, whose sigma applies, and how much of it lies along the state. */
  sensorAxis: Axis
  weight: number
  /** The sigma of these values over the source's: not 1 where a pose enters as a speed. */
  noiseScale: number
  /** The source's sigma in use: the setting, or the messages' median. */
  sigma: number
  measurements: Measurement[]
}

const ANGLES: Axis[] = ['roll', 'pitch', 'yaw']
const SPIKE_SIGMAS = 8

export function channelKey(list: SourceList, index: number, sensorAxis: number, axis: number): number {
  return ((2 * index + Number(list === 'map_sources')) * AXES.length + sensorAxis) * AXES.length + axis
}

export function channelsOf({ sources }: PreparedRun, filter: ResolvedFilter): Channel[] {
  return sources.flatMap(({ list, index, measurements }) => {
    const { sigma } = filter[list][index]
    const channels = new Map<number, Channel & { variances: number[] }>()
    for (const measurement of measurements) {
      const { layout, values, variances, stamp, sigmaScale } = measurement
      layout.axes.forEach((state, row) => {
        const own = layout.sourceAxes[row]
        const [axis, sensorAxis] = [AXES[state], AXES[own]]
        const variance = variances[own - layout.first]
        if (variance >= UNKNOWN_VARIANCE && !sigma[sensorAxis]) return
        const key = channelKey(list, index, own, state)
        const weight = Math.abs(layout.weights[row][own - layout.first])
        // prettier-ignore
        const channel = channels.get(key) ?? {
          key, list, index, axis, sensorAxis, weight, noiseScale: NaN, sigma: NaN,
          t: [], values: [], measurements: [], variances: [],
        }
        channels.set(key, channel)
        const last = channel.values.at(-1) ?? 0
        channel.t.push(stamp)
        channel.values.push(ANGLES.includes(axis) ? last + wrapAngle(values[row] - last) : values[row])
        channel.measurements.push(measurement)
        channel.variances.push(Math.max(variance, LEAST_VARIANCE) / sigmaScale)
      })
    }
    return [...channels.values()].map(({ variances, ...channel }) => ({
      ...channel,
      noiseScale: Math.sqrt(median(channel.measurements.map(({ sigmaScale }) => sigmaScale))),
      sigma: sigma[channel.sensorAxis] ?? Math.sqrt(median(variances)),
    }))
  })
}

/** A tilted mount spreads one of a sensor's axes over several states; this keeps the main one. */
export function onePerSigma(channels: Channel[]): Channel[] {
  const byWeight = [...channels].sort((a, b) => b.weight - a.weight)
  const mainOf = ({ list, index, sensorAxis }: Channel): Channel | undefined =>
    byWeight.find((other) => other.list === list && other.index === index && other.sensorAxis === sensorAxis)
  return channels.filter((channel) => mainOf(channel) === channel)
}

/** Readings that leap away and straight back, much further than their neighbours differ. */
function spikesOf({ values, measurements }: Channel): Measurement[] {
  const noise = whiteSigma(values)
  return measurements.filter((_, i) => {
    if (i < 2 || i + 2 >= values.length || noise === 0) return false
    const others = [values[i - 2], values[i - 1], values[i + 1], values[i + 2]].sort((a, b) => a - b)
    const distance = Math.abs(values[i] - (others[1] + others[2]) / 2)
    return distance > SPIKE_SIGMAS * Math.max(noise, others[2] - others[1], (others[3] - others[0]) / 4)
  })
}

/** A spike throws the filter off for many readings, which no robust cost could then tell from noise. */
export function withoutSpikes(
  prepared: PreparedRun,
  filter: ResolvedFilter,
): { prepared: PreparedRun; spikes: number } {
  const spikes = new Set(channelsOf(prepared, filter).flatMap(spikesOf))
  const sound = (measurements: Measurement[]): Measurement[] => measurements.filter((one) => !spikes.has(one))
  const sources = prepared.sources.map((source) => ({ ...source, measurements: sound(source.measurements) }))
  const steps = prepared.steps.map((step) => ({
    ...step,
    local: sound(step.local),
    global: sound(step.global),
  }))
  return { prepared: { ...prepared, sources, steps }, spikes: spikes.size }
}
