import { close, fsync, ftruncate, closeSync, openSync, write, writeFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { messageOf } from '../../errors'
import { LIMITS } from '../../limits'
import type { Message } from '../../messages'
import { fileError, writeFileAtomic } from '../files'
import { createMcapLayout, type Piece } from './recorder-mcap'

/** Leaves half of the promised second for the disk and for a busy event loop. */
const FLUSH_MS = 500
/** Small while recording, because a chunk that does not fit on the disk is lost whole. */
const LIVE_CHUNK_BYTES = 64 * 1024
const FILE_CHUNK_BYTES = 768 * 1024
const MAX_BACKLOG_BYTES = LIMITS.recorderBacklogBytes

export interface RecorderOptions {
  /** Called at most once, when the recording cannot go on, with the reason in words for the user. */
  onStop(message: string): void
}

export interface Recorder {
  /** Never throws and never waits. Does nothing once the recording has stopped. */
  write(message: Message): void
  /** The size of the file so far. */
  bytes(): number
  /** Completes the file. Never rejects: trouble goes to `onStop`. */
  close(): Promise<void>
}

function createFile(path: string, head: Uint8Array): number {
  let file: number | undefined
  try {
    file = openSync(path, 'w')
    writeFileSync(file, head)
    return file
  } catch (error) {
    if (file !== undefined) closeSync(file)
    throw fileError(error, 'write', path)
  }
}

/** Goes on after a short write, and tells how far it came before a failure. */
async function writeAll(
  file: number,
  bytes: Uint8Array,
  position: number | null,
): Promise<{ done: number; error?: unknown }> {
  let done = 0
  try {
    while (done < bytes.length) {
      const at = position === null ? null : position + done
      done += (await promisify(write)(file, bytes, done, bytes.length - done, at)).bytesWritten
    }
    return { done }
  } catch (error) {
    return { done, error }
  }
}

function diskTrouble(error: unknown, path: string): string {
  return (error as NodeJS.ErrnoException).code === 'EFBIG'
    ? `Cannot write ${path}: it has reached the largest size that a file may have there. Start a new recording.`
    : fileError(error, 'write', path).message
}

/** Records to an MCAP file, replacing any that is there. Throws a UserError where it cannot be written. */
export function startRecorder(path: string, { onStop }: RecorderOptions): Recorder {
  const layout = createMcapLayout(LIVE_CHUNK_BYTES)
  const file = createFile(path, layout.head)
  let size = layout.head.length
  const waiting: Piece[] = []
  let backlog = 0
  let writing: Promise<void> | undefined
  let timer: NodeJS.Timeout | undefined
  let flushAt = Infinity
  let torn = false
  let reported = false
  let closing: Promise<void> | undefined

  function stop(reason: string): void {
    void finish()
    if (reported) return
    reported = true
    onStop(`The recording stopped. ${reason} What was written until then is kept.`)
  }

  /** Writes all that waits at once: a busy event loop may have few turns to spare. */
  async function drain(): Promise<void> {
    while (waiting.length > 0 && !torn) {
      const pieces = waiting.splice(0)
      backlog = 0
      const { done, error } = await writeAll(file, Buffer.concat(pieces.map(({ bytes }) => bytes)), null)
      const end = size + done
      for (const piece of pieces) {
        if (size + piece.bytes.length > end) break
        piece.commit()
        size += piece.bytes.length
      }
      torn = error !== undefined
      if (torn) stop(diskTrouble(error, path))
    }
    writing = undefined
  }

  function flush(): void {
    clearTimeout(timer)
    flushAt = Infinity
    const piece = layout.cut()
    if (!piece || torn) return
    waiting.push(piece)
    backlog += piece.bytes.length
    writing ??= drain()
  }

  async function complete(): Promise<void> {
    flush()
    await writing
    const dropTornEnd = (): Promise<void> => promisify(ftruncate)(file, size)
    try {
      if (torn) await dropTornEnd()
      const tail = layout.tail()
      const { error } = await writeAll(file, tail, torn ? size : null)
      if (error) throw error
      size += tail.length
    } catch (error) {
      // With no room for the summary, a file that ends on a whole chunk can still be read.
      await dropTornEnd().catch(() => undefined)
      stop(diskTrouble(error, path))
    }
    // Network drives may report a full disk only now. A pipe cannot be synced, and need not be.
    for (const step of [promisify(fsync), promisify(close)]) {
      await step(file).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'EINVAL') stop(diskTrouble(error, path))
      })
    }
  }

  function finish(): Promise<void> {
    return (closing ??= complete())
  }

  function record(message: Message): void {
    if (closing) return
    if (backlog > MAX_BACKLOG_BYTES)
      return stop(`The disk of ${path} is too slow for this much data. Record to a faster one.`)
    try {
      // The clock is read here too, because a flood of messages can hold timers back.
      if (layout.add(message) || performance.now() >= flushAt) flush()
      else if (flushAt === Infinity) {
        flushAt = performance.now() + FLUSH_MS
        timer = setTimeout(flush, FLUSH_MS)
      }
    } catch (error) {
      stop(`A message on ${message.topic} cannot be stored in ${path}: ${messageOf(error)}.`)
    }
  }

  return { write: record, bytes: () => size, close: finish }
}

function* fileOf(messages: Iterable<Message>): Generator<Uint8Array> {
  const layout = createMcapLayout(FILE_CHUNK_BYTES)
  function* cut(): Generator<Uint8Array> {
    const piece = layout.cut()
    piece?.commit()
    if (piece) yield piece.bytes
  }
  yield layout.head
  for (const message of messages) if (layout.add(message)) yield* cut()
  yield* cut()
  yield layout.tail()
}

/** Streams a whole recording to a file, all or nothing. The same messages give the same bytes. */
export function writeRecording(path: string, messages: Iterable<Message>): Promise<void> {
  return writeFileAtomic(path, fileOf(messages))
}
