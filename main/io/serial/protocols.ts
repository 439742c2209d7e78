import { LIMITS } from '../../limits'
import { lineReader } from './line-reader'
import type { Frame, SerialOptions } from './types'

export const USUAL_BAUD = {
  arduino: 57600,
  roboclaw: 38400,
  roboteq: 115200,
  lines: 115200,
} as const

/** Takes bytes however they were split, and gives the frames that they complete; null for a bad one. */
export type Parser = (bytes: Buffer) => (Frame | null)[]

export interface Protocol {
  /** The only bytes that are ever written to the port. */
  request: Buffer | null
  parse: Parser
}

const READ_BOTH_ENCODERS = 0x4e
const ROBOCLAW_REPLY_BYTES = 10

export function createProtocol(options: SerialOptions): Protocol {
  switch (options.protocol) {
    case 'arduino':
      return { request: Buffer.from('e\r'), parse: textParser((line) => pair(/^(-?\d+) +(-?\d+)$/, line)) }
    case 'roboclaw': {
      const request = Buffer.from([options.address, READ_BOTH_ENCODERS])
      return { request, parse: roboclawParser(request) }
    }
    case 'roboteq': {
      const query = options.brushless ? 'CB' : 'C'
      const reply = new RegExp(`(?<![A-Z])${query}=(-?\\d+):(-?\\d+)(?::-?\\d+)?$`)
      // Besides its echo, a controller may stream other values that a script asked for.
      const other = new RegExp(`^(\\?${query}|\\+|(?!CB?=)[A-Z]+=[-\\d:]+)$`)
      return {
        request: Buffer.from(`?${query}\r`),
        parse: textParser((line) => (other.test(line) ? undefined : pair(reply, line))),
      }
    }
    case 'lines':
      return { request: null, parse: textParser(lineReader(options.lines)) }
  }
}

function pair(pattern: RegExp, line: string): Frame | null {
  const match = pattern.exec(line)
  if (!match) return null
  const [left, right] = [Number(match[1]), Number(match[2])]
  return Math.max(Math.abs(left), Math.abs(right)) < 2 ** 32 ? { counts: [left, right] } : null
}

/** `read` gives null for a bad line, and undefined for one that is of no interest. */
function textParser(read: (line: string) => Frame | null | undefined): Parser {
  let rest = ''
  let first = true
  return (bytes) => {
    const lines = (rest + bytes.toString('latin1')).split(/[\r\n]/)
    rest = (lines.pop() ?? '').slice(-LIMITS.serialLineLength)
    const frames: (Frame | null)[] = []
    for (const line of lines) {
      // Noise between two lines ends up in front of the second.
      const text = line
        .slice(-LIMITS.serialLineLength)
        .replace(/^.*[^\t -~]/, '')
        .trim()
      const frame = text ? read(text) : line.trim() ? null : undefined
      if (frame !== undefined) frames.push(frame && first ? { ...frame, maybeCut: true } : frame)
      first = false
    }
    return frames
  }
}

/** CRC-16/XMODEM. */
export function crc16(bytes: Uint8Array, start = 0): number {
  let crc = start
  for (const byte of bytes) {
    crc ^= byte << 8
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1) & 0xffff
  }
  return crc
}

/** Replies have no marker, so the checksum finds them: after noise, the window slides until it holds. */
function roboclawParser(request: Buffer): Parser {
  const start = crc16(request)
  let rest = Buffer.alloc(0)
  let skipped = 0
  return (bytes) => {
    const frames: (Frame | null)[] = []
    rest = Buffer.concat([rest, bytes])
    while (rest.length >= ROBOCLAW_REPLY_BYTES) {
      if (crc16(rest.subarray(0, 8), start) === rest.readUInt16BE(8)) {
        frames.push({ counts: [rest.readInt32BE(0), rest.readInt32BE(4)] })
        rest = rest.subarray(ROBOCLAW_REPLY_BYTES)
        skipped = 0
      } else {
        if (skipped++ % ROBOCLAW_REPLY_BYTES === 0) frames.push(null)
        rest = rest.subarray(1)
      }
    }
    return frames
  }
}
