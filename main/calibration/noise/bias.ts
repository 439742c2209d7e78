import type { Axis, ResolvedFilter } from '../../estimation/fusion/config'
import type { FilterData } from './run'
import type { TunedValue } from './types'

const RATES: Axis[] = ['vroll', 'vpitch', 'vyaw']
/** A bias counts from this many standard errors, and from this many rad/s. */
const SIGMAS = 3
const LEAST_BIAS = 2e-4

export const degreesPerMinute = (rate: number): string => Math.abs((rate * 60 * 180) / Math.PI).toFixed(1)

/** The data as `filter` reads it: removing a bias changes the measurements themselves. */
export function dataFor(data: FilterData, filter: ResolvedFilter): FilterData {
  if (!biasChanges(data.filter, filter).length) return data
  return { ...data, filter, prepared: data.prepare(filter) }
}

/** The sources whose bias removal is switched, with 0 for off and 1 for on. */
export function biasChanges(before: ResolvedFilter, after: ResolvedFilter): TunedValue[] {
  return after.odom_sources.flatMap(({ topic, fuse, remove_gyro_bias: on }, index): TunedValue[] => {
    if (on === (before.odom_sources[index]?.remove_gyro_bias ?? on)) return []
    const axis = RATES.filter((rate) => fuse.includes(rate)).at(-1) ?? 'vyaw'
    return [
      { subject: topic, kind: 'remove_gyro_bias', axis, before: Number(!on), after: Number(on), kept: null },
    ]
  })
}

/** Switches bias removal on for each gyro that plainly turns at rest about an axis that is fused. */
export function removeBiases(data: FilterData): { data: FilterData; notes: string[] } {
  const notes: string[] = []
  const odom_sources = data.filter.odom_sources.map((source, index) => {
    const bias = data.prepared.sources[index].gyroBias
    if (!bias || source.remove_gyro_bias) return source
    const plain = bias.rate.filter(
      (rate, i) =>
        source.fuse.includes(RATES[i]) && Math.abs(rate) > Math.max(SIGMAS * bias.sigma[i], LEAST_BIAS),
    )
    if (!plain.length) return source
    notes.push(
      `At rest ${source.topic} turns by ${degreesPerMinute(Math.hypot(...plain))}° a minute, so its bias is now learned while the wheels stand still, and removed. Let the robot stand for a few seconds before it drives.`,
    )
    return { ...source, remove_gyro_bias: true }
  })
  return { data: dataFor(data, { ...data.filter, odom_sources }), notes }
}
