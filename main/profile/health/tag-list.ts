import type { Finding } from '../../calibration/health/types'
import { defined, type StatedTag } from '../tags/entries'
import { contradicts } from '../tags/import'
import type { Placed } from './place'

/** `place` puts a row's file and line before a sentence. A row that only repeats or adds to another is no fault. */
export function duplicateTags(rows: { tag: StatedTag; place(sentence: string): Placed }[]): Finding[] {
  const byId = new Map<number, StatedTag>()
  const findings = new Map<number, Finding>()
  for (const row of rows) {
    const tag = defined(row.tag)
    const earlier = byId.get(tag.id) ?? tag
    byId.set(tag.id, { ...tag, ...earlier })
    if (!contradicts(earlier, tag) || findings.has(tag.id)) continue
    const fields = (Object.keys(tag) as (keyof StatedTag)[]).filter((field) =>
      contradicts(earlier, { id: tag.id, [field]: tag[field] }),
    )
    findings.set(tag.id, {
      code: 'tag-duplicate',
      severity: 'error',
      subject: `tag ${tag.id}`,
      ...row.place(`Tag ${tag.id} is listed again, with another ${fields.join(' and ')}.`),
      fix: 'Keep one of the two entries. If two printed tags share the id, replace one of them.',
      concerns: ['tags'],
    })
  }
  return [...findings.values()]
}
