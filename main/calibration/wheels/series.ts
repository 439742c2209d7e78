import type { LoggedRun } from './types'

/** Running totals of the counts as reported. Times rise strictly. */
export interface WheelSeries {
  t: number[]
  left: number[]
  right: number[]
}

/** Poses in a fixed frame, on their own clock. Times rise strictly. Yaw is NaN where there is none. */
export interface PoseSeries {
  t: number[]
  x: number[]
  y: number[]
  yaw: number[]
}

/** The same rows by rising time, and only the first of those that share one. */
export function inTimeOrder<Series extends { t: number[] }>(series: Series): Series {
  const { t } = series
  const rows = t
    .map((_, row) => row)
    .sort((a, b) => t[a] - t[b])
    .filter((row, i, sorted) => t[row] !== t[sorted[i - 1]])
  const columns = Object.entries(series).map(([key, column]) => [key, rows.map((row) => column[row])])
  return Object.fromEntries(columns)
}

/** Interpolated between readings, and held beyond the first and the last. */
export function countsAt({ t, left, right }: WheelSeries, time: number): [left: number, right: number] {
  let [low, high] = [0, t.length - 1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (t[middle] <= time) low = middle
    else high = middle
  }
  const share = Math.max(0, Math.min(1, (time - t[low]) / (t[high] - t[low])))
  return [left[low] + share * (left[high] - left[low]), right[low] + share * (right[high] - right[low])]
}

/** Between poses further apart than this, the wheels' own readings are kept for the shape of the path. */
const LONGEST_ARC_SECONDS = 0.06

/** A row for each pose, with the counts interpolated to it: a noisy pose is never interpolated. */
export function joinSeries(name: string, wheels: WheelSeries, poses: PoseSeries, offset: number): LoggedRun {
  const rows: { time: number; pose: number }[] = []
  let reading = 0
  poses.t.forEach((stamp, pose) => {
    const time = stamp - offset
    if (time < wheels.t[0] || time > wheels.t[wheels.t.length - 1]) return
    const previous = rows.at(-1)?.time ?? Infinity
    for (; wheels.t[reading] < time; reading++) {
      if (time - previous > LONGEST_ARC_SECONDS && wheels.t[reading] > previous)
        rows.push({ time: wheels.t[reading], pose: -1 })
    }
    rows.push({ time, pose })
  })
  const counts = rows.map(({ time }) => countsAt(wheels, time))
  const steps = (side: number): Float64Array =>
    Float64Array.from(counts, (total, row) => total[side] - counts[Math.max(0, row - 1)][side])
  const seen = (column: number[]): Float64Array => Float64Array.from(rows, ({ pose }) => column[pose] ?? NaN)
  return {
    kind: 'log',
    name,
    t: Float64Array.from(rows, ({ time }) => time),
    left: steps(0),
    right: steps(1),
    x: seen(poses.x),
    y: seen(poses.y),
    yaw: seen(poses.yaw),
  }
}
