import { checkSize, cutShort, damaged, type MapImage } from './image'

interface Header {
  plain: boolean
  width: number
  height: number
  channels: number
  full: number
  /** Of the first pixel. */
  start: number
}

const [HASH, ZERO, LF, CR] = [0x23, 0x30, 0x0a, 0x0d]
const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= CR)

/** Also P3 and P6, the colour forms that image editors write under the same extension. */
export function isPgm(head: Buffer): boolean {
  return /^P[2356][\s#]/.test(head.toString('latin1', 0, 3))
}

/** `next` gives the numbers of the text one by one, and NaN at its end. */
function numbersOf(bytes: Buffer, start: number, path: string): { next(): number; offset(): number } {
  let at = start
  function skipComment(): void {
    if (bytes[at] === HASH) while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++
  }
  function next(): number {
    for (skipComment(); isSpace(bytes[at]); skipComment()) at++
    if (at >= bytes.length) return NaN
    let value = 0
    for (; at < bytes.length && !isSpace(bytes[at]) && bytes[at] !== HASH; at++) {
      const digit = bytes[at] - ZERO
      if (digit < 0 || digit > 9) throw damaged(path, `byte ${at} should be part of a whole number`)
      value = 10 * value + digit
    }
    skipComment()
    return value
  }
  return { next, offset: () => at }
}

/** Needs only the start of the file, so that a wrong size is refused before the pixels are read. */
export function readPgmHeader(head: Buffer, fileSize: number, path: string): Header {
  const kind = head[1] - ZERO
  const numbers = numbersOf(head, 2, path)
  const [width, height, full] = [numbers.next(), numbers.next(), numbers.next()]
  if (Number.isNaN(full)) throw cutShort(path, 'it ends within its header')
  checkSize(width, height, path)
  if (full < 1 || full > 65_535) throw damaged(path, `its white is ${full}, which is not from 1 to 65535`)
  const [plain, channels] = [kind < 5, kind % 3 === 0 ? 3 : 1]
  const end = numbers.offset()
  const needed = width * height * channels * (plain || full > 255 ? 2 : 1) - Number(plain)
  // One blank ends the header, but a program on Windows may have written two.
  const windows = head[end] === CR && head[end + 1] === LF && fileSize - end - 2 >= needed
  const start = end + (windows ? 2 : 1)
  if (fileSize - start < needed) {
    const found = Math.max(0, fileSize - start)
    throw cutShort(path, `${width} × ${height} pixels need at least ${needed} bytes, and it has ${found}`)
  }
  return { plain, width, height, channels, full, start }
}

export function decodePgm(bytes: Buffer, path: string): MapImage {
  const { plain, start, ...shape } = readPgmHeader(bytes, bytes.length, path)
  const count = shape.width * shape.height * shape.channels
  if (!plain && shape.full === 255) return { ...shape, samples: bytes.subarray(start, start + count) }
  const wide = shape.full > 255
  const samples = wide ? new Uint16Array(count) : new Uint8Array(count)
  const numbers = numbersOf(bytes, start, path)
  for (let i = 0; i < count; i++) {
    const value = plain ? numbers.next() : wide ? bytes.readUInt16BE(start + 2 * i) : bytes[start + i]
    if (Number.isNaN(value)) throw cutShort(path, `it has ${i} of its ${count} values`)
    if (value > shape.full) throw damaged(path, `value ${i + 1} is ${value}, and its white is ${shape.full}`)
    samples[i] = value
  }
  return { ...shape, samples }
}
