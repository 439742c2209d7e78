/** A step back to where the last jump began; any other jump; or neither. */
export type Step = 'return' | 'jump' | 'steady'

/** A return lands within this share of its own length from where the jump before it began. */
const NEAR = 0.25

/**
 * Tells a value that alternates between two from one that moves. A step of less than `least` is no jump,
 * and a jump is forgotten after `patience` seconds.
 */
export function watchReturns<Value>(
  distance: (a: Value, b: Value) => number,
  patience: number,
): (value: Value, time: number, least: number) => { step: Step; size: number } {
  let previous: Value | undefined
  let last: { from: Value; size: number; time: number } | undefined
  return (value, time, least) => {
    const from = previous ?? value
    previous = value
    const size = distance(from, value)
    const recent = last && Math.abs(time - last.time) <= patience ? last : undefined
    if (!(size > Math.max(least, (recent?.size ?? 0) / 2))) return { step: 'steady', size }
    last = { from, size, time }
    return { step: recent && distance(recent.from, value) < NEAR * size ? 'return' : 'jump', size }
  }
}
