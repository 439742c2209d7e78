import { UserError } from '../../errors'
import { wheelAngles, type WheelAngles } from '../../estimation/odometry/counter'
import { anglesOf, type Arc } from '../../estimation/odometry/odometry'
import type { Encoders } from '../../estimation/odometry/types'
import { sum } from '../../math/statistics'
import { lineDrive, signOf, spinDrive, squareDrive } from './drives'
import type { LoggedRun, TapeRun, WheelRun } from './types'

/** Any run in one form: radians that the wheels turned since the previous row, beside the reference or NaN. */
export interface Track extends Omit<LoggedRun, 'kind' | 'name'> {
  run: WheelRun
}

/** Slip is modelled row by row, so a tape run's long arcs are divided. */
const ROWS_PER_TAPE_ARC = 4

export function trackOf(run: WheelRun, encoders: Encoders): Track {
  if (run.kind !== 'log') return tapeTrack(run, encoders)
  const left = new Float64Array(run.t.length)
  const right = new Float64Array(run.t.length)
  for (let row = 1; row < left.length; row++) {
    const angles = wheelAngles(run.left[row], run.right[row], encoders)
    left[row] = angles.left
    right[row] = angles.right
  }
  return { run, t: run.t, left, right, x: run.x, y: run.y, yaw: run.yaw }
}

export function hasPosition(track: Track, row: number): boolean {
  return Number.isFinite(track.x[row] + track.y[row])
}

/** A reference that is slower than the log, or lost, repeats its last pose. */
export function isRepeat({ x, y, yaw }: Track, row: number): boolean {
  return x[row] === x[row - 1] && y[row] === y[row - 1] && (yaw[row] || 0) === (yaw[row - 1] || 0)
}

/** Rows with a position or a heading. */
export function referenceRows(track: Track): number[] {
  const rows: number[] = []
  for (let row = 0; row < track.t.length; row++) {
    if (hasPosition(track, row) || Number.isFinite(track.yaw[row])) rows.push(row)
  }
  return rows
}

/** The mean of the two wheels' angles, summed without sign up to each row. */
export function rolledAngles({ left, right }: Track): Float64Array {
  const rolled = new Float64Array(left.length)
  for (let row = 1; row < left.length; row++) {
    rolled[row] = rolled[row - 1] + (Math.abs(left[row]) + Math.abs(right[row])) / 2
  }
  return rolled
}

/** At most `count` of the rows from `first` to `last`, evenly spread, with both ends among them. */
export function spreadRows(first: number, last: number, count: number): number[] {
  const gaps = Math.max(1, Math.min(count - 1, last - first))
  const rows: number[] = []
  for (let i = 0; i <= gaps; i++) rows.push(first + Math.round((i * (last - first)) / gaps))
  return rows
}

/** At most `count` items, evenly spread, with the first and the last among them. */
export function thinned<T>(items: T[], count: number): T[] {
  return items.length <= count ? items : spreadRows(0, items.length - 1, count).map((i) => items[i])
}

function tapeTrack(run: TapeRun, encoders: Encoders): Track {
  const steps = tapeAngles(run, encoders).flatMap((step) => Array<WheelAngles>(ROWS_PER_TAPE_ARC).fill(step))
  const wheel = (side: keyof WheelAngles): Float64Array =>
    Float64Array.from([0, ...steps.map((step) => step[side] / ROWS_PER_TAPE_ARC)])
  const [x, y, yaw] = measuredEnd(run).map((end) => {
    const column = new Float64Array(steps.length + 1).fill(NaN)
    column[0] = 0
    column[steps.length] = end
    return column
  })
  return { run, t: new Float64Array(x.length), left: wheel('left'), right: wheel('right'), x, y, yaw }
}

function measuredEnd(run: TapeRun): [x: number, y: number, yaw: number] {
  if (run.kind === 'spin') return [NaN, NaN, signOf(run.direction) * (2 * Math.PI * run.turns + run.leftOver)]
  return [run.kind === 'line' ? run.distance : run.forward, run.sideways, NaN]
}

function tapeAngles(run: TapeRun, encoders: Encoders): WheelAngles[] {
  const { travel } = run
  if ('drivenWith' in travel) return planOf(run).map((arc) => anglesOf(arc, travel.drivenWith))
  const steps = travel.steps.map(([left, right]) => wheelAngles(left, right, encoders))
  if (run.kind !== 'square' || steps.length >= 4) return steps
  // Totals alone would draw a circle: what the wheels share is the legs, and the rest is the corners.
  const leg = sum(steps.map(({ left, right }) => left + right)) / 8
  const corner = sum(steps.map(({ left, right }) => right - left)) / 8
  return Array.from({ length: 4 }, () => [
    { left: leg, right: leg },
    { left: -corner, right: corner },
  ]).flat()
}

function planOf(run: TapeRun): Arc[] {
  if (run.kind === 'spin') return spinDrive(run.turns, run.direction)
  if (run.kind === 'square') return squareDrive(run.side, run.direction)
  if (run.planned === undefined) {
    throw new UserError(`${run.name}: give the distance by the robot's own odometry, or its wheel counts.`)
  }
  return lineDrive(run.planned)
}
