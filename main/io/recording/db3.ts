import { UserError } from '../../errors'
import { breathe, type ByteFile } from './byte-file'
import {
  BLOCK_BYTES,
  type Channel,
  checkDamage,
  cutShort,
  damageAt,
  type Part,
  secondsOf,
  survey,
  type Visit,
} from './part'
import { allRows, leavesOf, type Row, rowsOf, type Table, tablesOf } from './sqlite'
import { openPages, type Pages } from './sqlite-pages'

export const SQLITE_MAGIC = 'SQLite format 3\0'

function readChannels(
  pages: Pages,
  tables: Map<string, Table>,
  damaged: (error: unknown) => void,
): Map<number, Channel> {
  const texts = (name: string, columns: string[]): [number, string[]][] => {
    const table = tables.get(name)
    if (!table) return []
    return allRows(pages, table.root, damaged).map((row) => [
      row.id,
      columns.map((column) => row.text(table.columns.indexOf(column))),
    ])
  }
  const definitions = new Map(
    texts('message_definitions', ['topic_type', 'encoded_message_definition']).map(([, [type, text]]) => [
      type,
      text,
    ]),
  )
  return new Map(
    texts('topics', ['name', 'type', 'serialization_format']).map(([id, [topic, type, encoding]]) => [
      id,
      { topic, type, encoding: encoding || 'cdr', definition: definitions.get(type), count: 0 },
    ]),
  )
}

/** Pages of rows that `isMessage` accepts, found without the tree, for when its branches are lost. */
function* strayLeaves(pages: Pages, isMessage: (row: Row) => boolean): Generator<number> {
  for (let number = 2; number <= pages.count; number++) {
    try {
      const rows = rowsOf(pages, number)
      if (rows.length > 0 && rows.every(isMessage)) yield number
    } catch {
      // Most other pages are an index or the rest of a long message.
    }
  }
}

async function collect(leaves: Iterable<number>): Promise<number[]> {
  const all: number[] = []
  for (const leaf of leaves) if (all.push(leaf) % 256 === 0) await breathe()
  return all
}

/** One SQLite file of a rosbag2 recording, with its write-ahead log if one lies beside it. */
export async function openDb3(file: ByteFile, log: ByteFile | null): Promise<Part> {
  const pages = await openPages(file, log)
  const part: Part = {
    format: 'rosbag2',
    channels: [],
    blocks: [],
    warnings: pages.cut ? [cutShort(file.name)] : [],
  }
  const damaged = (error: unknown): void =>
    checkDamage(part.warnings.push(damageAt(file.name, error)), file.name)
  const tables = tablesOf(pages, damaged)
  const messages = tables.get('messages')
  if (!messages || !tables.has('topics'))
    throw new Error('it is an SQLite database without the tables of a rosbag2 recording')
  const channels = readChannels(pages, tables, damaged)
  const [topic, time, data] = ['topic_id', 'timestamp', 'data'].map((name) => messages.columns.indexOf(name))

  const isMessage = (row: Row): boolean =>
    row.columns === messages.columns.length && row.isInteger(topic) && row.isInteger(time)
  let leaves = await collect(leavesOf(pages, messages.root, pages.cut ? () => undefined : damaged))
  if (part.warnings.length > 0) leaves = await collect(strayLeaves(pages, isMessage))

  /** Reads a block's worth of leaves, and tells `reached` where the next block starts. */
  const load = (first: number, visit: Visit, reached: (next: number) => void): void => {
    let failure: unknown
    for (let at = first, bytes = 0; at < leaves.length && bytes < BLOCK_BYTES; reached(++at)) {
      try {
        for (const row of rowsOf(pages, leaves[at])) {
          bytes += row.size
          const channel = channels.get(Number(row.integer(topic)))
          if (channel) visit(channel, secondsOf(row.integer(time)), () => row.bytes(data))
          else failure ??= new Error('a message belongs to no known topic')
        }
      } catch (error) {
        if (error instanceof UserError) throw error
        failure ??= error
      }
    }
    if (failure) throw failure
  }
  for (let next = 0; next < leaves.length; await breathe()) {
    const first = next
    survey(part, `${file.name} near page ${leaves[first]}`, (visit) =>
      load(first, visit, (at) => (next = at)),
    )
  }
  return { ...part, channels: [...channels.values()] }
}
