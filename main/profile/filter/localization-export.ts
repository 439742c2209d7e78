import {
  AXES,
  type FilterConfig,
  type FilterSource,
  type ResolvedFilter,
} from '../../estimation/fusion/config'
import { parseYaml, type YamlFile } from '../../io/formats/yaml'
import type { LocalizationFile } from './localization-import'
import {
  DEFAULT_FRAMES,
  frameParameters,
  type LocalizationNode,
  settingParameters,
  sourceParameters,
} from './localization-node'
import { sameTopic } from './parameters'
import type { FilterExport, Frames } from './types'
import { fullMatrix } from './variances'
import { type NodeUpdate, type Parameters, writeParameters } from './write-parameters'

type World = LocalizationNode['world']

export const LOCALIZATION_HEADER = `# Filter settings for robot_localization, from Wheelwright. Use your node's name and namespace below.
# Masks and matrices go x, y, z, roll, pitch, yaw, vx, vy, vz, vroll, vpitch, vyaw, ax, ay, az.
# Measurement noise is not set here: robot_localization takes it from the messages.
`

function sourcesOf(filter: ResolvedFilter, world: World): FilterSource[] {
  if (world === 'local') return filter.odom_sources
  return [...(filter.global.map_sources_only ? [] : filter.odom_sources), ...filter.map_sources]
}

/** Names the sources odom0, odom1 and so on. Numbers must have no gaps, so a source that is gone stays, fusing nothing. */
function numbered(sources: FilterSource[], existing: FilterSource[]): FilterSource[] {
  const free = new Set(existing)
  const places = new Map<FilterSource, FilterSource>()
  const rules: ((source: FilterSource, old: FilterSource) => boolean)[] = [
    (source, old) => sameTopic(source.topic, old.topic) && String(source.fuse) === String(old.fuse),
    (source, old) => sameTopic(source.topic, old.topic),
    () => true,
  ]
  for (const fits of rules) {
    for (const source of sources.filter((other) => !places.has(other))) {
      const old = [...free].find((other) => other.type === source.type && fits(source, other))
      if (old && free.delete(old)) places.set(source, old)
    }
  }
  const named = [...existing]
  const result = sources.map((source) => {
    const old = places.get(source)
    if (old)
      return {
        ...source,
        name: old.name,
        topic: sameTopic(source.topic, old.topic) ? old.topic : source.topic,
      }
    const name = source.type + named.filter(({ type }) => type === source.type).length
    named.push(source)
    return { ...source, name }
  })
  return [...result, ...[...free].map((old) => ({ ...old, fuse: [] }))]
}

function noiseParameters(noise: FilterConfig['local'], model: FilterConfig['model']): Parameters {
  const target = 'robot_localization'
  return {
    process_noise_covariance: fullMatrix(noise.process_noise, 'process_noise', model, target),
    initial_estimate_covariance: fullMatrix(noise.initial_covariance, 'initial_covariance', model, target),
  }
}

function commonParameters(settings: LocalizationNode['settings'], frames: Frames, world: World): Parameters {
  return {
    ...settingParameters(settings),
    ...frameParameters(frames),
    world_frame: world === 'local' ? frames.odom : frames.map,
  }
}

export function newLocalizationFile(filter: ResolvedFilter, frames: Frames): FilterExport {
  const worlds = (['local', 'global'] as const).filter((world) =>
    world === 'local' ? filter.odom_sources.length : filter.map_sources.length,
  )
  const nameOf = (world: World): string =>
    `ekf_filter_node${worlds.length === 1 ? '' : world === 'local' ? '_odom' : '_map'}`
  const skeleton = worlds.map((world) => `${nameOf(world)}:\n  ros__parameters:\n`).join('\n')
  const updates = worlds.map((world): NodeUpdate => {
    const after: Parameters = {
      ...commonParameters(filter, frames, world),
      ...sourceParameters(numbered(sourcesOf(filter, world), [])),
      ...noiseParameters(filter[world], filter.model),
    }
    if (!Object.keys(filter[world].initial_covariance).length) delete after.initial_estimate_covariance
    if (world === 'global' && filter.map_to_odom !== 'ekf') after.publish_tf = false
    const node = {
      name: `/${nameOf(world)}`,
      path: [nameOf(world), 'ros__parameters'],
      parameters: new Map(),
    }
    return { node, before: {}, after, labels: () => AXES }
  })
  return { ...writeParameters(parseYaml(LOCALIZATION_HEADER + skeleton, 'The export'), updates), notes: [] }
}

export function updateLocalizationFile(
  filter: ResolvedFilter,
  frames: Frames,
  file: YamlFile,
  old: LocalizationFile,
): FilterExport {
  const notes: string[] = []
  if (!old.global && filter.map_sources.length)
    notes.push(
      `${file.fileName} has no map-frame filter, so the map sources are not written. Export a new file to get both filters.`,
    )
  const keepGlobal = old.local && old.filter.map_sources.length > 0 && !filter.map_sources.length
  if (keepGlobal) notes.push('The profile has no map sources, so the map-frame filter is left as it is.')

  const nodes = [old.local, keepGlobal ? undefined : old.global].filter((node) => node !== undefined)
  const updates = nodes.map(({ node, world, sources, noise }): NodeUpdate => ({
    node,
    // The settings that the profile holds once are compared as imported, so two filters that differ in them stay so.
    before: {
      ...commonParameters(old.filter, { ...DEFAULT_FRAMES, ...old.frames }, world),
      ...sourceParameters(sources),
      ...noiseParameters(noise, 'robot_localization'),
    },
    after: {
      ...commonParameters(filter, frames, world),
      ...sourceParameters(numbered(sourcesOf(filter, world), sources)),
      ...noiseParameters(filter[world], filter.model),
    },
    labels: () => AXES,
  }))
  return { ...writeParameters(file, updates), notes }
}
