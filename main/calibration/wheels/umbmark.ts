import { arcOf } from '../../estimation/odometry/odometry'
import type { WheelGeometry } from '../../estimation/odometry/types'
import { between, type Pose2 } from '../../math/se2'
import { mean, sum } from '../../math/statistics'
import { reckon, type Stretch } from './reckon'
import type { Track } from './track'
import type { Direction, Umbmark } from './types'

const QUARTER = Math.PI / 2
/** Radians that a leg may stray from its heading, and the share by which legs may differ. */
const LEG_HEADING = 0.3
const LEG_LENGTH = 0.1
/** A log does not say what side was meant: one near a multiple of this is taken to be that multiple. */
const ROUND_SIDE = 0.05

interface Square {
  name: string
  side: number
  direction: Direction
  /** The geometry of the odometry whose error this is. */
  base: WheelGeometry
  x: number
  y: number
}

/** Borenstein and Feng (1996), from the errors along the first leg; one entry per size driven both ways. */
export function umbmark(wholeRuns: Stretch[], nominal: WheelGeometry): Umbmark[] {
  const groups: Square[][] = []
  for (const square of wholeRuns.flatMap((stretch) => squareOf(stretch, nominal))) {
    const group = groups.find(([first]) => isAlike(first, square))
    if (group) group.push(square)
    else groups.push([square])
  }
  return groups
    .filter((group) => group.some(({ direction }) => direction !== group[0].direction))
    .map(figuresOf)
}

function isAlike(a: Square, b: Square): boolean {
  const sameBase = (['leftRadius', 'rightRadius', 'baseline'] as const).every(
    (key) => a.base[key] === b.base[key],
  )
  return sameBase && Math.abs(a.side / b.side - 1) < 0.02
}

function figuresOf(squares: Square[]): Umbmark {
  const { base } = squares[0]
  const side = Number(mean(squares.map((square) => square.side)).toFixed(6))
  const centre = (direction: Direction): { x: number; y: number } => {
    const own = squares.filter((square) => square.direction === direction)
    return { x: mean(own.map(({ x }) => x)), y: mean(own.map(({ y }) => y)) }
  }
  const clockwise = centre('clockwise')
  const counterclockwise = centre('counterclockwise')
  const alpha = (clockwise.x + counterclockwise.x) / (-4 * side)
  const beta = (clockwise.x - counterclockwise.x) / (-4 * side)
  const baselineFactor = QUARTER / (QUARTER - alpha)
  const baseline = baselineFactor * base.baseline
  // (R + b/2) / (R − b/2) with R = (L/2) / sin(β/2), in a form that holds at β = 0.
  const bend = baseline * Math.sin(beta / 2)
  const diameterRatio = (side + bend) / (side - bend)
  const ratio = (diameterRatio * base.rightRadius) / base.leftRadius
  const leftRadius = (base.leftRadius + base.rightRadius) / (1 + ratio)
  return {
    side,
    runs: squares.map(({ name }) => name),
    clockwise,
    counterclockwise,
    maxSystematicError: Math.max(...[clockwise, counterclockwise].map(({ x, y }) => Math.hypot(x, y))),
    alpha,
    beta,
    diameterRatio,
    baselineFactor,
    geometry: { leftRadius, rightRadius: leftRadius * ratio, baseline },
  }
}

function squareOf({ track, rows }: Stretch, nominal: WheelGeometry): Square[] {
  const { run } = track
  const ends = [rows[0], rows[rows.length - 1]]
  const shape = run.kind === 'square' ? run : run.kind === 'log' ? recognise(track, ends, nominal) : null
  if (!shape) return []
  const base = run.kind !== 'log' && 'drivenWith' in run.travel ? run.travel.drivenWith : nominal
  const [start, end] = ends.map((row): Pose2 => ({ x: track.x[row], y: track.y[row], yaw: track.yaw[row] }))
  const measured = between(start, end)
  const [x, y] = reckon({ track, rows: ends }, base).subarray(3)
  if (Number.isNaN(measured.x)) return []
  return [
    {
      name: run.name,
      side: shape.side,
      direction: shape.direction,
      base,
      x: measured.x - x,
      y: measured.y - y,
    },
  ]
}

/** A square is four equal legs forward, each a quarter turn from the last, and little other travel. */
function recognise(
  track: Track,
  [first, last]: number[],
  geometry: WheelGeometry,
): Pick<Square, 'side' | 'direction'> | null {
  const legs = [0, 0, 0, 0]
  let heading = 0
  let travel = 0
  for (let row = first + 1; row <= last; row++) {
    const { distance, turn } = arcOf(track.left[row], track.right[row], geometry)
    heading += turn
    travel += Math.abs(distance)
    const leg = Math.round(Math.abs(heading) / QUARTER)
    if (leg < 4 && Math.abs(Math.abs(heading) - leg * QUARTER) < LEG_HEADING) legs[leg] += distance
  }
  const length = mean(legs)
  const isSquare =
    length > geometry.baseline &&
    sum(legs) > (1 - LEG_LENGTH) * travel &&
    legs.every((leg) => Math.abs(leg / length - 1) < LEG_LENGTH)
  if (!isSquare) return null
  const round = ROUND_SIDE * Math.round(length / ROUND_SIDE)
  return {
    side: Math.abs(round / length - 1) < 0.02 ? round : length,
    direction: heading < 0 ? 'clockwise' : 'counterclockwise',
  }
}
