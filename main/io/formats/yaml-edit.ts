// Edits splice the text instead of printing the document again, so every byte that they do not concern stays.
import { isDeepStrictEqual } from 'node:util'
import {
  type Alias,
  Document,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  Scalar,
  visit,
} from 'yaml'
import { pairOf, parseYaml, pathText, valueAt, yamlError, type YamlFile, type YamlPath } from './yaml'
import {
  type Collection,
  columnOf,
  endOf,
  type Entry,
  indent,
  insertLines,
  lineEnd,
  markerOf,
  splice,
  startOf,
} from './yaml-source'

/** `undefined` deletes, and the index after a list's last item appends. Missing parents are made. */
export interface YamlEdit {
  path: YamlPath
  value: unknown
}

/** A value that is written `1.0`, never `1`: ROS 2 rejects an integer for a double. */
export function float(value: number): Scalar<number> {
  return Object.assign(new Scalar(value), { minFractionDigits: 1 })
}

export function editYaml(text: string, fileName: string, edits: YamlEdit[]): string {
  let file = parseYaml(text, fileName)
  const swapped = swapScalars(file, edits)
  if (swapped !== null) return swapped
  for (const edit of edits) {
    if (isDeepStrictEqual(valueAt(file.value, edit.path), edit.value)) continue
    file = parseYaml(applyEdit(withoutSharing(file, edit.path), edit), fileName)
  }
  return file.text
}

/** Many edits for the price of one parse, where each only puts a scalar in another's place; else null. */
function swapScalars(file: YamlFile, edits: YamlEdit[]): string | null {
  const swaps = new Map<Entry, { parent: Collection; value: unknown }>()
  for (const { path, value } of edits) {
    let parent: unknown
    let entry: Entry | undefined = file.document.contents ?? undefined
    for (const key of path) {
      parent = nodeOf(entry)
      entry = entryOf(parent, key)
      if (isNode(parent) && parent.anchor) return null
    }
    const old = nodeOf(entry)
    if (!entry || !isScalar(old) || old.anchor || value === undefined || !isInline(value)) return null
    if (old.value === value) swaps.delete(entry)
    else swaps.set(entry, { parent: parent as Collection, value })
  }
  // From the end, so that the offsets of the rest stay true.
  return [...swaps]
    .sort(([a], [b]) => startOf(b) - startOf(a))
    .reduce((text, [entry, { parent, value }]) => replace(text, parent, entry, value), file.text)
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

/** Such as a source's axes. */
function isWordList(node: Collection): boolean {
  const isWord = (item: unknown): boolean =>
    isScalar(item) && typeof item.value === 'string' && /^\w{1,8}$/.test(item.value)
  return isSeq(node) && node.items.length <= 15 && node.items.every(isWord)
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
        (key === 'value' && isWordList(node)) ||
        (numbers && key !== null && isSeq(node)) ||
        (numbers && key === 'value' && node.items.length > 1)
    },
  })
  const options = { lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true }
  const text = document.toString(options).trimEnd()
  return inline ? text.slice(1, -1) : text
}
