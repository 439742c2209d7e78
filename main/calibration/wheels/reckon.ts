import { chordRatio } from '../../estimation/odometry/odometry'
import type { WheelGeometry } from '../../estimation/odometry/types'
import { compose, inverse, wrapAngle, type Pose2 } from '../../math/se2'
import { mean } from '../../math/statistics'
import type { Track } from './track'

/** Dead reckoning starts from the reference at `rows[0]` and is compared with it at the others. */
export interface Stretch {
  track: Track
  rows: number[]
}

/** In the rows after `from` and up to `to`, each wheel rolls further forward by this share of its travel. */
export interface Slip {
  from: number
  to: number
  left: number
  right: number
}

/** The solver works on logarithms: all stay positive, and every sigma is relative. */
export function parametersOf(geometry: WheelGeometry): number[] {
  return [geometry.leftRadius, geometry.rightRadius, geometry.baseline].map(Math.log)
}

export function geometryOf([left, right, baseline]: number[]): WheelGeometry {
  return { leftRadius: Math.exp(left), rightRadius: Math.exp(right), baseline: Math.exp(baseline) }
}

/** x, y and yaw at each of the rows, in the frame of the first. */
export function reckon({ track, rows }: Stretch, geometry: WheelGeometry, slip?: Slip): Float64Array {
  const poses = new Float64Array(3 * rows.length)
  const { leftRadius, rightRadius, baseline } = geometry
  const slipFrom = slip?.from ?? 0
  const slipTo = slip?.to ?? 0
  // The inner loop of every fit: the exact arc, with the heading kept as a unit vector to spare the sines.
  let x = 0
  let y = 0
  let yaw = 0
  let cos = 1
  let sin = 0
  for (let i = 1; i < rows.length; i++) {
    for (let row = rows[i - 1] + 1; row <= rows[i]; row++) {
      let left = track.left[row] * leftRadius
      let right = track.right[row] * rightRadius
      if (slip && row > slipFrom && row <= slipTo) {
        left += slip.left * Math.abs(left)
        right += slip.right * Math.abs(right)
      }
      const half = (right - left) / (2 * baseline)
      const ratio = chordRatio(half)
      const halfSin = half * ratio
      const halfCos = Math.abs(half) < 1 ? Math.sqrt(1 - halfSin * halfSin) : Math.cos(half)
      const chordCos = cos * halfCos - sin * halfSin
      const chordSin = sin * halfCos + cos * halfSin
      x += ((left + right) / 2) * ratio * chordCos
      y += ((left + right) / 2) * ratio * chordSin
      yaw += 2 * half
      cos = chordCos * halfCos - chordSin * halfSin
      sin = chordSin * halfCos + chordCos * halfSin
    }
    poses[3 * i] = x
    poses[3 * i + 1] = y
    poses[3 * i + 2] = yaw
  }
  return poses
}

/** The reference's first pose. Where it has no heading, the one that lays `poses` best over it. */
export function startPose({ track, rows }: Stretch, poses: Float64Array): Pose2 {
  const start = { x: track.x[rows[0]], y: track.y[rows[0]], yaw: track.yaw[rows[0]] }
  if (Number.isFinite(start.yaw)) return start
  let along = 0
  let across = 0
  for (let i = 1; i < rows.length; i++) {
    const dx = track.x[rows[i]] - start.x
    const dy = track.y[rows[i]] - start.y
    along += poses[3 * i] * dx + poses[3 * i + 1] * dy || 0
    across += poses[3 * i] * dy - poses[3 * i + 1] * dx || 0
  }
  return { ...start, yaw: Math.atan2(across, along) }
}

/** The start that lays `poses` best over the whole reference. A radian of heading counts as `lever` metres. */
export function bestStart({ track, rows }: Stretch, poses: Float64Array, lever: number): Pose2 {
  const centre = (at: (row: number, i: number) => number): number => mean(rows.map(at))
  const reckoned = { x: centre((_, i) => poses[3 * i]), y: centre((_, i) => poses[3 * i + 1]), yaw: 0 }
  const seen = { x: centre((row) => track.x[row]), y: centre((row) => track.y[row]) }
  let along = 0
  let across = 0
  rows.forEach((row, i) => {
    const [x, y] = [poses[3 * i] - reckoned.x, poses[3 * i + 1] - reckoned.y]
    const [dx, dy] = [track.x[row] - seen.x, track.y[row] - seen.y]
    const turn = track.yaw[row] - poses[3 * i + 2]
    along += x * dx + y * dy + (lever ** 2 * Math.cos(turn) || 0)
    across += x * dy - y * dx + (lever ** 2 * Math.sin(turn) || 0)
  })
  return compose({ ...seen, yaw: Math.atan2(across, along) }, inverse(reckoned))
}

/** Dead reckoning less the reference: x, y and yaw for each row after the first, NaN where it has none. */
export function misses(
  stretch: Stretch,
  poses: Float64Array,
  start = startPose(stretch, poses),
): Float64Array {
  const { track, rows } = stretch
  const cos = Math.cos(start.yaw)
  const sin = Math.sin(start.yaw)
  const result = new Float64Array(poses.length - 3)
  // A tape spin counts its whole turns, as do two headings over a turn apart; other headings may be wrapped.
  const counted =
    track.run.kind === 'spin' ||
    (rows.length === 2 && Math.abs(track.yaw[rows[1]] - track.yaw[rows[0]]) > 2 * Math.PI + 0.5)
  for (let i = 1; i < rows.length; i++) {
    const turn = start.yaw + poses[3 * i + 2] - track.yaw[rows[i]]
    result[3 * i - 3] = cos * poses[3 * i] - sin * poses[3 * i + 1] - (track.x[rows[i]] - start.x)
    result[3 * i - 2] = sin * poses[3 * i] + cos * poses[3 * i + 1] - (track.y[rows[i]] - start.y)
    result[3 * i - 1] = counted ? turn : wrapAngle(turn)
  }
  return result
}

/** Scales misses in place by their weights, and drops to zero those without a reference. */
export function weigh(values: Float64Array, positionWeight: number, yawWeight: number): Float64Array {
  for (let i = 0; i < values.length; i++)
    values[i] = values[i] * (i % 3 === 2 ? yawWeight : positionWeight) || 0
  return values
}
