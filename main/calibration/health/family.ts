import type { Message, MessageType } from '../../messages'
import type { Concern, Finding } from './types'

export interface Report {
  findings: Finding[]
  unchecked: string[]
}

/** One family of checks. */
export interface Family {
  /** `time` is when the message was received, in seconds from the start of the input. */
  push(message: Message, time: number): void
  /** Adds what it knows by `now`. */
  report(into: Report, now: number): void
}

const MOST_ENTRIES = 2000

/** The value kept under a key, made where there is none yet. A stream of ever new names evicts the oldest. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key)
  if (value !== undefined) return value
  if (map.size >= MOST_ENTRIES) map.delete(map.keys().next().value!)
  map.set(key, (value = make()))
  return value
}

/** How often something happened, and when first and last. */
export interface Tally {
  count: number
  start: number
  end: number
}

export const emptyTally = (): Tally => ({ count: 0, start: 0, end: 0 })

export function note(tally: Tally, time: number): void {
  if (tally.count++ === 0) tally.start = time
  tally.end = time
}

export function spanOf(...spans: { start: number; end: number }[]): { start: number; end: number } {
  return {
    start: Math.min(...spans.map(({ start }) => start)),
    end: Math.max(...spans.map(({ end }) => end)),
  }
}

/** Three digits, which is all that a message needs. */
export function figure(value: number): string {
  return Math.abs(value) >= 1e6
    ? value.toExponential(2).replace(/\.?0*e/, 'e')
    : String(Number(value.toPrecision(3)))
}

export const times = (count: number): string => (count === 1 ? 'once' : `${count} times`)

/** The pages that read each kind of message. */
export const READERS: Record<MessageType, Concern[]> = {
  counts: ['wheels', 'filter', 'map'],
  joints: ['wheels', 'filter', 'map'],
  odometry: ['wheels', 'filter', 'map'],
  imu: ['filter'],
  scan: ['wheels', 'map'],
  pose: ['wheels', 'filter'],
  transforms: ['filter', 'map'],
  grid: [],
}
