import { compose, IDENTITY, type Pose2, wrapAngle } from '../../math/se2'
import { median } from '../../math/statistics'

/** NaN where a row has no value. */
export interface Reference {
  x: Float64Array
  y: Float64Array
  yaw: Float64Array
}

const WINDOWS = 200
/** Rows in a window, so that motion outweighs the reference's jitter. */
const MIN_ROWS = 5

/** Successive pairs of rows that have a whole pose. */
export function referenceWindows({ x, yaw }: Reference): [from: number, to: number][] {
  const stride = Math.max(Math.min(MIN_ROWS, x.length / 20), Math.min(x.length / WINDOWS, 50))
  const windows: [number, number][] = []
  let from = -1
  for (let row = 0; row < x.length; row++) {
    if (Number.isNaN(x[row] + yaw[row]) || (from >= 0 && row - from < stride)) continue
    if (from >= 0) windows.push([from, row])
    from = row
  }
  return windows
}

/** Turns motions since the previous row into poses. The first row's motion precedes the run. */
export function chainMotions(motions: Reference): Reference {
  const poses = { x: motions.x.map(() => 0), y: motions.x.map(() => 0), yaw: motions.x.map(() => 0) }
  let startFromSensor: Pose2 = IDENTITY
  for (let row = 1; row < poses.x.length; row++) {
    startFromSensor = compose(startFromSensor, {
      x: motions.x[row],
      y: motions.y[row],
      yaw: motions.yaw[row],
    })
    poses.x[row] = startFromSensor.x
    poses.y[row] = startFromSensor.y
    poses.yaw[row] = startFromSensor.yaw
  }
  return poses
}

/** Faster than this, in units a second, a robot's heading cannot be turning in radians. */
const FASTEST_TURN = 12
const LARGEST_WRAPPED = 2 * Math.PI + 0.5
/** Radians; well above the jitter of a reference's heading. */
const STEADY_SLIP = 0.1

/** Headings without a unit are radians, unless they plainly are not. Null where they may well be degrees. */
export function headingUnit(t: Float64Array, reference: Reference, relative: boolean): 'rad' | 'deg' | null {
  const { yaw } = reference
  const rows = [...yaw.keys()].filter((row) => !Number.isNaN(yaw[row]))
  const windows = relative ? [] : referenceWindows(reference)
  const small = rows.every((row) => Math.abs(yaw[row]) <= LARGEST_WRAPPED)
  if (windows.length >= 10) {
    const [radians, degrees] = [1, Math.PI / 180].map((scale) => sideSlip(reference, windows, scale))
    if (radians.spread > STEADY_SLIP && degrees.spread < radians.spread / 3) return 'deg'
    // On a straight line either unit gives a steady slip, but only one points the robot along it.
    if (!small && degrees.spread < STEADY_SLIP && Math.abs(degrees.mean) < Math.abs(radians.mean))
      return 'deg'
    if (radians.spread < STEADY_SLIP) return 'rad'
  }
  if (!relative && small) return 'rad'

  if (rows.length >= 20) {
    const tooFast = rows.slice(1).filter((row, index) => {
      const turn = relative ? yaw[row] : yaw[row] - yaw[rows[index]]
      return Math.abs(turn) > FASTEST_TURN * Math.max(t[row] - t[rows[index]], 0.01)
    })
    return tooFast.length > 0.15 * rows.length ? 'deg' : 'rad'
  }
  // A few large headings: whole turns counted in radians, or degrees?
  const nearQuarterTurn = (angle: number): boolean =>
    Math.abs(Math.sin(2 * angle)) < 0.7 && Math.abs(angle) < 80
  const wholeTurns = (angle: number): boolean => Math.cos(angle) > 0.8
  const large = rows.map((row) => yaw[row]).filter((angle) => Math.abs(angle) > LARGEST_WRAPPED)
  return large.every((angle) => Math.abs(angle) < 45 || nearQuarterTurn(angle) || wholeTurns(angle))
    ? 'rad'
    : null
}

/** The angle between heading and travel, forwards or backwards: its mean, and its median distance from that. */
function sideSlip(
  { x, y, yaw }: Reference,
  windows: [number, number][],
  toRadians: number,
): { mean: number; spread: number } {
  const moves = windows.map(([from, to]) => {
    const [dx, dy, middle] = [x[to] - x[from], y[to] - y[from], yaw[(from + to) >> 1]]
    const heading = Number.isNaN(middle) ? yaw[from] : middle
    // Doubling the angle makes backwards the same as forwards.
    return { distance: Math.hypot(dx, dy), doubled: 2 * (Math.atan2(dy, dx) - heading * toRadians) }
  })
  const sum = (part: (angle: number) => number): number =>
    moves.reduce((total, move) => total + move.distance * part(move.doubled), 0)
  const mean = Math.atan2(sum(Math.sin), sum(Math.cos))
  const meanDistance = sum(() => 1) / moves.length
  const slips = moves
    .filter((move) => move.distance > meanDistance / 2)
    .map((move) => Math.abs(wrapAngle(move.doubled - mean)))
  return { mean: mean / 2, spread: slips.length >= 5 ? median(slips) / 2 : NaN }
}
