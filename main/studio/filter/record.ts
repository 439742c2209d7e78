import type { Tuning } from '../../calibration/noise/types'
import type { Profile } from '../../profile/schema'
import type { ProfileEdit } from '../../profile/store'
import { significant } from '../../profile/wheels'

const DIGITS = 6

function readable<T extends object>(values: T): T {
  if (Array.isArray(values)) return values.map((value) => significant(value, DIGITS)) as T
  const entries = Object.entries(values).map(([axis, value]) => [axis, significant(value, DIGITS)])
  return Object.fromEntries(entries) as T
}

function withoutDefaults(source: object): object {
  const says = (value: unknown): boolean => value !== false && JSON.stringify(value) !== '{}'
  return Object.fromEntries(Object.entries(source).filter(([, value]) => says(value)))
}

/** The edits that store a tuned filter's sources and noise, and add the tuning to the profile's history. */
export function tuningEdits(
  profile: Profile,
  input: { path: string; reference: string | null },
  { filter, values, verdict }: Pick<Tuning, 'filter' | 'values' | 'verdict'>,
  date: Date,
): ProfileEdit[] {
  const record: Profile['calibrations'][number] = {
    kind: 'noise',
    date: date.toISOString().replace(/\.\d+Z$/, 'Z'),
    inputs: [{ kind: 'recording', path: input.path, reference: input.reference ?? undefined }],
    result: values.flatMap(({ subject, kind, axis, before, after, kept }) =>
      kept !== null || kind === 'remove_gyro_bias'
        ? []
        : { subject, kind, axis, ...readable({ before, after }) },
    ),
    verdict,
  }
  return [
    ...(['odom_sources', 'map_sources'] as const).map((list) => ({
      path: ['filter', list],
      value: filter[list]
        .map((source) => ({ ...source, sigma: readable(source.sigma) }))
        .map((source) => (profile.filter[list] ? source : withoutDefaults(source))),
    })),
    ...(['local', 'global'] as const)
      .filter(
        (which) =>
          Object.keys({ ...profile.filter[which].process_noise, ...filter[which].process_noise }).length,
      )
      .map((which) => ({
        path: ['filter', which, 'process_noise'],
        value: readable(filter[which].process_noise),
      })),
    { path: ['calibrations', profile.calibrations.length], value: record },
  ]
}
