import zlib from 'node:zlib'
import { crc32 as portableCrc32 } from '@foxglove/crc'
import type { ByteFile } from './byte-file'
import { expand } from './compression'
import { Cursor } from './cursor'
import { type Block, type Channel, cutShort, type Part, type Visit } from './part'
import { type RecordFormat, scanRecords } from './scan'

export const MCAP_MAGIC = '\x89MCAP0\r\n'

const OP = { footer: 2, schema: 3, channel: 4, message: 5, chunk: 6, chunkIndex: 8, statistics: 11 }
/** An opcode and a length. */
const PREFIX = 9
const FOOTER = PREFIX + 20 + MCAP_MAGIC.length

/** Node 18 has none of its own. */
const crc32: (bytes: Buffer) => number = zlib.crc32 ?? portableCrc32

class McapFile implements RecordFormat {
  private readonly schemas = new Map<number, { type: string; definition: string }>()
  readonly channels = new Map<number, Channel>()

  constructor(private readonly file: ByteFile) {}

  peek(offset: number): ReturnType<RecordFormat['peek']> {
    const head = new Cursor(this.file.read(offset, PREFIX))
    if (head.left < PREFIX) return null
    const op = head.uint8()
    if (op === OP.footer) return null
    if (op === 0) throw new Error('no record starts there')
    const loose = op === OP.schema || op === OP.channel || op === OP.message
    return { kind: op === OP.chunk ? 'chunk' : loose ? 'loose' : 'other', size: PREFIX + head.uint64() }
  }

  private define(op: number, record: Cursor): void {
    if (op === OP.schema) {
      const [id, type, , definition] = [record.uint16(), record.string(), record.string(), record.string()]
      this.schemas.set(id, { type, definition })
    } else if (op === OP.channel) {
      const [id, schema] = [record.uint16(), this.schemas.get(record.uint16())]
      if (!this.channels.has(id))
        this.channels.set(id, {
          type: '',
          ...schema,
          topic: record.string(),
          encoding: record.string(),
          count: 0,
        })
    }
  }

  loadRecords(bytes: Buffer, visit: Visit): void {
    let orphans = 0
    for (const records = new Cursor(bytes); records.left > 0;) {
      const op = records.uint8()
      if (op === 0) throw new Error('a record has no type')
      const record = new Cursor(records.bytes(records.uint64()))
      if (op !== OP.message) {
        this.define(op, record)
        continue
      }
      const channel = this.channels.get(record.uint16())
      if (channel) visit(channel, record.skip(4).time(), () => record.skip(8).bytes(record.left))
      else orphans++
    }
    if (orphans > 0) throw new Error(`${orphans} messages belong to no known topic`)
  }

  loadChunk(offset: number, size: number, visit: Visit): void {
    const cut = offset + size > this.file.size
    const chunk = new Cursor(this.file.read(offset, size)).skip(PREFIX + 16)
    const [expandedSize, checksum, compression] = [chunk.uint64(), chunk.uint32(), chunk.string()]
    const records = expand(compression, chunk.bytes(Math.min(chunk.uint64(), chunk.left)), expandedSize, cut)
    if (!cut && checksum !== 0 && crc32(records) !== checksum) throw new Error('its checksum is wrong')
    this.loadRecords(records, visit)
    if (records.length < expandedSize) throw new Error('a chunk is incomplete')
  }

  private indexedBlock(index: Cursor): Block {
    const [start, end, offset, size] = [index.time(), index.time(), index.uint64(), index.uint64()]
    const held: (Channel | undefined)[] = []
    for (const entries = new Cursor(index.bytes()); entries.left > 0; entries.skip(8))
      held.push(this.channels.get(entries.uint16()))
    const channels = held.filter((channel) => channel !== undefined)
    return {
      start,
      end,
      place: `${this.file.name} at byte ${offset}`,
      channels: held.length > 0 ? channels : undefined,
      load: (visit) => this.loadChunk(offset, size, visit),
    }
  }

  /** The blocks that the summary lists; null if it does not describe every message. Throws if it is damaged. */
  readSummary(): Block[] | null {
    const footerStart = Math.max(0, this.file.size - FOOTER)
    const footer = new Cursor(this.file.read(footerStart, FOOTER)).skip(PREFIX)
    const [start, , checksum] = [footer.uint64(), footer.uint64(), footer.uint32()]
    if (footer.bytes(footer.left).toString('latin1') !== MCAP_MAGIC) throw new Error('it has no footer')
    if (start === 0) return null
    const summary = this.file.read(start, footerStart + PREFIX + 16 - start)
    if (checksum !== 0 && crc32(summary) !== checksum) throw new Error('its checksum is wrong')

    const records: [number, Cursor][] = []
    for (const rest = new Cursor(summary); rest.left > PREFIX + 16;)
      records.push([rest.uint8(), new Cursor(rest.bytes(rest.uint64()))])
    const all = (wanted: number): Cursor[] =>
      records.filter(([op]) => op === wanted).map(([, record]) => record)
    for (const op of [OP.schema, OP.channel]) for (const record of all(op)) this.define(op, record)
    const [statistics] = all(OP.statistics)
    if (!statistics) return null
    let unexplained = statistics.uint64()
    for (const counts = new Cursor(statistics.skip(34).bytes()); counts.left > 0;) {
      const [channel, count] = [this.channels.get(counts.uint16()), counts.uint64()]
      if (!channel?.type) return null
      unexplained -= channel.count = count
    }
    // A chunk of nothing but definitions has both times at zero.
    const blocks = all(OP.chunkIndex)
      .map((index) => this.indexedBlock(index))
      .filter((block) => block.end > 0 || block.channels)
    return unexplained === 0 && blocks.length > 0 ? blocks : null
  }
}

export async function openMcap(file: ByteFile): Promise<Part> {
  const part: Part = { format: 'mcap', channels: [], blocks: [], warnings: [] }
  try {
    const indexed = new McapFile(file)
    const blocks = indexed.readSummary()
    if (blocks) return { ...part, blocks, channels: [...indexed.channels.values()] }
  } catch {
    part.warnings.push(cutShort(file.name))
  }
  const mcap = new McapFile(file)
  await scanRecords(part, file, mcap, MCAP_MAGIC.length)
  return { ...part, channels: [...mcap.channels.values()] }
}
