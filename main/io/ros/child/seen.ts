import { createHash } from 'node:crypto'

export interface Seen {
  add(cdr: Buffer): void
  has(cdr: Buffer): boolean
}

/** More than a subscription's queue holds. */
const REMEMBERED = 4096

/** A transport may pad a message with zeros, and note that in its four-byte header. */
function keyOf(cdr: Buffer): string {
  let end = cdr.length
  while (end > 4 && cdr[end - 1] === 0) end--
  return createHash('sha1').update(cdr.subarray(4, end)).digest('base64')
}

/** A raw subscription does not say who sent a message, so messages are known again by their bytes. */
export function createSeen(): Seen {
  let [newer, older] = [new Set<string>(), new Set<string>()]
  return {
    add(cdr) {
      if (newer.size >= REMEMBERED) [newer, older] = [new Set(), newer]
      newer.add(keyOf(cdr))
    },
    has(cdr) {
      const key = keyOf(cdr)
      return newer.has(key) || older.has(key)
    },
  }
}
