export type SerialProtocol = 'arduino' | 'roboclaw' | 'roboteq' | 'lines'

/** Columns count the numbers on a line, from 1. */
export interface LineFormat {
  leftColumn: number
  rightColumn: number
  leftSign: 1 | -1
  rightSign: 1 | -1
  counts: 'cumulative' | 'delta'
  timeColumn: number | null
  secondsPerTimeUnit: number
}

export interface SerialOptions {
  port: string | null
  protocol: SerialProtocol
  /** Null for the protocol's usual rate. */
  baud: number | null
  /** Of a RoboClaw. */
  address: number
  /** Requests per second, for the protocols that must be asked. */
  pollRate: number
  /** Read a Roboteq's Hall counters instead of its encoders. */
  brushless: boolean
  lines: LineFormat
  modulus: number | null
}

export type Pair = [left: number, right: number]

/** One good reply or line. */
export interface Frame {
  counts: Pair
  /** The device's own clock, in seconds. */
  deviceTime?: number
  /** Why the line's layout suggests other columns than those set. */
  doubt?: string
  /** Its beginning may have been sent before the port was open. */
  maybeCut?: boolean
}

export interface Reading extends Frame {
  stamp: number
  received: number
  /** Counts bad frames too, so that a hole in the sequence shows. */
  index: number
}

export interface SerialTraffic {
  direction: 'sent' | 'received'
  /** Text with escapes such as \r and \xFF, or hex for a binary protocol. */
  text: string
}

export interface SerialMonitor {
  port: string
  baud: number
  /** Oldest first. */
  traffic: SerialTraffic[]
  /** As the device last sent them. */
  counts: { left: number; right: number } | null
  goodFrames: number
  badFrames: number
  /** What to change, when the baud rate or the protocol looks wrong. */
  hint: string | null
}

export interface SerialPortInfo {
  path: string
  /** The USB maker and product; null where the port has none. */
  name: string | null
}
