import { createInflate } from 'node:zlib'
import { decode, type DecodedPng } from 'fast-png'
import { messageOf, UserError } from '../../../errors'
import { inMegabytes, LIMITS } from '../../../limits'
import { checkSize, cutShort, damaged, type MapImage } from './image'
import { decodePasses, passesOf, spread } from './png-passes'

const SIGNATURE = '\x89PNG\r\n\x1a\n'
const HEADER_END = 33
const CHANNELS_BY_COLOUR_TYPE = [1, 0, 3, 1, 2, 0, 4]

export function isPng(head: Buffer): boolean {
  return head.toString('latin1', 0, SIGNATURE.length) === SIGNATURE
}

/** How many bytes the pixels take once unpacked. Needs only the start of the file. */
export function readPngHeader(head: Buffer, path: string): number {
  if (head.length < HEADER_END) throw cutShort(path, 'it ends within its header')
  if (head.toString('latin1', 12, 16) !== 'IHDR') throw damaged(path, 'it has no header')
  const [width, height] = [head.readUInt32BE(16), head.readUInt32BE(20)]
  const [depth, colourType, , , interlaced] = head.subarray(24)
  checkSize(width, height, path)
  const bits = depth * CHANNELS_BY_COLOUR_TYPE[colourType]
  if (!bits) throw damaged(path, 'its header names no known kind of pixel')
  const size = passesOf(width, height, bits, interlaced > 0).reduce((sum, { bytes }) => sum + bytes, 0)
  if (size > LIMITS.imageBytes)
    throw new UserError(
      `${path} is too large: its pixels take over the limit of ${inMegabytes(LIMITS.imageBytes)}. Save it as 8-bit grey.`,
    )
  return size
}

/** Without profiles, text and animation, which say nothing about a map and may be damaged. */
function pixelChunks(bytes: Buffer, path: string): { kept: Buffer[]; packed: Buffer } {
  const [kept, packed] = [[bytes.subarray(0, HEADER_END)], [] as Buffer[]]
  for (let at = HEADER_END, type = ''; type !== 'IEND';) {
    const end = at + 12 + (at + 4 <= bytes.length ? bytes.readUInt32BE(at) : 0)
    if (end > bytes.length) throw cutShort(path, `it ends after ${bytes.length} bytes, before its end mark`)
    type = bytes.toString('latin1', at + 4, at + 8)
    if (['PLTE', 'tRNS', 'IDAT', 'IEND'].includes(type)) kept.push(bytes.subarray(at, end))
    if (type === 'IDAT') packed.push(bytes.subarray(at + 8, end - 4))
    at = end
  }
  return { kept, packed: Buffer.concat(packed) }
}

/** The codec pads pixels that are missing and unpacks any surplus, so the size is checked first, in passing. */
async function checkUnpackedSize(packed: Buffer, expected: number, path: string): Promise<void> {
  let size = 0
  for await (const piece of createInflate({ chunkSize: 2 ** 20 }).end(packed)) {
    size += (piece as Buffer).length
    if (size > expected) throw damaged(path, 'it holds more pixels than its header says')
  }
  if (size < expected) throw cutShort(path, 'it holds fewer pixels than its header says')
}

export async function decodePng(bytes: Buffer, path: string): Promise<MapImage> {
  const expected = readPngHeader(bytes, path)
  const { kept, packed } = pixelChunks(bytes, path)
  try {
    await checkUnpackedSize(packed, expected, path)
    const [depth, , , , interlaced] = bytes.subarray(24)
    if (interlaced && depth < 8) return imageOf(decodePasses(kept, packed), path)
    const png = decode(Buffer.concat(kept), { checkCrc: true })
    return imageOf(depth < 8 ? { ...png, data: spread(png) } : png, path)
  } catch (error) {
    throw error instanceof UserError ? error : damaged(path, messageOf(error))
  }
}

/** `png.data` has one sample a pixel and channel. */
function imageOf(png: DecodedPng, path: string): MapImage {
  const { width, height, channels, depth, palette, transparency } = png
  const samples = png.data as MapImage['samples']
  const full = 2 ** depth - 1
  if (palette && channels === 1) {
    const size = palette[0].length
    const colours = new Uint8Array(samples.length * size)
    samples.forEach((index, pixel) => {
      if (index >= palette.length) throw damaged(path, 'a pixel is not in its palette')
      for (let c = 0; c < size; c++) colours[pixel * size + c] = palette[index][c]
    })
    return { width, height, channels: size, full: 255, samples: colours }
  }
  if (!transparency) return { width, height, channels, full, samples }
  const withAlpha = new (depth > 8 ? Uint16Array : Uint8Array)(width * height * (channels + 1))
  for (let from = 0, to = 0; from < samples.length;) {
    let clear = true
    for (let c = 0; c < channels; c++)
      if ((withAlpha[to++] = samples[from++]) !== transparency[c]) clear = false
    withAlpha[to++] = clear ? 0 : full
  }
  return { width, height, channels: channels + 1, full, samples: withAlpha }
}
