import { isDeepStrictEqual } from 'node:util'
import { Document, isMap, isSeq, type YAMLMap } from 'yaml'
import { tagsSchema } from '../../estimation/tags/config'
import { isRecord, parseYaml, valueAt } from '../../io/formats/yaml'
import { editYaml } from '../../io/formats/yaml-edit'
import { columnOf, endOf, lineEnd, markerOf, splice, startOf } from '../../io/formats/yaml-source'
import { DEFAULT_FAMILY, defined } from './entries'

export const TAG_LIST = ['tags', 'list']
const FIELDS = Object.keys(tagsSchema.shape.list.unwrap().element.shape)

type Tag = Record<string, unknown>

/** Its fields in their usual order, without the default family, and then the keys that the user added. */
function stored(tag: Tag, old: Tag = {}): Tag {
  const own = Object.entries({ ...old, ...tag }).filter(([key]) => !FIELDS.includes(key))
  const fields = FIELDS.map((key) => [
    key,
    key === 'family' && tag[key] === DEFAULT_FAMILY ? undefined : tag[key],
  ])
  return defined(Object.fromEntries([...fields, ...own]))
}

function oneLine(tag: Tag): string {
  const document = new Document(tag, { flow: true, compat: 'yaml-1.1', aliasDuplicateObjects: false })
  const text = document
    .toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true })
    .trimEnd()
  return text.includes('\n') ? JSON.stringify(tag) : text
}

/** Writes the list in one pass, a line for each tag. Unchanged tags, and the comments around any tag, stay as they are. */
export function withTagList(text: string, fileName: string, list: Tag[]): string {
  const file = parseYaml(text, fileName)
  const node = file.document.getIn(TAG_LIST)
  const values = valueAt(file.value, TAG_LIST) as Tag[] | undefined
  const plainly = (tags: Tag[]): string =>
    editYaml(text, fileName, [{ path: TAG_LIST, value: tags.map((tag) => stored(tag)) }])
  if (list.length === 0) return values?.length ? plainly([]) : text
  if (!values?.length) return withTagList(plainly([{ id: -1 }]), fileName, list)
  if (!isSeq(node) || node.flow || !node.items.every(isMap) || !values.every(isRecord)) return plainly(list)

  const items = node.items as YAMLMap[]
  const dash = markerOf(text, node, items[0])
  const column = columnOf(text, dash)
  const newline = text.includes('\r\n') ? '\r\n' : '\n'
  const start = text.slice(0, dash - column).replace(/\r?\n$/, '').length
  const ends = items.map((item) => lineEnd(text, endOf(text, item)))
  const places = new Map(values.map(({ id }, at) => [id, at]))
  const lines = list.map((tag) => {
    const at = places.get(tag.id)
    if (at === undefined) return `${newline}${' '.repeat(column)}- ${oneLine(stored(tag))}`
    const [from, item, value] = [ends[at - 1] ?? start, items[at], stored(tag, values[at])]
    if (isDeepStrictEqual(value, stored(values[at]))) return text.slice(from, ends[at])
    return text.slice(from, startOf(item)) + oneLine(value) + text.slice(endOf(text, item), ends[at])
  })
  return splice(text, start, ends.at(-1)!, lines.join(''))
}
