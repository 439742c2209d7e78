import type { SourceAnalysis, Tuning } from '../../calibration/noise/types'
import { significant } from '../../profile/wheels'
import { table } from '../output'

/** A source's `sigma` has the value now in use for each axis; `kept` says which were left alone, and why. */
export function tuningJson(
  { improved, verdict, heldOut, values }: Tuning,
  sources: SourceAnalysis[],
): object {
  return {
    improved,
    verdict,
    heldOut,
    sources: sources.map(({ topic, list, index, verdict, used, rejected }) => {
      const own = values.filter(({ source }) => source?.list === list && source.index === index)
      return {
        topic,
        sigma: Object.fromEntries(own.map(({ axis, after }) => [axis, significant(after, 6)])),
        kept: Object.fromEntries(own.filter(({ kept }) => kept).map(({ axis, kept }) => [axis, kept])),
        used,
        rejected,
        verdict,
      }
    }),
    values: values.map(({ subject, kind, axis, before, after, kept }) => ({
      subject,
      kind,
      axis,
      before,
      after,
      kept,
    })),
  }
}

export function tuningLines({ verdict, heldOut, values }: Tuning, sources: SourceAnalysis[]): string[] {
  const text = (value: number): string => String(significant(value, 3))
  const figures = [
    ['Mean NIS', 'meanNis', '1'],
    ['Spread of NIS', 'nisSpread', '1'],
    ['Correlation', 'correlation', '0'],
  ] as const
  const judged = table([
    ['Left out of the fit', 'Before', 'After', 'Ideal'],
    ...figures.map(([name, key, ideal]) => [
      name,
      text(heldOut.before[key]),
      text(heldOut.after[key]),
      ideal,
    ]),
  ])
  return [
    ...table([
      ['Noise of', 'Axis', 'As', 'Before', 'After'],
      ...values.map(({ subject, kind, axis, before, after, kept }) =>
        kind === 'remove_gyro_bias'
          ? [subject, axis, 'bias removal', 'off', 'on']
          : [
              subject,
              axis,
              kind === 'sigma' ? 'sigma' : 'variance/s',
              text(before),
              kept ? `kept. ${kept}` : text(after),
            ],
      ),
    ]),
    '',
    ...(heldOut.before.meanNis ? [...judged, ''] : []),
    ...sources.map((source) => `${source.topic}: ${source.verdict.level}. ${source.verdict.message}`),
    '',
    verdict,
  ]
}
