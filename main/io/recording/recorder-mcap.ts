import { crc32 } from '@foxglove/crc'
import { McapChunkBuilder, McapRecordBuilder, Opcode } from '@mcap/core'
import type { Channel, Schema, SummaryOffset } from '@mcap/core'
import { stringify } from 'yaml'
import type { Message } from '../../messages'
import { encodeMessage, isLatched, rosTypeOf, splitSeconds } from '../ros/encode'
import { schemaOf } from '../ros/schemas'

/** The footer's checksum covers all of the footer but itself. */
const CRC_BYTES = 4

export interface Piece {
  bytes: Uint8Array
  /** Enters it in the summary. Call it once the bytes are in the file. */
  commit(): void
}

export interface McapLayout {
  head: Uint8Array
  /** True when the open chunk is full. */
  add(message: Message): boolean
  /** Ends the open chunk; null where it is empty. */
  cut(): Piece | null
  /** What follows the last committed piece to complete the file. */
  tail(): Uint8Array
}

/** Policies as rmw's numbers, which old and new releases of rosbag2 both read. */
function qosProfiles(latched: boolean): string {
  const forever = { sec: 9223372036, nsec: 854775807 }
  const profile = {
    history: 1, // keep last
    depth: 10,
    reliability: 1, // reliable
    durability: latched ? 1 : 2, // transient local, or volatile
    deadline: forever,
    lifespan: forever,
    liveliness: 1, // automatic
    liveliness_lease_duration: forever,
    avoid_ros_namespace_conventions: false,
  }
  return stringify([profile], { aliasDuplicateObjects: false })
}

/** MCAP's times have no sign. */
function nanosecondsOf(time: number): bigint {
  const [seconds, nanoseconds] = splitSeconds(Math.max(time, 0))
  return BigInt(seconds) * 1_000_000_000n + BigInt(nanoseconds)
}

/**
 * Lays out an MCAP file in the ros2 profile. The library's own McapWriter cannot end a chunk on
 * demand, nor leave out of its summary a chunk that never reached the disk.
 */
export function createMcapLayout(chunkBytes: number): McapLayout {
  const schemas = new Map<string, Schema>()
  const channels = new Map<string, Channel>()
  const chunk = new McapChunkBuilder({ useMessageIndex: true })
  const records = new McapRecordBuilder()
  const take = (): Uint8Array => {
    const bytes = records.buffer.slice()
    records.reset()
    return bytes
  }

  records.writeMagic()
  records.writeHeader({ profile: 'ros2', library: 'wheelwright' })
  const head = take()
  let offset = BigInt(head.length)

  const chunkIndexes = new McapRecordBuilder()
  const counts = new Map<number, bigint>()
  const committed = { end: offset, chunks: 0, messages: 0n, first: 0n, last: 0n }

  function channelOf(message: Message): number {
    const name = rosTypeOf(message)
    const key = `${name} ${message.topic}`
    const known = channels.get(key)
    if (known) return known.id

    let schema = schemas.get(name)
    if (!schema) {
      schema = { id: schemas.size + 1, name, encoding: 'ros2msg', data: Buffer.from(schemaOf(name)) }
      schemas.set(name, schema)
      chunk.addSchema(schema)
    }
    const channel = {
      id: channels.size + 1,
      schemaId: schema.id,
      topic: message.topic,
      messageEncoding: 'cdr',
      metadata: new Map([['offered_qos_profiles', qosProfiles(isLatched(message))]]),
    }
    channels.set(key, channel)
    chunk.addChannel(channel)
    return channel.id
  }

  function add(message: Message): boolean {
    const data = encodeMessage(message)
    const logTime = nanosecondsOf(message.received)
    chunk.addMessage({ channelId: channelOf(message), sequence: 0, logTime, publishTime: logTime, data })
    return chunk.byteLength >= chunkBytes
  }

  function cut(): Piece | null {
    if (chunk.numMessages === 0) return null
    const { messageStartTime, messageEndTime, buffer } = chunk
    const uncompressedSize = BigInt(buffer.length)
    const common = { messageStartTime, messageEndTime, uncompressedSize, compression: '' }
    const chunkStartOffset = offset
    const chunkLength = records.writeChunk({ ...common, uncompressedCrc: crc32(buffer), records: buffer })
    offset += chunkLength

    const messageIndexOffsets = new Map<number, bigint>()
    const added = new Map<number, bigint>()
    for (const index of chunk.indices) {
      messageIndexOffsets.set(index.channelId, offset)
      added.set(index.channelId, BigInt(index.records.length))
      offset += records.writeMessageIndex(index)
    }
    chunk.reset()
    const end = offset

    const commit = (): void => {
      chunkIndexes.writeChunkIndex({
        ...common,
        chunkStartOffset,
        chunkLength,
        messageIndexOffsets,
        messageIndexLength: end - chunkStartOffset - chunkLength,
        compressedSize: uncompressedSize,
      })
      for (const [id, count] of added) {
        counts.set(id, (counts.get(id) ?? 0n) + count)
        committed.messages += count
      }
      if (committed.chunks++ === 0 || messageStartTime < committed.first) committed.first = messageStartTime
      if (messageEndTime > committed.last) committed.last = messageEndTime
      committed.end = end
    }
    return { bytes: take(), commit }
  }

  function tail(): Uint8Array {
    const usedChannels = [...channels.values()].filter(({ id }) => counts.has(id))
    const usedSchemas = [...schemas.values()].filter(({ id }) => usedChannels.some((c) => c.schemaId === id))

    records.writeDataEnd({ dataSectionCrc: 0 })
    const dataEnd = take()
    const summaryStart = committed.end + BigInt(dataEnd.length)
    const groups: Uint8Array[] = []
    const offsets: SummaryOffset[] = []
    let groupStart = summaryStart
    const group = (groupOpcode: Opcode, bytes: Uint8Array): void => {
      const groupLength = BigInt(bytes.length)
      if (bytes.length > 0) offsets.push({ groupOpcode, groupStart, groupLength })
      groups.push(bytes)
      groupStart += groupLength
    }

    for (const schema of usedSchemas) records.writeSchema(schema)
    group(Opcode.SCHEMA, take())
    for (const channel of usedChannels) records.writeChannel(channel)
    group(Opcode.CHANNEL, take())
    records.writeStatistics({
      messageCount: committed.messages,
      schemaCount: usedSchemas.length,
      channelCount: usedChannels.length,
      attachmentCount: 0,
      metadataCount: 0,
      chunkCount: committed.chunks,
      messageStartTime: committed.first,
      messageEndTime: committed.last,
      channelMessageCounts: counts,
    })
    group(Opcode.STATISTICS, take())
    group(Opcode.CHUNK_INDEX, chunkIndexes.buffer)

    for (const summaryOffset of offsets) records.writeSummaryOffset(summaryOffset)
    records.writeFooter({ summaryStart, summaryOffsetStart: groupStart, summaryCrc: 0 })
    const summary = Buffer.concat([...groups, take()])
    summary.writeUInt32LE(crc32(summary.subarray(0, -CRC_BYTES)) >>> 0, summary.length - CRC_BYTES)
    records.writeMagic()
    return Buffer.concat([dataEnd, summary, take()])
  }

  return { head, add, cut, tail }
}
