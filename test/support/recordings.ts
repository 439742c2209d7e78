import { spawnSync } from 'node:child_process'
import { parse } from '@foxglove/rosmsg'
import { MessageWriter as Ros1Writer } from '@foxglove/rosmsg-serialization'
import { MessageWriter as CdrWriter } from '@foxglove/rosmsg2-serialization'
import zstd from '@foxglove/wasm-zstd'
import { McapWriter, type McapWriterOptions, TempBuffer } from '@mcap/core'
import sqlite from 'node-sqlite3-wasm'
import { openRecording } from '../../main/io/recording/open'
import type { ReadOptions } from '../../main/io/recording/types'
import type { Message, Notice } from '../../main/messages'

/** Test recordings hold scans that are told apart by their number, which is also their time and first range. */
export const EPOCH = 1_700_000_000
export const numbers = (count: number) => Array.from({ length: count }, (_, i) => i)
export const numbersOf = (messages: Message[]) =>
  messages.map((message) => (message.type === 'scan' ? message.ranges[0] : NaN))

const SCAN = `uint32 sec\nuint32 nsec\nstring frame\nfloat32[7] layout\nfloat32[] ranges\nfloat32[] intensities`
const writers = {
  cdr: new CdrWriter(parse(SCAN, { ros2: true })),
  ros1: new Ros1Writer(parse(`uint32 seq\n${SCAN}`)),
}
const nanoseconds = (number: number) => BigInt(EPOCH + number) * 1_000_000_000n

export function scanBytes(number: number, encoding: 'cdr' | 'ros1' = 'cdr', beams = 20) {
  const ranges = numbers(beams).map((beam) => number + beam)
  const scan = {
    seq: 0,
    sec: EPOCH + number,
    nsec: 0,
    frame: 'laser',
    layout: numbers(7),
    ranges,
    intensities: [],
  }
  return Buffer.from(writers[encoding].writeMessage(scan))
}

export const hasTool = (name: string) => !spawnSync(name, ['--help']).error

/** With the format's own tool, except for zstd. */
export function compress(compression: string, bytes: Uint8Array): Buffer {
  if (compression === 'none') return Buffer.from(bytes)
  if (compression === 'zstd') return zstd.compress(bytes)
  return spawnSync(compression === 'bz2' ? 'bzip2' : compression, ['-c'], { input: bytes }).stdout
}

type McapOptions = Partial<McapWriterOptions> & {
  compression?: string
  encoding?: 'cdr' | 'ros1'
  bytesOf?: (number: number) => Buffer
}

export async function mcapBytes(
  order: number[],
  { compression, encoding = 'cdr', bytesOf, ...options }: McapOptions = {},
) {
  await zstd.isLoaded
  const writable = new TempBuffer()
  const compressChunk = compression
    ? (chunk: Uint8Array) => ({ compression, compressedData: compress(compression, chunk) })
    : undefined
  const writer = new McapWriter({ writable, chunkSize: 2000, compressChunk, ...options })
  await writer.start({ profile: '', library: '' })
  const name = encoding === 'cdr' ? 'sensor_msgs/msg/LaserScan' : 'sensor_msgs/LaserScan'
  const schemaId = await writer.registerSchema({ name, encoding: '', data: new Uint8Array() })
  const channelId = await writer.registerChannel({
    schemaId,
    topic: '/scan',
    messageEncoding: encoding,
    metadata: new Map(),
  })
  for (const number of order) {
    const data = bytesOf?.(number) ?? scanBytes(number, encoding)
    await writer.addMessage({ channelId, sequence: 0, logTime: nanoseconds(number), publishTime: 0n, data })
  }
  await writer.end()
  return Buffer.from(writable.get())
}

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer)
const sized = (bytes: Buffer) => Buffer.concat([words(bytes.length), bytes])
const fields = (values: Record<string, Buffer | string>) =>
  Buffer.concat(
    Object.entries(values).map(([name, value]) =>
      sized(Buffer.concat([Buffer.from(`${name}=`), Buffer.from(value)])),
    ),
  )
const record = (op: number, header: Record<string, Buffer | string>, data: Buffer = Buffer.alloc(0)) =>
  Buffer.concat([sized(fields({ ...header, op: Buffer.of(op) })), sized(data)])

/** A ROS 1 bag of 20 messages to a chunk. An unfinished one is as a killed recorder leaves it: no index, last chunk open. */
export function bagBytes(order: number[], compression = 'none', finished = true) {
  const conn = words(0)
  const time = (number: number) => words(EPOCH + number, 0)
  const connection = record(7, { conn, topic: '/scan' }, fields({ type: 'sensor_msgs/LaserScan' }))
  const start = (index: number, chunks: number) =>
    Buffer.concat([
      Buffer.from('#ROSBAG V2.0\n'),
      record(3, { index_pos: words(index, 0), conn_count: words(1), chunk_count: words(chunks) }),
    ])
  const [body, index] = [[] as Buffer[], [] as Buffer[]]
  let offset = start(0, 0).length
  for (let at = 0; at < order.length; at += 20) {
    const held = order.slice(at, at + 20)
    const messages = held.map((number) => record(2, { conn, time: time(number) }, scanBytes(number, 'ros1')))
    const records = Buffer.concat(at === 0 ? [connection, ...messages] : messages)
    const chunk =
      finished || at + 20 < order.length
        ? record(5, { compression, size: words(records.length) }, compress(compression, records))
        : Buffer.concat([record(5, { compression, size: words(0) }), records])
    const span = { start_time: time(Math.min(...held)), end_time: time(Math.max(...held)) }
    index.push(record(6, { chunk_pos: words(offset, 0), ...span }, words(0, held.length)))
    body.push(chunk)
    offset += chunk.length
  }
  return Buffer.concat(
    finished ? [start(offset, index.length), ...body, connection, ...index] : [start(0, 0), ...body],
  )
}

/** Written by SQLite itself, and left open. */
export function createDb3(path: string, pragmas = '') {
  const database = new sqlite.Database(path)
  database.exec(`${pragmas};
    CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT NOT NULL, type TEXT NOT NULL, serialization_format TEXT NOT NULL);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER NOT NULL, timestamp INTEGER NOT NULL, data BLOB NOT NULL);
    CREATE INDEX timestamp_idx ON messages (timestamp ASC);
    INSERT INTO topics VALUES (1, '/scan', 'sensor_msgs/msg/LaserScan', 'cdr')`)
  const add = (order: number[], bytesOf = (number: number): Buffer => scanBytes(number)) => {
    database.exec('BEGIN')
    for (const number of order)
      database.run('INSERT INTO messages VALUES (NULL, 1, ?, ?)', [nanoseconds(number), bytesOf(number)])
    database.exec('COMMIT')
  }
  return { add, close: () => database.close() }
}

export function writeDb3(
  path: string,
  order: number[],
  bytesOf?: (number: number) => Buffer,
  pragmas?: string,
) {
  const database = createDb3(path, pragmas)
  database.add(order, bytesOf)
  database.close()
  return path
}

export function flaserLine(number: number, beams = 180, stamp = EPOCH + number) {
  return `FLASER ${beams} ${number % 70} 81.83${' 2.5'.repeat(beams - 2)} ${number} 2 0.5 9 9 9 ${stamp} robot ${number}\n`
}

export async function readAll(path: string, options?: ReadOptions) {
  const recording = await openRecording(path)
  const [messages, notices] = [[] as Message[], [] as Notice[]]
  try {
    for await (const batch of recording.read(options))
      for (const item of batch) {
        if (item.type === 'notice') notices.push(item)
        else messages.push(item)
      }
  } finally {
    await recording.close()
  }
  return { ...recording, messages, notices }
}
