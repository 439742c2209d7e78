import { isDeepStrictEqual } from 'node:util'
import { UserError } from '../../errors'
import type { TagEntry } from '../../estimation/tags/config'
import { rosNodes } from '../../io/formats/ros-parameters'
import { isRecord, parseYaml } from '../../io/formats/yaml'
import { readRos1, readRos2 } from './apriltag-ros'
import { readCsv } from './csv'
import { readDatabase, readMap } from './duckietown'
import { DEFAULT_FAMILY, defined, type ReadTags, type StatedTag, type TagFormat } from './entries'

export interface ImportedTags {
  format: TagFormat
  tags: TagEntry[]
  /** What was left out or assumed. */
  notes: string[]
}

/** Whether a YAML file is one of the lists of tags, without parsing it. */
export function isTagFile(text: string): boolean {
  const has = (key: string): boolean => new RegExp(`^[^#\\r\\n]*\\b${key}["']?\\s*:`, 'm').test(text)
  return (
    has('(tag_id|standalone_tags|tag_bundles)') ||
    (has('ros__parameters') && has('ids') && has('tag(\\.ids)?'))
  )
}

/** Whether a table's header has an id and something else of a tag, and no wheels. */
export function isTagTable(text: string): boolean {
  return text
    .split(/[\r\n]+/, 10)
    .some(
      (line) =>
        /(\b|tag_?)id\b/i.test(line) &&
        /tag|family|size|kind|name|yaw/i.test(line) &&
        !/left|right/i.test(line),
    )
}

/** Row by row, so an id may come twice. */
export function readTagRows(text: string, fileName: string): ReadTags & { format: TagFormat } {
  const isYaml = /\.(ya?ml|json)$/i.test(fileName) || (!/\.[ct]sv$/i.test(fileName) && isTagFile(text))
  if (!isYaml) return { format: 'csv', ...readCsv(text, fileName) }
  const file = parseYaml(text, fileName)
  const has = (key: string): boolean => isRecord(file.value) && key in file.value
  if (Array.isArray(file.value)) return { format: 'duckietown-db', ...readDatabase(file) }
  if (has('objects')) return { format: 'duckietown-map', ...readMap(file) }
  if (has('standalone_tags') || has('tag_bundles')) return { format: 'apriltag-ros1', ...readRos1(file) }
  const nodes = rosNodes(file).filter(({ parameters }) => parameters.has('tag.ids'))
  if (nodes.length)
    return { format: 'apriltag-ros2', rows: nodes.flatMap((node) => readRos2(file, node).rows), notes: [] }
  throw new UserError(
    `${fileName} lists no tags: it has no tag_id entries, no objects of a Duckietown map, and neither standalone_tags nor tag.ids of apriltag_ros. Check that it is the right file.`,
  )
}

/** Whether two rows of one id say different things of it. One may add to the other. */
export function contradicts(a: StatedTag, b: StatedTag): boolean {
  return !isDeepStrictEqual({ ...a, ...b }, { ...b, ...a })
}

/** Tells the format by the content. Where the file names no family, a tag keeps the one that it has in `list`. */
export function importTags(text: string, fileName: string, list: TagEntry[] = []): ImportedTags {
  const { format, rows, notes } = readTagRows(text.replace(/^\ufeff/, ''), fileName)
  if (rows.length === 0) throw new UserError(`${fileName} lists no tags. Check that it is the right file.`)
  const byId = new Map<number, StatedTag>()
  for (const row of rows) {
    const tag = defined(row.tag)
    const earlier = byId.get(tag.id) ?? tag
    if (contradicts(earlier, tag))
      throw row.fail(`tag ${tag.id} is listed again with other values. Keep one of the two.`)
    byId.set(tag.id, { ...earlier, ...tag })
  }
  const families = new Map(list.map(({ id, family }) => [id, family]))
  const tags = [...byId.values()].map(({ id, ...rest }) => ({
    id,
    family: families.get(id) ?? DEFAULT_FAMILY,
    ...rest,
  }))
  return { format, tags, notes }
}

/** In order of id. What `imported` says of a tag wins, and what it leaves out is kept. */
export function mergeTags(list: TagEntry[], imported: TagEntry[]): TagEntry[] {
  const byId = new Map(list.map((tag) => [tag.id, tag]))
  for (const tag of imported) {
    const old = { ...byId.get(tag.id) }
    // A robot's name is not a sign's type, and a robot has no fixed place.
    if (tag.kind && old.kind && tag.kind !== old.kind) delete old.name
    if (tag.kind === 'robot' && old.kind !== 'robot') delete old.pose
    byId.set(tag.id, { ...old, ...defined(tag) })
  }
  return [...byId.values()].sort((a, b) => a.id - b.id)
}
