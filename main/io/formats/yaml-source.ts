// Where the nodes of a parsed document lie in its text, and how to put other text there.
import { isCollection, isMap, isNode, isPair, type Node, type Pair, type YAMLMap, type YAMLSeq } from 'yaml'

export type Collection = YAMLMap | YAMLSeq
export type Entry = Pair | Node

export function startOf(entry: Entry): number {
  return (isPair(entry) ? (entry.key as Node) : entry).range![0]
}

/** Where an entry begins, with the dash of a list item. */
export function markerOf(text: string, parent: Collection, entry: Entry): number {
  if (parent.flow || isMap(parent)) return startOf(entry)
  const column = columnOf(text, startOf(parent))
  let line = startOf(entry) - columnOf(text, startOf(entry))
  while (line > 0 && (text[line + column] !== '-' || /[^ -]/.test(text.slice(line, line + column)))) {
    line -= 1 + columnOf(text, line - 1)
  }
  return line + column
}

/** Where an entry's content ends, before any comment or blank line. */
export function endOf(text: string, entry: Entry): number {
  if (isPair(entry)) return endOf(text, (isNode(entry.value) ? entry.value : entry.key) as Node)
  if (isCollection(entry) && !entry.flow) return endOf(text, entry.items.at(-1) as Entry)
  return text.slice(0, entry.range![1]).trimEnd().length
}

export function columnOf(text: string, offset: number): number {
  return offset === 0 ? 0 : offset - text.lastIndexOf('\n', offset - 1) - 1
}

export function lineEnd(text: string, offset: number): number {
  return offset + text.slice(offset).search(/\r?\n|$/)
}

/** Indents every line but the first, with the line ends that the text has. */
export function indent(text: string, lines: string, column: number): string {
  return lines.replaceAll('\n', (text.includes('\r\n') ? '\r\n' : '\n') + ' '.repeat(column))
}

/** Adds lines below the one that holds `offset`. */
export function insertLines(text: string, offset: number, lines: string, column: number): string {
  const at = lineEnd(text, offset)
  return splice(text, at, at, indent(text, `\n${lines}`, column))
}

export function splice(text: string, start: number, end: number, insert: string): string {
  return text.slice(0, start) + insert + text.slice(end)
}
