import type { Frame, SerialMonitor, SerialOptions, SerialProtocol, SerialTraffic } from './types'

const KEPT_PIECES = 48
const SHOWN_BYTES = 256
/** Frames, and bytes since the last good frame, that a hint is drawn from. */
const JUDGED = { frames: 40, bytes: 240 }
/** Seconds without a good frame before a hint. An Arduino takes two to start after the port is opened. */
const PATIENCE = { heard: 1, unheard: 3 }

const ESCAPES: Record<string, string> = { '\r': '\\r', '\n': '\\n', '\t': '\\t', '\\': '\\\\' }
const SIGNATURES: [SerialProtocol, RegExp][] = [
  ['arduino', /Invalid Command/],
  ['roboteq', /\bCB?=-?\d+:/],
  ['lines', /\d *[,;\t] *(\w+[:=] *)?-?\d+\r?\n/],
]
const WHEN_UNHEARD: Record<SerialProtocol, string> = {
  arduino: 'that it runs ros_arduino_bridge or firmware like it',
  roboclaw: 'that it is in packet serial mode, with this address',
  roboteq: 'that its serial port is enabled',
  lines: 'that its firmware prints counts without being asked',
}

const hex = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0')

/** Keeps the latest traffic. It is put into words only when someone looks. */
export class TrafficLog {
  private readonly pieces: { direction: SerialTraffic['direction']; bytes: Buffer }[] = []
  private readonly outcomes: boolean[] = []
  private unread = ''
  private latest: Frame | null = null
  private goodFrames = 0
  private badFrames = 0

  constructor(
    private readonly options: SerialOptions & { port: string; baud: number },
    private lastGood: number,
  ) {}

  add(direction: SerialTraffic['direction'], bytes: Buffer): void {
    const open = this.pieces.at(-1)
    const ended = this.options.protocol !== 'roboclaw' && /[\r\n]$/.test(open?.bytes.toString('latin1') ?? '')
    if (open?.direction === 'received' && direction === 'received' && !ended && open.bytes.length < 32) {
      open.bytes = Buffer.concat([open.bytes, bytes])
    } else if (this.pieces.push({ direction, bytes }) > KEPT_PIECES) this.pieces.shift()
    if (direction === 'received') this.unread = (this.unread + bytes.toString('latin1')).slice(-JUDGED.bytes)
  }

  count(frames: (Frame | null)[], now: number): void {
    for (const frame of frames) {
      if (this.outcomes.push(frame !== null) > JUDGED.frames) this.outcomes.shift()
      if (frame) {
        this.goodFrames++
        this.latest = frame
        this.lastGood = now
        this.unread = ''
      } else this.badFrames++
    }
  }

  hint(now: number): string | null {
    const { protocol, baud, port } = this.options
    const waited = now - this.lastGood
    const unread = this.unread.replace(/^\s+/, '')
    if (waited < PATIENCE.heard || !unread) {
      if (!this.goodFrames && waited > PATIENCE.unheard) {
        return `Nothing has come from ${port}. Check that the device has power, that it is set to ${baud} baud, and ${WHEN_UNHEARD[protocol]}.`
      }
      return this.outcomes.filter((good) => !good).length > JUDGED.frames / 2
        ? `Most of what arrives cannot be read. Check the cable, its ground, and that the device is set to ${baud} baud.`
        : null
    }
    if (unread.replace(/[\t\r\n -~]/g, '').length > unread.length / 5) {
      return protocol === 'roboclaw'
        ? `The replies fail their checksum, so the baud rate is probably not ${baud}. Check the rate and the address that the RoboClaw is set to.`
        : `What arrives is not text, so the baud rate is probably not ${baud}. Set the rate that the firmware uses: 9600, 57600 and 115200 are common.`
    }
    const other = SIGNATURES.find(([name, pattern]) => name !== protocol && pattern.test(unread))
    if (other)
      return `The device seems to use the ${other[0]} protocol, not ${protocol}. Change the protocol.`
    if (protocol === 'lines') {
      return 'Text arrives, so the baud rate is right, but it has no whole numbers in the chosen columns. Check the columns against the raw traffic.'
    }
    return `Text arrives, so the baud rate is right, but it holds no ${protocol} counts. Check the protocol and its options.`
  }

  snapshot(now: number): SerialMonitor {
    const { port, baud } = this.options
    return {
      port,
      baud,
      traffic: this.pieces
        .flatMap(({ direction, bytes }) => this.show(bytes).map((text) => ({ direction, text })))
        .slice(-KEPT_PIECES),
      counts: this.latest && { left: this.latest.counts[0], right: this.latest.counts[1] },
      goodFrames: this.goodFrames,
      badFrames: this.badFrames,
      hint: this.hint(now),
    }
  }

  /** A piece for each line of text. */
  private show(bytes: Buffer): string[] {
    const shown = bytes.subarray(-SHOWN_BYTES)
    if (this.options.protocol === 'roboclaw') return [[...shown].map(hex).join(' ')]
    const lines = shown.toString('latin1').split(/(?<=\n|\r(?!\n))/)
    return lines.map((line) =>
      line.replace(/[^ -~]|\\/g, (char) => ESCAPES[char] ?? `\\x${hex(char.charCodeAt(0))}`),
    )
  }
}
