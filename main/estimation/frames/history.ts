import { interpolate, type Pose3 } from '../../math/se3'
import type { StampedTransform } from '../../messages'

const MAX_SAMPLES = 20_000
/** So many transforms in a row from before the history mean that the clock went back. */
const CLOCK_JUMP_SAMPLES = 3

/** Where one frame has been in its parent. */
export interface History {
  static: boolean
  /** By stamp; never empty. */
  samples: StampedTransform[]
  tooOld: StampedTransform[]
}

export function startHistory(transform: StampedTransform, isStatic: boolean): History {
  return { static: isStatic, samples: [transform], tooOld: [] }
}

export function newest({ samples }: History): StampedTransform {
  return samples[samples.length - 1]
}

/** The index of the last sample at or before the stamp, or −1. */
function indexAt(samples: StampedTransform[], stamp: number): number {
  let low = -1
  let high = samples.length - 1
  if (samples[high].stamp <= stamp) return high
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (samples[middle].stamp <= stamp) low = middle
    else high = middle
  }
  return low
}

export function insert(history: History, transform: StampedTransform, seconds: number): void {
  if (transform.stamp < newest(history).stamp - seconds) {
    history.tooOld.push(transform)
    if (history.tooOld.length >= CLOCK_JUMP_SAMPLES)
      history.samples = history.tooOld.splice(0).sort((a, b) => a.stamp - b.stamp)
    return
  }
  history.tooOld.length = 0
  const { samples } = history
  const index = indexAt(samples, transform.stamp)
  if (samples[index]?.stamp === transform.stamp) samples[index] = transform
  else samples.splice(index + 1, 0, transform)

  // Trimmed in batches, because removing the first element moves all the others.
  const expired = Math.max(indexAt(samples, newest(history).stamp - seconds), samples.length - MAX_SAMPLES)
  if (expired > samples.length / 8) samples.splice(0, expired)
}

export function parentAt({ samples }: History, stamp: number): string {
  return samples[Math.max(indexAt(samples, stamp), 0)].parent
}

/** Held at the ends, and up to a change of parent. */
export function poseAt({ samples }: History, stamp: number): Pose3 {
  const index = indexAt(samples, stamp)
  if (index < 0) return samples[0].parentFromChild
  const before = samples[index]
  const after = samples[index + 1]
  if (after?.parent !== before.parent) return before.parentFromChild
  const fraction = (stamp - before.stamp) / (after.stamp - before.stamp)
  return interpolate(before.parentFromChild, after.parentFromChild, fraction)
}
