// The WebAssembly decoder on npm keeps one context for good, so a damaged chunk would spoil every later one.

const MAGIC = 0x184d2204
const [P1, P2, P3, P4, P5] = [2654435761, 2246822519, 3266489917, 668265263, 374761393]

function mix(value: number, bits: number, prime: number): number {
  return Math.imul((value << bits) | (value >>> (32 - bits)), prime)
}

function xxHash32(bytes: Buffer): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const lanes = Int32Array.of(P1 + P2, P2, 0, -P1)
  let at = 0
  for (const end = bytes.length & ~15; at < end; at += 4) {
    const lane = (at >> 2) & 3
    lanes[lane] = mix(lanes[lane] + Math.imul(view.getInt32(at, true), P2), 13, P1)
  }
  let hash = at === 0 ? P5 : [1, 7, 12, 18].reduce((sum, bits, lane) => sum + mix(lanes[lane], bits, 1), 0)
  hash += bytes.length
  for (; at + 4 <= bytes.length; at += 4) hash = mix(hash + Math.imul(view.getInt32(at, true), P3), 17, P4)
  for (; at < bytes.length; at++) hash = mix(hash + Math.imul(bytes[at], P5), 11, P1)
  hash = Math.imul(hash ^ (hash >>> 15), P2)
  hash = Math.imul(hash ^ (hash >>> 13), P3)
  return (hash ^ (hash >>> 16)) >>> 0
}

/** Returns how far `out` is filled. A block that is cut short gives what it has. */
function expandBlock(block: Buffer, out: Buffer, filled: number): number {
  let at = 0
  const extended = (length: number): number => {
    if (length < 15) return length
    while (at < block.length) {
      length += block[at]
      if (block[at++] < 255) break
    }
    return length
  }
  while (at < block.length) {
    const token = block[at++]
    const literals = Math.min(extended(token >> 4), block.length - at)
    if (filled + literals > out.length) throw new Error('its lz4 data is longer than declared')
    for (const end = at + literals; at < end;) out[filled++] = block[at++]
    if (at + 2 > block.length) break
    let source = filled - (block[at++] | (block[at++] << 8))
    const end = filled + extended(token & 15) + 4
    if (source < 0 || source === filled || end > out.length) throw new Error('its lz4 data is not valid')
    while (filled < end) out[filled++] = out[source++]
  }
  return filled
}

/** Expands LZ4 frames to at most `size` bytes. */
export function expandLz4(bytes: Buffer, size: number): Buffer {
  const out = Buffer.allocUnsafe(size)
  let filled = 0
  let at = 0
  while (at + 7 <= bytes.length && filled < size) {
    if (bytes.readUInt32LE(at) !== MAGIC) throw new Error('it is not an lz4 frame')
    const flags = bytes[at + 4]
    const frameStart = filled
    at += 7 + (flags & 8 ? 8 : 0) + (flags & 1 ? 4 : 0)
    while (at + 4 <= bytes.length) {
      const word = bytes.readUInt32LE(at)
      at += 4
      if (word === 0) break
      const block = bytes.subarray(at, (at += word & 0x7fffffff))
      filled = word >>> 31 ? filled + block.copy(out, filled) : expandBlock(block, out, filled)
      if (flags & 16) at += 4
    }
    if (flags & 4 && at + 4 <= bytes.length) {
      if (bytes.readUInt32LE(at) !== xxHash32(out.subarray(frameStart, filled)))
        throw new Error('its checksum is wrong')
      at += 4
    }
  }
  return out.subarray(0, filled)
}
