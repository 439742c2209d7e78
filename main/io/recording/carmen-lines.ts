import type { ScanMessage } from '../../messages'

/** The lines that are read, best first. A log often holds the same data in several of them. */
export const CARMEN_KINDS = ['FLASER', 'ROBOTLASER1', 'ODOM']

/** SICK lasers report about 81.9 m for no return. */
export const CARMEN_RANGE_MAX = 80

/** What SICK lasers report for no return, by model and mode. Logs do not say which they had. */
const NO_RETURN = [8.19, 16.38, 32.76, 50, 51.15, 81.9]

/** The range from which a log's readings mean no return, if its farthest reading tells. */
export function rangeMaxOf(farthest: number): number | null {
  const value = NO_RETURN.find((range) => Math.abs(farthest / range - 1) < 0.003)
  // Error codes lie just below it.
  return value ? Math.min(CARMEN_RANGE_MAX, 0.977 * value) : null
}

export interface CarmenEntry {
  stamp: number
  pose: [x: number, y: number, yaw: number]
  /** The largest reading, as it was written. */
  farthest: number
  beams?: Pick<ScanMessage, 'angleMin' | 'angleIncrement' | 'rangeMax' | 'ranges'>
}

/** Throws on a line that is damaged. `rangeMax` is for lines that state none. */
export function parseCarmenLine(words: string[], rangeMax: number): CarmenEntry {
  const number = (at: number): number => {
    const value = Number(words[at])
    if (Number.isFinite(value)) return value
    throw new Error(at < words.length ? `"${words[at].slice(0, 20)}" is not a number` : 'it is incomplete')
  }
  const count = (at: number): number => {
    const value = number(at)
    if (!Number.isInteger(value) || value < 0 || at + value >= words.length)
      throw new Error('it has fewer values than it declares')
    return value
  }
  let farthest = 0
  const ranges = (at: number, most: number): Float32Array => {
    const values = new Float32Array(count(at))
    for (let i = 0; i < values.length; i++) {
      const word = words[at + 1 + i]
      const range = /^(inf|-?nan)/i.test(word) ? Infinity : number(at + 1 + i)
      if (range > farthest && range < Infinity) farthest = range
      values[i] = range < most ? range : Infinity
    }
    return values
  }
  // Every line ends with its time, a host and the logger's time.
  const entry = (poseAt: number, leastWords: number, beams?: CarmenEntry['beams']): CarmenEntry => {
    if (words.length < poseAt + leastWords) throw new Error('it is incomplete')
    return {
      stamp: number(words.length - 3),
      pose: [number(poseAt), number(poseAt + 1), number(poseAt + 2)],
      farthest,
      beams,
    }
  }

  if (words[0] === 'ODOM') return entry(1, 9)
  if (words[0] === 'FLASER') {
    const beams = count(1)
    if (words.length > beams + 11) throw new Error('it has more values than it declares')
    // Half a turn from the right; an even count leaves out the last beam.
    const angleIncrement = Math.PI / Math.max(1, beams - (beams % 2))
    return entry(2 + beams, 9, {
      angleMin: -Math.PI / 2,
      angleIncrement,
      rangeMax,
      ranges: ranges(1, rangeMax),
    })
  }
  const most = Math.min(number(5), rangeMax)
  const remissions = 9 + count(8)
  const beams = { angleMin: number(2), angleIncrement: number(4), rangeMax: most, ranges: ranges(8, most) }
  return entry(remissions + 1 + count(remissions), 14, beams)
}
