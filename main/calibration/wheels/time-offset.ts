import { chordRatio } from '../../estimation/odometry/odometry'
import { wrapAngle } from '../../math/se2'
import { mean, sum } from '../../math/statistics'
import { countsAt, type PoseSeries, type WheelSeries } from './series'
import { thinned } from './track'

/** Seconds either side of each guess. */
export const OFFSET_REACH = 2
const GRID = 0.05
const WINDOW_SECONDS = 0.8
const LONGEST_WINDOW_SECONDS = 3
const MOST_WINDOWS = 1500
const FEWEST_WINDOWS = 8
/** The offset counts as found if one that is wrong by `seconds` loses this much log likelihood. */
const DISTINCT = { seconds: 0.25, likelihood: 6 }

/** What the reference did between two of its poses. */
interface Window {
  from: number
  to: number
  distance: number
  turn: number
}

/**
 * Seconds by which the poses are stamped later than the wheel readings of the same moment, or null where the
 * drive does not show it. Distance and turn are linear in the counts whatever the geometry and the wiring,
 * so the offset is the one at which a linear fit leaves least, and is found before either is known.
 */
export function findTimeOffset(wheels: WheelSeries, poses: PoseSeries, guesses = [0]): number | null {
  const moving = windowsOf(poses).filter(({ distance, turn }) => distance !== 0 || turn !== 0)
  const windows = thinned(moving, MOST_WINDOWS)
  const costAt = (offset: number): number => misfit(wheels, windows, offset)
  const cheapest = (offsets: number[]): number => {
    const costs = offsets.map(costAt)
    return offsets[costs.indexOf(Math.min(...costs))]
  }
  const around = (centre: number, step: number, count: number): number[] =>
    Array.from({ length: 2 * count + 1 }, (_, i) => centre + (i - count) * step)

  let offset = cheapest(guesses.flatMap((guess) => around(guess, GRID, OFFSET_REACH / GRID)))
  for (let step = GRID / 2; step > 2e-5; step /= 2) offset = cheapest(around(offset, step, 1))

  const independent = Math.min(
    windows.length,
    sum(moving.map(({ from, to }, i) => to - Math.max(from, moving[i - 1]?.to ?? from))) / WINDOW_SECONDS,
  )
  const rival = Math.min(costAt(offset - DISTINCT.seconds), costAt(offset + DISTINCT.seconds))
  return independent * (rival - costAt(offset)) > DISTINCT.likelihood ? offset : null
}

function windowsOf({ t, x, y, yaw }: PoseSeries): Window[] {
  const turned = [0]
  for (let i = 1; i < t.length; i++) turned.push(turned[i - 1] + (wrapAngle(yaw[i] - yaw[i - 1]) || 0))
  const windows: Window[] = []
  for (let i = 0, j = 0; i < t.length; i++) {
    while (t[j] - t[i] < WINDOW_SECONDS) j++
    const turn = turned[j] - turned[i]
    if (!(t[j] - t[i] <= LONGEST_WINDOW_SECONDS && Math.abs(turn) < Math.PI)) continue
    const [dx, dy, heading] = [x[j] - x[i], y[j] - y[i], yaw[i] + turn / 2]
    const chord = Number.isNaN(heading) ? Math.hypot(dx, dy) : dx * Math.cos(heading) + dy * Math.sin(heading)
    windows.push({ from: t[i], to: t[j], distance: chord / chordRatio(turn / 2), turn })
  }
  return windows
}

/** The negative log likelihood of a window under Laplace errors, which forgive slip and jumps. */
function misfit(wheels: WheelSeries, windows: Window[], offset: number): number {
  const [first, last] = [wheels.t[0] + offset, wheels.t[wheels.t.length - 1] + offset]
  const covered = windows.filter(({ from, to }) => from >= first && to <= last)
  if (covered.length < FEWEST_WINDOWS) return Infinity
  const steps = covered.map(({ from, to }) => {
    const [before, after] = [countsAt(wheels, from - offset), countsAt(wheels, to - offset)]
    return [after[0] - before[0], after[1] - before[1]]
  })
  const cost = (key: 'distance' | 'turn'): number =>
    Math.log(
      meanMiss(
        steps,
        covered.map((window) => window[key]),
      ),
    )
  return cost('distance') + cost('turn')
}

/** Below this, in metres or radians, a miss is rounding. */
const NEGLIGIBLE = 1e-6

/** What the best `a · left + b · right` leaves of the values, by reweighted least absolute deviations. */
function meanMiss(steps: number[][], values: number[]): number {
  let misses = values.map(() => 1)
  for (let round = 0; round < 5; round++) {
    const floor = 0.2 * mean(misses) + NEGLIGIBLE
    let [ll, lr, rr, lv, rv] = [0, 0, 0, 0, 0]
    steps.forEach(([left, right], i) => {
      const weight = 1 / Math.max(misses[i], floor)
      ll += weight * left * left
      lr += weight * left * right
      rr += weight * right * right
      lv += weight * left * values[i]
      rv += weight * right * values[i]
    })
    // On a straight line or a spin the two wheels say the same.
    const ridge = 1e-9 * (ll + rr)
    const determinant = (ll + ridge) * (rr + ridge) - lr * lr
    const a = ((rr + ridge) * lv - lr * rv) / determinant || 0
    const b = ((ll + ridge) * rv - lr * lv) / determinant || 0
    misses = steps.map(([left, right], i) => Math.abs(values[i] - a * left - b * right))
  }
  return mean(misses) + NEGLIGIBLE
}
