import { dot, mean, quantile, sum } from '../../math/statistics'
import { costOf } from './likelihood'
import type { Innovations } from './run'
import { spread } from './series'
import type { Tuning } from './types'

export type Consistency = Tuning['heldOut']['before'] & { count: number }

/** The largest NIS values are capped at this quantile, so that a few spikes do not decide the mean. */
const CAP = 0.995
const FEWEST = 5

export function consistencyOf(series: Innovations, counts: (time: number) => boolean): Consistency {
  const rows = [...series.t.keys()].filter((i) => counts(series.t[i]))
  if (rows.length < FEWEST) return pooled([])
  const innovation = rows.map((i) => series.innovation[i])
  const sigma = rows.map((i) => series.expectedSigma[i])
  const sizes = innovation.map((value, i) => value / sigma[i])
  const cap = quantile(sizes.map(Math.abs), CAP)
  const capped = sizes.map((size) => Math.max(-cap, Math.min(cap, size)))
  const nis = capped.map((size) => size ** 2)
  return {
    count: rows.length,
    cost: costOf({ innovation, sigma }) / rows.length + Math.log(2 * Math.PI) / 2,
    meanNis: mean(nis),
    nisSpread: spread(nis) / Math.SQRT2,
    correlation: dot(capped.slice(1), capped) / sum(nis) || 0,
  }
}

/** Of several axes together; all zeros where there is none. Correlations count by size, so that two cannot cancel. */
export function pooled(parts: Consistency[]): Consistency {
  const count = sum(parts.map((part) => part.count))
  const average = (of: (part: Consistency) => number): number =>
    count ? sum(parts.map((part) => of(part) * part.count)) / count : 0
  return {
    count,
    cost: average((part) => part.cost),
    meanNis: average((part) => part.meanNis),
    nisSpread: average((part) => part.nisSpread),
    correlation:
      average((part) => Math.abs(part.correlation)) * Math.sign(average((part) => part.correlation)),
  }
}

/** How far the mean and spread of NIS and the whiteness are from their ideals: 0 at best. */
export function misfit({ meanNis, nisSpread, correlation }: Consistency): number {
  const ratio = (value: number): number => Math.abs(Math.log(Math.max(value, 1e-12)))
  return ratio(meanNis) + ratio(nisSpread) / 2 + 2 * Math.abs(correlation)
}

/** More likely by a margin that chance would not give, and no less consistent. */
export function isBetter(before: Consistency[], after: Consistency[]): boolean {
  const [was, is] = [pooled(before), pooled(after)]
  const meanMisfit = (parts: Consistency[]): number => mean(parts.filter(({ count }) => count).map(misfit))
  return was.cost - is.cost > 0.01 + 3 / is.count && meanMisfit(after) < meanMisfit(before) + 0.1
}
