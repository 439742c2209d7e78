import { UserError } from '../../errors'
import type { ByteFile } from './byte-file'
import { expand } from './compression'
import { Cursor } from './cursor'
import { type Block, type Channel, cutShort, type Part, type Visit } from './part'
import { type RecordFormat, scanRecords } from './scan'

export const BAG_MAGIC = '#ROSBAG V2.0\n'

const OP = { message: 2, chunk: 5, chunkInfo: 6, connection: 7 }
const EQUALS = 0x3d

/** Where the value of a `name=value` field starts in the header at `start`, or −1. It allocates nothing. */
function findField(bytes: Buffer, start: number, name: string): number {
  const end = start + 4 + bytes.readUInt32LE(start)
  for (let at = start + 4; at < end; at += 4 + bytes.readUInt32LE(at)) {
    let same = 0
    while (same < name.length && bytes[at + 4 + same] === name.charCodeAt(same)) same++
    if (same === name.length && bytes[at + 4 + same] === EQUALS) return at + 5 + same
  }
  return -1
}

function field(bytes: Buffer, start: number, name: string): number {
  const at = findField(bytes, start, name)
  if (at < 0) throw new Error(`a record has no field "${name}"`)
  return at
}

function textField(bytes: Buffer, start: number, name: string): string {
  const at = findField(bytes, start, name)
  const prefix = name.length + 1
  return at < 0 ? '' : bytes.toString('utf8', at, at - prefix + bytes.readUInt32LE(at - prefix - 4))
}

function timeField(bytes: Buffer, start: number, name: string): number {
  const at = field(bytes, start, name)
  return bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) / 1e9
}

/** A record is a header and then data, each after its length. */
function eachRecord(
  bytes: Buffer,
  take: (op: number, header: number, data: number, end: number) => void,
): void {
  const after = (at: number): number => (at + 4 <= bytes.length ? at + 4 + bytes.readUInt32LE(at) : Infinity)
  for (let header = 0; header < bytes.length;) {
    const data = after(header)
    const end = after(data)
    if (end > bytes.length) throw new Error('a record is incomplete')
    take(bytes[field(bytes, header, 'op')], header, data, end)
    header = end
  }
}

class BagFile implements RecordFormat {
  readonly channels = new Map<number, Channel>()

  constructor(private readonly file: ByteFile) {}

  /** A record's header and the length of its data; null if the file ends first. */
  head(offset: number): Buffer | null {
    if (offset + 4 > this.file.size) return null
    const length = 8 + this.file.read(offset, 4).readUInt32LE()
    return offset + length > this.file.size ? null : this.file.read(offset, length)
  }

  peek(offset: number): ReturnType<RecordFormat['peek']> {
    const head = this.head(offset)
    if (!head) return null
    const op = head[field(head, 0, 'op')]
    const loose = op === OP.message || op === OP.connection
    // A chunk that was never closed declares no data, so its records are then met as loose ones.
    return {
      kind: op === OP.chunk ? 'chunk' : loose ? 'loose' : 'other',
      size: head.length + head.readUInt32LE(head.length - 4),
    }
  }

  private connect(bytes: Buffer, header: number, data: number): void {
    const id = bytes.readUInt32LE(field(bytes, header, 'conn'))
    if (this.channels.has(id)) return
    this.channels.set(id, {
      topic: textField(bytes, header, 'topic'),
      type: textField(bytes, data, 'type'),
      definition: textField(bytes, data, 'message_definition'),
      encoding: 'ros1',
      count: 0,
    })
  }

  loadRecords(bytes: Buffer, visit: Visit): void {
    let orphans = 0
    eachRecord(bytes, (op, header, data, end) => {
      if (op === OP.connection) this.connect(bytes, header, data)
      if (op !== OP.message) return
      const channel = this.channels.get(bytes.readUInt32LE(field(bytes, header, 'conn')))
      if (channel) visit(channel, timeField(bytes, header, 'time'), () => bytes.subarray(data + 4, end))
      else orphans++
    })
    if (orphans > 0) throw new Error(`${orphans} messages belong to no known topic`)
  }

  loadChunk(offset: number, size: number, visit: Visit): void {
    const chunk = this.file.read(offset, size)
    const expandedSize = chunk.readUInt32LE(field(chunk, 0, 'size'))
    const data = chunk.subarray(8 + chunk.readUInt32LE(0))
    const records = expand(textField(chunk, 0, 'compression'), data, expandedSize, chunk.length < size)
    this.loadRecords(records, visit)
    if (records.length < expandedSize) throw new Error('a chunk is incomplete')
  }

  private indexedBlock(index: Buffer, header: number, counts: Cursor): Block {
    const offset = Number(index.readBigUInt64LE(field(index, header, 'chunk_pos')))
    const channels: Channel[] = []
    while (counts.left > 0) {
      const channel = this.channels.get(counts.uint32())
      if (!channel) throw new Error('the index names an unknown topic')
      channel.count += counts.uint32()
      channels.push(channel)
    }
    return {
      start: timeField(index, header, 'start_time'),
      end: timeField(index, header, 'end_time'),
      place: `${this.file.name} at byte ${offset}`,
      channels,
      load: (visit) => {
        const record = this.peek(offset)
        if (record?.kind !== 'chunk') throw new Error('no chunk starts there')
        this.loadChunk(offset, record.size, visit)
      },
    }
  }

  /** Throws if the index is absent or damaged. */
  readIndex(head: Buffer): Block[] {
    const start = Number(head.readBigUInt64LE(field(head, 0, 'index_pos')))
    if (start === 0 || start > this.file.size) throw new Error('it has no index')
    const index = this.file.read(start, this.file.size)
    const blocks: Block[] = []
    eachRecord(index, (op, header, data, end) => {
      if (op === OP.connection) this.connect(index, header, data)
      if (op === OP.chunkInfo)
        blocks.push(this.indexedBlock(index, header, new Cursor(index.subarray(data + 4, end))))
    })
    if (blocks.length !== head.readUInt32LE(field(head, 0, 'chunk_count')))
      throw new Error('its index is incomplete')
    return blocks.filter((block) => block.channels?.length)
  }
}

export async function openBag(file: ByteFile): Promise<Part> {
  const part: Part = { format: 'ros1', channels: [], blocks: [], warnings: [] }
  try {
    const indexed = new BagFile(file)
    const head = indexed.head(BAG_MAGIC.length)
    if (!head) throw new Error('it has no header')
    if (textField(head, 0, 'encryptor').includes('Aes'))
      throw new UserError(`Cannot read ${file.name}: it is encrypted. Run "rosbag decrypt" on it first.`)
    return { ...part, blocks: indexed.readIndex(head), channels: [...indexed.channels.values()] }
  } catch (error) {
    if (error instanceof UserError) throw error
    part.warnings.push(cutShort(file.name))
  }
  const bag = new BagFile(file)
  await scanRecords(part, file, bag, BAG_MAGIC.length)
  return { ...part, channels: [...bag.channels.values()] }
}
