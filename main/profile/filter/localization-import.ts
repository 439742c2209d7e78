import { isDeepStrictEqual } from 'node:util'
import { filterSchema, type FilterSource, type ResolvedFilter } from '../../estimation/fusion/config'
import type { YamlFile } from '../../io/formats/yaml'
import { type LocalizationNode, readNode, SHARED_SETTINGS, SOURCE_KEY } from './localization-node'
import { findNodes, sameTopic } from './parameters'
import type { ImportedFilter } from './types'

export interface LocalizationFile extends ImportedFilter {
  local?: LocalizationNode
  global?: LocalizationNode
}

/** Null where the file sets up no such node. */
export function readLocalization(file: YamlFile): LocalizationFile | null {
  const nodes = findNodes(file, SOURCE_KEY).map((node) => readNode(file, node))
  if (!nodes.length) return null
  // Of several robots in one file, the first one's two filters belong together.
  const namespace = ({ node }: LocalizationNode): string => node.name.replace(/[^/]*$/, '')
  const robot = nodes.length > 2 ? nodes.filter((node) => namespace(node) === namespace(nodes[0])) : nodes
  const [local, global] = ['local', 'global'].map((world) => robot.find((node) => node.world === world))
  const used = [local, global].filter((node) => node !== undefined)
  const [first] = used

  const notes = used.flatMap((node) => node.notes)
  for (const { node } of nodes.filter((other) => !used.includes(other)))
    notes.push(
      `The filter ${node.name} is left out: a profile holds one filter for each frame. To use it, put it in a file of its own.`,
    )
  const differing = SHARED_SETTINGS.filter((key) => global && global.settings[key] !== first.settings[key])
  if (differing.length)
    notes.push(
      `The two filters differ in ${differing.join(', ')}. Both run here as the odom-frame one is set.`,
    )

  const { map_sources_only, ...sources } = splitSources(local, global, notes)
  const filter = filterSchema.parse({
    ...first.settings,
    local: local?.noise,
    global: { ...global?.noise, map_sources_only },
  })
  return {
    format: 'robot-localization',
    filter: { ...filter, ...sources },
    frames: { ...global?.frames, ...first.frames },
    notModelled: [...new Set(used.flatMap((node) => node.notModelled))],
    notes: [...new Set(notes)],
    local,
    global,
  }
}

function splitSources(
  local: LocalizationNode | undefined,
  global: LocalizationNode | undefined,
  notes: string[],
): Pick<ResolvedFilter, 'odom_sources' | 'map_sources'> & { map_sources_only: boolean } {
  const [inOdom, inMap] = [local, global].map((node) => node?.sources.filter(({ fuse }) => fuse.length) ?? [])
  if (!local) {
    const isFix = ({ type, fuse, differential }: FilterSource): boolean =>
      !differential && (type === 'pose' || fuse.some((axis) => ['x', 'y', 'z'].includes(axis)))
    notes.push(
      'The file has a map-frame filter only. Its sources of absolute position became map sources, and the others odom sources.',
    )
    return {
      odom_sources: inMap.filter((source) => !isFix(source)),
      map_sources: inMap.filter(isFix),
      map_sources_only: false,
    }
  }
  const same = (a: FilterSource, b: FilterSource): boolean =>
    sameTopic(a.topic, b.topic) && isDeepStrictEqual({ ...a, name: b.name, topic: b.topic }, b)
  const shared = !global || inOdom.every((source) => inMap.some((other) => same(source, other)))
  if (!shared)
    notes.push(
      'The map-frame filter does not fuse all that the odom-frame one does, in the same way, so it keeps its own list of sources.',
    )
  return {
    odom_sources: inOdom,
    map_sources: shared ? inMap.filter((source) => !inOdom.some((other) => same(source, other))) : inMap,
    map_sources_only: !shared,
  }
}
