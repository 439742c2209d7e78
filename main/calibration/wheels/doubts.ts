// What a tight fit cannot show by itself: a wrong scale, and a reference that is not where the model has it.
import type { WheelGeometry } from '../../estimation/odometry/types'
import { between, wrapAngle, type Pose2 } from '../../math/se2'
import { dot } from '../../math/statistics'
import { reckon, type Stretch } from './reckon'
import type { CalibrationInput, WheelCalibration } from './types'

type Verdict = WheelCalibration['verdict']

/** Metres. No robot's wheel lies outside. */
const RADII = { least: 0.002, most: 2.5 }
/** Wear and load change a radius by a few percent, not by this factor. */
const SURPRISING_FACTOR = 1.2
const WINDOW_SECONDS = 0.5
const FEWEST_WINDOWS = 20
/** An offset is named beyond this share of the baseline, and this many of its own sigmas. */
const OFFSET = { share: 0.05, sigmas: 6 }

export function withDoubts(
  verdict: Verdict,
  { leftRadius, rightRadius, faults }: Omit<WheelCalibration, 'verdict'>,
  { nominal, nominalKnown }: Omit<CalibrationInput, 'runs'>,
  stretches: Stretch[],
  fitted: WheelGeometry,
): Verdict {
  if (faults.length > 0) return verdict
  if (leftRadius && rightRadius) {
    const radius = (leftRadius.value + rightRadius.value) / 2
    const check = 'Check the counts per turn, the gear ratio and the unit of the reference.'
    if (radius < RADII.least || radius > RADII.most)
      return {
        level: 'poor',
        message: `A wheel radius of ${radius.toPrecision(3)} m is not believable. ${check}`,
      }
    const factor = (2 * radius) / (nominal.leftRadius + nominal.rightRadius)
    if (nominalKnown && verdict.level !== 'poor' && Math.max(factor, 1 / factor) > SURPRISING_FACTOR) {
      const message = `The drives agree, but on wheels ${factor.toPrecision(3)} times the size that you gave. ${check}`
      return { level: 'fair', message }
    }
  }
  const offset = verdict.level === 'good' ? null : offsetFromAxle(stretches, fitted)
  if (!offset) return verdict
  const place = (metres: number, plus: string, minus: string): string =>
    `${Math.abs(1000 * metres).toFixed(0)} mm ${metres < 0 ? minus : plus}`
  return {
    ...verdict,
    message:
      `${verdict.message} The reference seems to follow a point ${place(offset.x, 'ahead of', 'behind')} and ` +
      `${place(offset.y, 'left', 'right')} of the middle of the axle: give the poses of the middle itself.`,
  }
}

/** A point off the axle's middle swings round it in a turn, so its motion is regressed on distance and turn. */
function offsetFromAxle(stretches: Stretch[], geometry: WheelGeometry): { x: number; y: number } | null {
  const windows = stretches.flatMap((stretch) => windowsOf(stretch, geometry))
  if (windows.length < FEWEST_WINDOWS) return null
  const [distance, swing, along, across] = [0, 1, 2, 3].map((k) =>
    Float64Array.from(windows, (row) => row[k]),
  )
  const without = (values: Float64Array, cause: Float64Array): Float64Array => {
    const share = dot(values, cause) / dot(cause, cause) || 0
    return values.map((value, i) => value - share * cause[i])
  }
  const turning = without(swing, distance)
  const information = dot(turning, turning)
  // On one circle, turn and distance are the same thing.
  if (!(information > 1)) return null
  const [x, y] = [dot(across, turning) / information, -dot(along, turning) / information]
  const [first, second] = [along, across].map((values) => without(without(values, distance), turning))
  const sigma = Math.sqrt((dot(first, first) + dot(second, second)) / windows.length / information)
  return Math.hypot(x, y) > Math.max(OFFSET.share * geometry.baseline, OFFSET.sigmas * sigma)
    ? { x, y }
    : null
}

/** For each window: the wheels' distance and chord of turn, and the reference's motion along and across. */
function windowsOf(stretch: Stretch, geometry: WheelGeometry): number[][] {
  const { track, rows } = stretch
  const poses = reckon(stretch, geometry)
  const reckoned = (i: number): Pose2 => ({ x: poses[3 * i], y: poses[3 * i + 1], yaw: poses[3 * i + 2] })
  const seen = (i: number): Pose2 => ({ x: track.x[rows[i]], y: track.y[rows[i]], yaw: track.yaw[rows[i]] })
  const halfWay = (from: Pose2, to: Pose2): Pose2 =>
    between({ ...from, yaw: from.yaw + wrapAngle(to.yaw - from.yaw) / 2 }, to)
  const windows: number[][] = []
  for (let from = 0, to = 1; to < rows.length; to++) {
    if (track.t[rows[to]] - track.t[rows[from]] < WINDOW_SECONDS) continue
    const turn = reckoned(to).yaw - reckoned(from).yaw
    const { x, y } = halfWay(seen(from), seen(to))
    if (Math.abs(turn) < Math.PI / 2 && Number.isFinite(x + y))
      windows.push([halfWay(reckoned(from), reckoned(to)).x, 2 * Math.sin(turn / 2), x, y])
    from = to
  }
  return windows
}
