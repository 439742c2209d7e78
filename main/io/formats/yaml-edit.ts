// Edits splice the text instead of printing the document again, so every byte that they do not concern stays.
import { isDeepStrictEqual } from 'node:util'
import {
  type Alias,
  Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Scalar,
  visit,
} from 'yaml'
import type { Node, Pair, YAMLMap, YAMLSeq } from 'yaml'
import { pairOf, parseYaml, pathText, valueAt, yamlError, type YamlFile, type YamlPath } from './yaml'

/** `undefined` deletes, and the index after a list's last item appends. Missing parents are made. */
export interface YamlEdit {
  path: YamlPath
  value: unknown
}

type Collection = YAMLMap | YAMLSeq
type Entry = Pair | Node

/** A value that is written `1.0`, never `1`: ROS 2 rejects an integer for a double. */
export function float(value: number): Scalar<number> {
  return Object.assign(new Scalar(value), { minFractionDigits: 1 })
}

export function editYaml(text: string, fileName: string, edits: YamlEdit[]): string {
  let file = parseYaml(text, fileName)
  for (const edit of edits) {
    if (isDeepStrictEqual(valueAt(file.value, edit.path), edit.value)) continue
    file = parseYaml(applyEdit(withoutSharing(file, edit.path), edit), fileName)
  }
  return file.text
}

function entryOf(node: unknown, key: string | number): Entry | undefined {
  if (isMap(node)) return pairOf(node, key)
  return isSeq(node) && typeof key === 'number' ? (node.items[key] as Node | undefined) : undefined
}

function nodeOf(entry: Entry | undefined): Node | undefined {
  return isPair(entry) ? ((entry.value as Node | null) ?? undefined) : entry
}

/** Writes out the aliases through which an edit would change a second place. */
function withoutSharing(file: YamlFile, path: YamlPath): YamlFile {
  const chain: unknown[] = [file.document.contents]
  for (const key of path) chain.push(nodeOf(entryOf(chain.at(-1), key)))
  const target = chain.at(-1)
  if (isCollection(target)) visit(target, { Node: (_, node) => void chain.push(node) })

  let shared: Alias | undefined
  visit(file.document, {
    Alias(_, alias) {
      if (chain.includes(alias) || chain.includes(alias.resolve(file.document))) shared ??= alias
    },
  })
  if (!shared) return file
  const source = shared.resolve(file.document)
  const value = isScalar(source) ? Object.assign(source.clone(), NO_EXTRAS) : source?.toJS(file.document)
  const text = splice(file.text, startOf(shared), endOf(file.text, shared), render(value, true))
  return withoutSharing(parseYaml(text, file.fileName), path)
}

const NO_EXTRAS = { anchor: undefined, comment: undefined, commentBefore: undefined }

function applyEdit(file: YamlFile, { path, value }: YamlEdit): string {
  const { text } = file
  const nested = (keys: YamlPath): unknown =>
    keys.reduceRight((inner, key) => (typeof key === 'number' ? [inner] : { [key]: inner }), value)

  let parent: unknown = file.document.contents
  if (!parent) return insertLines(text, text.length, render(nested(path), false), 0)
  let holder: [Collection, Entry] | undefined
  for (const [depth, key] of path.entries()) {
    const entry = entryOf(parent, key)
    if (entry) {
      holder = [parent as Collection, entry]
      parent = nodeOf(entry)
      continue
    }
    if (value === undefined) return text
    const empty = isCollection(parent)
      ? parent.items.length === 0
      : !parent || (isScalar(parent) && parent.value === null)
    const length = isSeq(parent) ? parent.items.length : 0
    const fits = typeof key === 'number' ? key === length && (empty || isSeq(parent)) : empty || isMap(parent)
    if (fits && empty && holder) return replace(text, ...holder, nested(path.slice(depth)))
    if (fits && isCollection(parent)) return append(text, parent, nested(path.slice(depth)))
    throw yamlError(file, path, `there is no place for ${pathText(path)} here.`)
  }
  if (!holder) throw new Error('An edit needs a path.')
  return value === undefined ? remove(text, ...holder) : replace(text, ...holder, value)
}

function replace(text: string, parent: Collection, entry: Entry, value: unknown): string {
  const old = nodeOf(entry)
  const wasFloat = isScalar(old) && typeof old.value === 'number' && old.source?.includes('.')
  const fresh = wasFloat && typeof value === 'number' ? float(value) : value
  const wasBlock = isCollection(old) && !old.flow
  const wasFlow = isCollection(old) && old.flow && old.items.length > 0
  const inline = parent.flow || wasFlow || isInline(fresh)
  const rendered = render(fresh, inline)
  const end = endOf(text, entry)

  if (inline && old && !wasBlock && endOf(text, old) > startOf(old))
    return splice(text, startOf(old), end, rendered)
  if (!isPair(entry))
    return splice(text, startOf(entry), end, indent(text, rendered, columnOf(text, startOf(entry))))
  const keyEnd = endOf(text, entry.key as Node)
  if (inline) return splice(text, keyEnd, end, `: ${rendered}`)
  // The comment after `key: []` stays on the key's line.
  return insertLines(splice(text, keyEnd, end, ':'), keyEnd, rendered, columnOf(text, startOf(entry)) + 2)
}

/** `addition` is a collection of the parent's kind with one entry. */
function append(text: string, parent: Collection, addition: unknown): string {
  const last = parent.items.at(-1) as Entry | undefined
  if (!parent.flow && last) {
    const column = columnOf(text, markerOf(text, parent, last))
    return insertLines(text, endOf(text, last), render(addition, false), column)
  }
  const at = last ? endOf(text, last) : startOf(parent) + 1
  return splice(text, at, at, (last ? ', ' : '') + render(addition, true).slice(1, -1).trim())
}

function remove(text: string, parent: Collection, entry: Entry): string {
  const items = parent.items as Entry[]
  const index = items.indexOf(entry)
  const [start, end] = [markerOf(text, parent, entry), endOf(text, entry)]
  if (items.length === 1) {
    const empty = isMap(parent) ? '{}' : '[]'
    if (parent.flow) return splice(text, startOf(parent), endOf(text, parent), empty)
    const before = text.slice(0, start).trimEnd()
    const keyLine = before.slice(before.lastIndexOf('\n') + 1)
    const key = /^[^#]*?:(?=\s+#|$)/.exec(keyLine)
    if (!key) return splice(text, start, end, `  ${empty}`)
    const colon = before.length - keyLine.length + key[0].length
    return splice(splice(text, before.length, lineEnd(text, end), ''), colon, colon, ` ${empty}`)
  }
  const lineStart = start - columnOf(text, start)
  if (!parent.flow && !text.slice(lineStart, start).trim()) {
    return text.slice(0, lineStart) + text.slice(lineEnd(text, end)).replace(/^\r?\n/, '')
  }
  return index + 1 < items.length
    ? splice(text, start, markerOf(text, parent, items[index + 1]), '')
    : splice(text, endOf(text, items[index - 1]), end, '')
}

function isInline(value: unknown): boolean {
  return typeof value !== 'object' || value === null || isScalar(value) || Object.keys(value).length === 0
}

function render(value: unknown, inline: boolean): string {
  // Inside a list, a scalar is quoted so that it is also safe between brackets.
  const document = new Document(inline ? [value] : value, {
    aliasDuplicateObjects: false,
    compat: 'yaml-1.1',
  })
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && /[\r\n]/.test(node.value)) node.type = 'QUOTE_DOUBLE'
    },
    Collection(key, node) {
      const numbers = node.items.every((item) => {
        const child = nodeOf(item as Entry)
        return isScalar(child) && typeof child.value === 'number'
      })
      node.flow =
        inline ||
        (numbers && key !== null && isSeq(node)) ||
        (numbers && key === 'value' && node.items.length > 1)
    },
  })
  const options = { lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true }
  const text = document.toString(options).trimEnd()
  return inline ? text.slice(1, -1) : text
}

function startOf(entry: Entry): number {
  return (isPair(entry) ? (entry.key as Node) : entry).range![0]
}

/** Where an entry begins, with the dash of a list item. */
function markerOf(text: string, parent: Collection, entry: Entry): number {
  if (parent.flow || isMap(parent)) return startOf(entry)
  const column = columnOf(text, startOf(parent))
  let line = startOf(entry) - columnOf(text, startOf(entry))
  while (line > 0 && (text[line + column] !== '-' || /[^ -]/.test(text.slice(line, line + column)))) {
    line -= 1 + columnOf(text, line - 1)
  }
  return line + column
}

/** Where an entry's content ends, before any comment or blank line. */
function endOf(text: string, entry: Entry): number {
  if (isPair(entry)) return endOf(text, (isNode(entry.value) ? entry.value : entry.key) as Node)
  if (!isAlias(entry) && isCollection(entry) && !entry.flow) return endOf(text, entry.items.at(-1) as Entry)
  return text.slice(0, entry.range![1]).trimEnd().length
}

function columnOf(text: string, offset: number): number {
  return offset === 0 ? 0 : offset - text.lastIndexOf('\n', offset - 1) - 1
}

function lineEnd(text: string, offset: number): number {
  return offset + text.slice(offset).search(/\r?\n|$/)
}

/** Indents every line but the first, with the line ends that the text has. */
function indent(text: string, lines: string, column: number): string {
  return lines.replaceAll('\n', (text.includes('\r\n') ? '\r\n' : '\n') + ' '.repeat(column))
}

/** Adds lines below the one that holds `offset`. */
function insertLines(text: string, offset: number, lines: string, column: number): string {
  const at = lineEnd(text, offset)
  return splice(text, at, at, indent(text, `\n${lines}`, column))
}

function splice(text: string, start: number, end: number, insert: string): string {
  return text.slice(0, start) + insert + text.slice(end)
}
