import type { Placement, TagEntry } from '../../estimation/tags/config'
import { significant } from '../wheels'

export const TAG_FORMATS = [
  'duckietown-db',
  'duckietown-map',
  'apriltag-ros1',
  'apriltag-ros2',
  'csv',
] as const
export type TagFormat = (typeof TAG_FORMATS)[number]

export const DEFAULT_FAMILY = 'tag36h11'

/** A tag as far as a file describes it. */
export type StatedTag = Partial<TagEntry> & { id: number }

export interface ReadTags {
  /** `fail` makes an error at the tag's place in the file. */
  rows: { tag: StatedTag; fail(problem: string): Error }[]
  notes: string[]
}

export interface WrittenTags {
  text: string
  /** What the format could not hold. */
  notes: string[]
}

/** Files write `36h11`, `tag36h11` and `TAG36H11` for one family. */
export function familyOf(text: string): string {
  const [, shape = '', bits] = /^(?:tag)?[_ ]?(circle|standard|custom)?(\d+h\d+)$/i.exec(text) ?? []
  return bits
    ? `tag${shape.slice(0, 1).toUpperCase()}${shape.slice(1).toLowerCase()}${bits.toLowerCase()}`
    : text
}

export function shortFamily(family: string): string {
  return family.replace(/^tag/, '')
}

/** A tag that lies face up: translation · Rz(yaw) · Rx(180°). */
export function onFloor(x: number, y: number, yaw: number): Placement {
  return { xyz: [x, y, 0], rpy: [Math.PI, 0, yaw] }
}

export function toDegrees(radians: number): number {
  return significant((radians * 180) / Math.PI, 12)
}

export function defined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, child]) => child !== undefined)) as T
}

/** As in `tag 7` or `12 tags (1, 2, 3, …)`. */
export function someTags(tags: { id: number }[]): string {
  if (tags.length === 1) return `tag ${tags[0].id}`
  const ids = tags.slice(0, 3).map(({ id }) => id)
  return `${tags.length} tags (${ids.join(', ')}${tags.length > 3 ? ', …' : ''})`
}

export function noteOn(tags: { id: number }[], sentence: (which: string) => string): string[] {
  return tags.length ? [sentence(someTags(tags))] : []
}

/** A note for each of these fields that some tag has, and that a format has no place for. */
export function lost(list: TagEntry[], fields: Exclude<keyof TagEntry, 'id'>[]): string[] {
  return fields.flatMap((field) =>
    noteOn(
      list.filter((tag) => (field === 'family' ? tag.family !== DEFAULT_FAMILY : tag[field] !== undefined)),
      (which) => `This format has no place for the ${field} of ${which}.`,
    ),
  )
}

export function commonest<T>(values: T[]): T | undefined {
  const counts = new Map<T, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0]
}

/** That of Duckietown's printed tags. */
const USUAL_SIZE = 0.065

/** For the formats that need a size for every tag. */
export function standInSize(list: TagEntry[]): { size: number; notes: string[] } {
  const size = commonest(list.flatMap((tag) => tag.size ?? [])) ?? USUAL_SIZE
  const unsized = list.filter((tag) => tag.size === undefined)
  return {
    size,
    notes: noteOn(
      unsized,
      (which) =>
        `This format needs sizes, so ${size} m was written for ${which}. A wrong size scales every distance.`,
    ),
  }
}
