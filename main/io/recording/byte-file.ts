import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import { UserError } from '../../errors'
import { inMegabytes, LIMITS } from '../../limits'

/** No real chunk or message is larger. A size beyond it is damage, and is refused before any memory is taken. */
const LARGEST_BLOCK = LIMITS.blockBytes

export function checkSize(size: number): void {
  if (size > LARGEST_BLOCK)
    throw new Error(
      `it declares an absurd size of ${size} bytes, and the limit is ${inMegabytes(LARGEST_BLOCK)}`,
    )
}

/** Refuses a packed file as soon as it has given far more than any recording would for the bytes read. */
export function checkUnpacked(kind: 'gzip' | 'zstd', name: string, read: number, unpacked: number): void {
  const { bytes, ratio } = LIMITS[kind]
  if (unpacked <= bytes + ratio * read) return
  throw new UserError(
    `Cannot read ${name}: by byte ${read} it unpacks to more than the limit of ${inMegabytes(bytes)} plus ${ratio} times its size. If it is sound, unpack it with "${kind} -d" first.`,
  )
}

/** Random access to a file, read-only. Reads are synchronous because most are a few bytes long. */
export class ByteFile {
  readonly size: number
  private descriptor: number

  /** `name` is what messages call it. */
  constructor(
    path: string,
    readonly name = path,
  ) {
    this.descriptor = openSync(path, 'r')
    this.size = fstatSync(this.descriptor).size
  }

  /** Fewer bytes come back where the file ends first. */
  read(offset: number, length: number): Buffer {
    const available = Math.max(0, Math.min(length, this.size - offset))
    checkSize(available)
    const bytes = Buffer.allocUnsafe(available)
    let filled = 0
    while (filled < available) {
      const got = readSync(this.descriptor, bytes, filled, available - filled, offset + filled)
      if (got === 0) return bytes.subarray(0, filled)
      filled += got
    }
    return bytes
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor)
    this.descriptor = -1
  }
}

let lastBreath = 0

/** Lets timers and input run now and then during a long pass over a file. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastBreath < 10) return
  await setImmediate()
  lastBreath = performance.now()
}
