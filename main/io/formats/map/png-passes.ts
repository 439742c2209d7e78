import { deflateSync, inflateSync } from 'node:zlib'
import { crc32 } from '@foxglove/crc'
import { decode, type DecodedPng } from 'fast-png'

interface Pass {
  x: number
  y: number
  across: number
  down: number
  columns: number
  rows: number
  bytes: number
}

/** Each pass's first column and row, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
]

/** Those that hold any pixel. */
export function passesOf(width: number, height: number, bits: number, interlaced: boolean): Pass[] {
  return (interlaced ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([x, y, across, down]) => {
    const [columns, rows] = [Math.ceil((width - x) / across), Math.ceil((height - y) / down)]
    const bytes = rows * (1 + Math.ceil((columns * bits) / 8))
    return columns > 0 && rows > 0 ? [{ x, y, across, down, columns, rows, bytes }] : []
  })
}

/** One sample a pixel, where a byte holds several. */
export function spread({ width, height, depth, data }: DecodedPng): Uint8Array {
  const samples = new Uint8Array(width * height)
  const rowBytes = Math.ceil((width * depth) / 8)
  for (let y = 0; y < height; y++)
    for (let x = 0, bit = 0; x < width; x++, bit += depth)
      samples[y * width + x] = (data[y * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1)
  return samples
}

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)])
  bytes.writeUInt32BE(data.length)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4)
  return bytes
}

/** The codec misreads interlaced pixels of under a byte, so it gets each pass as a plain image of its own. */
export function decodePasses([head, ...chunks]: Buffer[], packed: Buffer): DecodedPng {
  if (!chunk('IHDR', head.subarray(16, 29)).equals(head.subarray(8))) throw new Error('its checksum is wrong')
  const [width, height] = [head.readUInt32BE(16), head.readUInt32BE(20)]
  const colours = chunks.filter((each) => ['PLTE', 'tRNS'].includes(each.toString('latin1', 4, 8)))
  const [lines, data] = [inflateSync(packed), new Uint8Array(width * height)]
  let png!: DecodedPng
  let at = 0
  for (const { x, y, across, down, columns, rows, bytes } of passesOf(width, height, head[24], true)) {
    const header = Buffer.concat([head.subarray(16, 28), Buffer.of(0)])
    header.writeUInt32BE(columns)
    header.writeUInt32BE(rows, 4)
    const pixels = chunk('IDAT', deflateSync(lines.subarray(at, (at += bytes)), { level: 0 }))
    const parts = [head.subarray(0, 8), chunk('IHDR', header), ...colours, pixels, chunks.at(-1)!]
    png = decode(Buffer.concat(parts), { checkCrc: true })
    spread(png).forEach(
      (sample, i) =>
        (data[(y + Math.floor(i / columns) * down) * width + x + (i % columns) * across] = sample),
    )
  }
  return { ...png, width, height, data }
}
