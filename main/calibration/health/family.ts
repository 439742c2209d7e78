import type { Message } from '../../messages'
import type { Finding } from './types'

export interface Report {
  findings: Finding[]
  unchecked: string[]
}

/** One family of checks. */
export interface Family {
  /** `time` is when the message was received, in seconds from the start of the input. */
  push(message: Message, time: number): void
  /** Adds what it knows so far. */
  report(into: Report): void
}

/** The value kept under a key, made where there is none yet. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key)
  if (value === undefined) map.set(key, (value = make()))
  return value
}
