import { isDeepStrictEqual } from 'node:util'
import { UserError } from '../../errors'
import { filterSchema, type FilterSource } from '../../estimation/fusion/config'
import { plainSource } from '../../estimation/fusion/resolve'
import { parseYaml, valueAt, type YamlPath } from '../../io/formats/yaml'
import type { ProfileEdit } from '../store'
import { readEidos } from './eidos-import'
import { readLocalization } from './localization-import'
import { DEFAULT_FRAMES } from './localization-node'
import type { ImportedFilter } from './types'

export type { ImportedFilter }

/** Goes by the keys alone, so that a filter file with a mistake in it gets the importer's message. */
export function isFilterFile(text: string): boolean {
  const has = (key: string): boolean => new RegExp(`^[^#\\r\\n]*\\b${key}["']?\\s*:`, 'm').test(text)
  return has('(odom|pose|twist|imu)\\d+_config') || (has('ros__parameters') && has('(odom|map)_sources'))
}

export function importFilter(text: string, fileName: string): ImportedFilter {
  const file = parseYaml(text, fileName)
  const found = readLocalization(file) ?? readEidos(file)
  if (!found) {
    throw new UserError(
      `${fileName} sets up no filter: it has neither robot_localization's odom0, imu0, pose0 or twist0, nor eidos_transform's odom_sources under ros__parameters. Check that it is the right file.`,
    )
  }
  const { format, filter, frames, notModelled, notes } = found
  return { format, filter, frames, notModelled, notes }
}

/** What a file decides. The mounts, the broadcaster and the history stay as the profile has them. */
const IMPORTED: YamlPath[] = [
  ...['two_d_mode', 'frequency', 'sensor_timeout', 'dynamic_process_noise', 'gravity', 'utm_topic'].map(
    (key) => [key],
  ),
  ...['local', 'global'].flatMap((world) => [
    [world, 'process_noise'],
    [world, 'initial_covariance'],
  ]),
  ['global', 'map_sources_only'],
]

/** The edits that put an imported filter in a profile. A value at its default is removed instead of written. */
export function filterEdits({ filter, frames }: Pick<ImportedFilter, 'filter' | 'frames'>): ProfileEdit[] {
  const defaults = { filter: filterSchema.parse({}), frames: DEFAULT_FRAMES }
  const paths = [
    ...IMPORTED.map((path) => ['filter', ...path]),
    ...Object.keys(frames).map((role) => ['frames', role]),
  ]
  return [
    { path: ['filter', 'model'], value: filter.model },
    ...paths.map((path) => {
      const value = valueAt({ filter, frames }, path)
      return { path, value: isDeepStrictEqual(value, valueAt(defaults, path)) ? undefined : value }
    }),
    ...sourceEdits(['filter', 'odom_sources'], filter.odom_sources),
    ...sourceEdits(['filter', 'map_sources'], filter.map_sources),
  ]
}

function sourceEdits(path: YamlPath, sources: FilterSource[]): ProfileEdit[] {
  const plain = plainSource('odom', '', [])
  const brief = sources.map(({ name, type, topic, ...rest }) => ({
    name,
    type,
    topic,
    ...Object.fromEntries(
      Object.entries(rest).filter(([key, value]) => !isDeepStrictEqual(value, valueAt(plain, [key]))),
    ),
    fuse: rest.fuse,
  }))
  return [
    { path, value: undefined },
    { path, value: brief },
  ]
}
