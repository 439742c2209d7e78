import { biasChanges } from '../../calibration/noise/bias'
import type { SourceAnalysis, TunedValue } from '../../calibration/noise/types'
import { AXES, type ResolvedFilter } from '../../estimation/fusion/config'
import { diagonalOf, fullMatrix } from '../../profile/filter/variances'

export function processNoiseOf(filter: ResolvedFilter, which: 'local' | 'global'): number[] {
  return diagonalOf(fullMatrix(filter[which].process_noise, 'process_noise', filter.model))
}

/** The noise values in which two filters with the same sources differ. `measured` knows the messages' own. */
export function changedValues(
  before: ResolvedFilter,
  after: ResolvedFilter,
  measured: SourceAnalysis[],
): TunedValue[] {
  const sigmas = measured.flatMap(({ topic, list, index, traces }) =>
    traces.map(({ axis, sigma }): TunedValue => {
      const old = before[list][index]?.sigma[axis] ?? sigma
      return {
        subject: topic,
        kind: 'sigma',
        axis,
        before: old,
        after: after[list][index]?.sigma[axis] ?? old,
        kept: null,
      }
    }),
  )
  const process = (['local', 'global'] as const).flatMap((which) => {
    const [old, next] = [before, after].map((filter) => processNoiseOf(filter, which))
    return AXES.map((axis, i): TunedValue => ({
      subject: `${which} filter`,
      kind: 'process_noise',
      axis,
      before: old[i],
      after: next[i],
      kept: null,
    }))
  })
  return [...biasChanges(before, after), ...sigmas, ...process].filter(
    (value) => value.after !== value.before,
  )
}
