import type { TagEntry } from '../../../main/estimation/tags/config'
import type { TagEvidence, TagFinding, TagSolution } from '../../../main/estimation/tags/types'

export type Kind = NonNullable<TagEntry['kind']>
export const KIND_LABELS: Record<Kind, string> = {
  robot: 'Robot',
  floor: 'Floor',
  sign: 'Sign',
  light: 'Light',
  'street-name': 'Street name',
}

export type Showing = 'all' | 'seen' | 'flagged'

export interface TagRow extends TagEntry {
  listed: boolean
  evidence?: TagEvidence
  findings: TagFinding[]
}

/** The listed tags and those that were only seen, in order of id. */
export function tagRows(list: TagEntry[], solution: TagSolution | null): TagRow[] {
  const rows = new Map<number, TagRow>(list.map((tag) => [tag.id, { ...tag, listed: true, findings: [] }]))
  for (const evidence of solution?.evidence ?? []) {
    const { id } = evidence
    rows.set(id, { ...(rows.get(id) ?? { id, family: 'tag36h11', listed: false, findings: [] }), evidence })
  }
  for (const finding of solution?.findings ?? [])
    for (const id of finding.tags) rows.get(id)?.findings.push(finding)
  return [...rows.values()].sort((a, b) => a.id - b.id)
}

const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .replace(/(?<=\d)\s*(?:-|–|\.\.)\s*(?=\d)/g, '-')
    .split(/[\s,;]+/)
    .filter(Boolean)

function rangeOf(word: string): [number, number] | null {
  const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? []
  return from ? [Math.min(+from, +to), Math.max(+from, +to)] : null
}

/** A row matches one of the ids and ranges in the query, and all of its other words. */
export function searchRows(rows: TagRow[], query: string, showing: Showing): TagRow[] {
  const ranges = wordsOf(query)
    .map(rangeOf)
    .filter((range) => range !== null)
  const words = wordsOf(query).filter((word) => !rangeOf(word))
  return rows.filter((row) => {
    if ((showing === 'seen' && !row.evidence) || (showing === 'flagged' && !row.findings.length)) return false
    if (ranges.length && !ranges.some(([from, to]) => from <= row.id && row.id <= to)) return false
    if (!words.length) return true
    const observers = row.evidence?.observers.map(({ name }) => name) ?? []
    const text = [row.family, row.kind && KIND_LABELS[row.kind], row.name, row.frame, ...observers]
      .join(' ')
      .toLowerCase()
    return words.every((word) => text.includes(word))
  })
}

const MOST_AT_ONCE = 10_000

/** The ids in `300-399, 402`; null where the text is something else, or far too many. */
export function parseIds(text: string): number[] | null {
  const ranges = wordsOf(text).map(rangeOf)
  if (!ranges.length || !ranges.every((range) => range !== null)) return null
  if (ranges.reduce((sum, [from, to]) => sum + to - from + 1, 0) > MOST_AT_ONCE) return null
  return [
    ...new Set(ranges.flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, k) => from + k))),
  ]
}

/** The reverse of `parseIds`, for ids in order. */
export function idsText(ids: number[]): string {
  return ids
    .map((id, at) => (ids[at - 1] !== id - 1 ? `, ${id}` : ids[at + 1] !== id + 1 ? `-${id}` : ''))
    .join('')
    .slice(2)
}

/** autobot01, autobot02 … */
export function countedName(first: string, steps: number): string {
  return first.replace(/\d+$/, (digits) => String(Number(digits) + steps).padStart(digits.length, '0'))
}
