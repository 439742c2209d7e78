import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import Bzip2 from '@foxglove/wasm-bz2'
import zstd from '@foxglove/wasm-zstd'
import { Decompress } from 'fzstd'
import { UserError } from '../../errors'
import { fileError } from '../files'
import { breathe, ByteFile, checkSize, checkUnpacked } from './byte-file'
import { expandLz4 } from './lz4'
import { damageAt } from './part'

let bzip2: Bzip2
let loading: Promise<unknown> | undefined

/** The codec adds handlers that would end the whole application at any stray error, so they are taken off again. */
async function loadBzip2(): Promise<void> {
  const events: NodeJS.EventEmitter = process
  const known = ['uncaughtException', 'unhandledRejection'].map((name) => ({
    name,
    listeners: events.listeners(name),
  }))
  const codec = Bzip2.init()
  for (const { name, listeners } of known)
    for (const listener of events.listeners(name))
      if (!listeners.includes(listener)) events.off(name, listener as () => void)
  bzip2 = await codec
}

/** To be awaited before anything is expanded. */
export function loadCodecs(): Promise<unknown> {
  return (loading ??= Promise.all([zstd.isLoaded, loadBzip2()]))
}

export function isZstd(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readUInt32LE(0) === 0xfd2fb528
}

/** What a zstd frame's header declares. A single segment has no window apart from its content. */
function zstdSizes(frame: Buffer): { content?: number; window: number } {
  const single = (frame[4] >> 5) & 1
  const width = [single, 2, 4, 8][frame[4] >> 6]
  const at = 6 - single + [0, 1, 2, 4][frame[4] & 3]
  const content = width ? frame.readUIntLE(at, Math.min(width, 6)) + (width === 2 ? 256 : 0) : undefined
  return { content, window: single ? (content ?? 0) : 2 ** (10 + (frame[5] >> 3)) }
}

/** Slower than the WebAssembly codec, but needs no size and gives the whole blocks of a frame that is cut short. */
function expandZstdPiecewise(frame: Buffer): Buffer {
  checkSize(zstdSizes(frame).window)
  const pieces: Buffer[] = []
  let size = 0
  new Decompress((piece) => {
    checkSize((size += piece.length))
    pieces.push(Buffer.from(piece))
  }).push(frame)
  return Buffer.concat(pieces)
}

/** Expands a chunk to the `size` that it declares, or to less if the file ends within it (`cut`). */
export function expand(compression: string, bytes: Buffer, size: number, cut: boolean): Buffer {
  if (compression === '' || compression === 'none') return bytes
  checkSize(size)
  if (compression === 'lz4') return expandLz4(bytes, size)
  if (compression === 'zstd') return cut ? expandZstdPiecewise(bytes) : zstd.decompress(bytes, size)
  if (compression !== 'bz2') throw new Error(`its compression "${compression.slice(0, 20)}" is not known`)
  const out = bzip2.decompress(bytes, size)
  return Buffer.from(out.buffer, out.byteOffset, out.length)
}

/** Undoes rosbag2's compression of single messages. No CDR message starts like a zstd frame. */
export function expandMessage(bytes: Buffer): Buffer {
  if (!isZstd(bytes)) return bytes
  const { content } = zstdSizes(bytes)
  return content === undefined ? expandZstdPiecewise(bytes) : expand('zstd', bytes, content, false)
}

/** Small, because a few kilobytes of zstd can hold hundreds of megabytes. */
const STEP = 16_384

/** Expands a whole zstd file into a temporary one, since readers need random access. `remove` follows its `close`. */
export async function expandFile(
  packed: ByteFile,
  warnings: string[],
): Promise<{ file: ByteFile; remove(): void }> {
  let folder: string | undefined
  const remove = (): void => void (folder && rmSync(folder, { recursive: true, force: true }))
  try {
    folder = mkdtempSync(join(tmpdir(), 'wheelwright-'))
    const path = join(folder, 'expanded')
    const out = openSync(path, 'wx')
    try {
      checkSize(zstdSizes(packed.read(0, 18)).window)
      let [at, unpacked] = [0, 0]
      const stream = new Decompress((piece) => {
        checkUnpacked('zstd', packed.name, Math.min(at + STEP, packed.size), (unpacked += piece.length))
        writeFileSync(out, piece)
      })
      for (; at < packed.size; at += STEP) {
        stream.push(packed.read(at, STEP), at + STEP >= packed.size)
        await breathe()
      }
    } catch (error) {
      if (error instanceof UserError || (error as NodeJS.ErrnoException).syscall) throw error
      warnings.push(damageAt(packed.name, error))
    } finally {
      closeSync(out)
    }
    const file = new ByteFile(path, packed.name)
    // An open file outlives its name, so that not even a crash leaves it behind.
    if (process.platform !== 'win32') remove()
    return { file, remove }
  } catch (error) {
    remove()
    throw fileError(error, 'write', `an expanded copy of ${packed.name} in ${tmpdir()}`)
  }
}
