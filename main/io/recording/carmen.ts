import { createReadStream } from 'node:fs'
import { finished } from 'node:stream/promises'
import { constants, createGunzip, gunzipSync } from 'node:zlib'
import { UserError } from '../../errors'
import { LIMITS, pastLimit } from '../../limits'
import type { Message, Notice, OdometryMessage } from '../../messages'
import { wrapAngle } from '../../math/se2'
import { checkUnpacked } from './byte-file'
import { CARMEN_KINDS, CARMEN_RANGE_MAX, type CarmenEntry, parseCarmenLine, rangeMaxOf } from './carmen-lines'
import { checkDamage, damageAt } from './part'
import type { ReadOptions, RecordedTopic, Recording } from './types'

const UNKNOWN_COVARIANCE = Object.freeze(new Array<number>(36).fill(0))

function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

function textDecoder(head: Buffer): InstanceType<typeof TextDecoder> {
  return new TextDecoder(
    head[0] === 0xff && head[1] === 0xfe
      ? 'utf-16le'
      : head[0] === 0xfe && head[1] === 0xff
        ? 'utf-16be'
        : 'utf-8',
  )
}

/** Judges by the first few kilobytes of a file. */
export function isCarmen(head: Buffer): boolean {
  try {
    const plain = isGzip(head) ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head
    return /^[ \t]*(# CARMEN Logfile|(FLASER|ROBOTLASER1|RAWLASER1|ODOM)[ \t]+[-\d]|PARAM[ \t]+robot_)/m.test(
      textDecoder(plain).decode(plain),
    )
  } catch {
    return false
  }
}

/** Fed by hand, because a piped stream that fails drops what it has expanded but not yet handed on. */
async function* gunzip(file: AsyncIterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  const expanded: Buffer[] = []
  const stream = createGunzip().on('data', (bytes) => expanded.push(bytes))
  const failure = finished(stream).catch((error: Error) => error)
  let [read, unpacked] = [0, 0]
  try {
    for await (const bytes of file) {
      await Promise.race([failure, new Promise((written) => stream.write(bytes, written))])
      for (const piece of expanded) unpacked += piece.length
      checkUnpacked('gzip', path, (read += bytes.length), unpacked)
      yield* expanded.splice(0)
      if (stream.destroyed) break
    }
    stream.end()
    const error = await failure
    yield* expanded
    if (error) throw error
  } finally {
    stream.destroy()
  }
}

async function* linesOf(path: string, gzipped: boolean): AsyncGenerator<string[]> {
  const file = createReadStream(path)
  let decoder
  let rest = ''
  for await (const bytes of gzipped ? gunzip(file, path) : file) {
    decoder ??= textDecoder(bytes)
    const fresh = decoder.decode(bytes, { stream: true })
    // Of a line that is too long already, only the end matters.
    if (rest.length > LIMITS.lineLength && !/[\r\n]/.test(fresh)) continue
    const text = rest + fresh
    // A final CR waits for the LF that may follow it.
    const lines = text.split(/\r\n|\n|\r(?!$)/)
    rest = lines.pop() ?? ''
    yield lines
  }
  yield [rest]
}

type Entry = CarmenEntry & { kind: string }

/** The log's entries of these kinds in file order, with words for whatever is damaged. */
async function* entriesOf(
  path: string,
  gzipped: boolean,
  kinds: string[],
  measuredMax: number | null = null,
): AsyncGenerator<(Entry | string)[]> {
  let [number, damaged] = [0, 0]
  let rangeMax = CARMEN_RANGE_MAX
  try {
    for await (const lines of linesOf(path, gzipped)) {
      const entries: (Entry | string)[] = []
      for (const line of lines) {
        number++
        if (line === '') continue
        const words = line.trim().split(/\s+/)
        if (words[0] === 'PARAM' && words[1] === 'robot_front_laser_max' && Number(words[2]) > 0)
          rangeMax = Math.min(Number(words[2]), CARMEN_RANGE_MAX)
        try {
          if (line.length > LIMITS.lineLength)
            throw new Error(`it has ${pastLimit(LIMITS.lineLength, 'characters')}`)
          if (kinds.includes(words[0]))
            entries.push({ kind: words[0], ...parseCarmenLine(words, measuredMax ?? rangeMax) })
        } catch (error) {
          checkDamage(++damaged, `${path}, line ${number}`)
          entries.push(damageAt(`${path}, line ${number}`, error))
        }
      }
      yield entries
    }
  } catch (error) {
    if (error instanceof UserError) throw error
    yield [damageAt(`${path} after line ${number}`, error)]
  }
}

/** Speeds are those of the arc from the previous pose, since scan lines hold none. */
function odometryOf(
  { stamp, pose: [x, y, yaw] }: Entry,
  previous: Entry | undefined,
  received: number,
): OdometryMessage {
  const [x0, y0, yaw0] = previous?.pose ?? [x, y, yaw]
  const rate = previous && stamp > previous.stamp ? 1 / (stamp - previous.stamp) : 0
  const turn = wrapAngle(yaw - yaw0)
  const scale = turn === 0 ? rate : (rate * turn) / 2 / Math.sin(turn / 2)
  const [cos, sin] = [Math.cos(yaw0 + turn / 2), Math.sin(yaw0 + turn / 2)]
  return {
    type: 'odometry',
    topic: '/odom',
    stamp,
    received,
    frame: 'odom',
    childFrame: 'base_link',
    pose: { position: [x, y, 0], orientation: [0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2)] },
    poseCovariance: UNKNOWN_COVARIANCE,
    linear: [(cos * (x - x0) + sin * (y - y0)) * scale, (cos * (y - y0) - sin * (x - x0)) * scale, 0],
    angular: [0, 0, turn * rate],
    twistCovariance: UNKNOWN_COVARIANCE,
  }
}

async function* messagesOf(
  batches: AsyncIterable<(Entry | string)[]>,
  { topics = ['/odom', '/scan'], from = -Infinity }: ReadOptions,
): AsyncGenerator<(Message | Notice)[]> {
  let previous: Entry | undefined
  let received = -Infinity
  for await (const entries of batches) {
    const batch: (Message | Notice)[] = []
    for (const entry of entries) {
      if (typeof entry === 'string') {
        batch.push({ type: 'notice', level: 'warning', message: entry })
        continue
      }
      const { stamp, beams } = entry
      // Stamps may step back, but the file's order is the order of arrival.
      received = Math.max(received, stamp)
      if (received >= from && topics.includes('/odom')) batch.push(odometryOf(entry, previous, received))
      // The pose of a scan line is the laser's own, so the laser sits at base_link.
      if (received >= from && beams && topics.includes('/scan'))
        batch.push({
          type: 'scan',
          topic: '/scan',
          stamp,
          received,
          frame: 'base_link',
          timeIncrement: 0,
          scanTime: 0,
          rangeMin: 0,
          ...beams,
        })
      previous = entry
    }
    if (batch.length > 0) yield batch
  }
}

export async function openCarmen(path: string, head: Buffer): Promise<Recording> {
  const gzipped = isGzip(head)
  const warnings: string[] = []
  const spans = new Map<string, { start: number; end: number; count: number }>()
  let farthest = 0
  for await (const entries of entriesOf(path, gzipped, CARMEN_KINDS)) {
    for (const entry of entries) {
      if (typeof entry === 'string') {
        warnings.push(entry)
        continue
      }
      farthest = Math.max(farthest, entry.farthest)
      const { start = entry.stamp, end = entry.stamp, count = 0 } = spans.get(entry.kind) ?? {}
      spans.set(entry.kind, { start, end: Math.max(end, entry.stamp), count: count + 1 })
    }
  }
  const kind = CARMEN_KINDS.find((name) => spans.has(name)) ?? CARMEN_KINDS[0]
  const { start = 0, end = 0, count = 0 } = spans.get(kind) ?? {}
  const topics: RecordedTopic[] = [
    { name: '/odom', type: 'nav_msgs/msg/Odometry', kind: 'odometry', poseOnly: true, count },
  ]
  if (kind !== 'ODOM') topics.push({ name: '/scan', type: 'sensor_msgs/msg/LaserScan', kind: 'scan', count })
  return {
    path,
    format: 'carmen',
    start,
    end,
    topics,
    warnings,
    read: (options = {}) => messagesOf(entriesOf(path, gzipped, [kind], rangeMaxOf(farthest)), options),
    close: async () => undefined,
  }
}
