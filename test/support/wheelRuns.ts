import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { calibrateWheels } from '../../main/calibration/wheels/calibrate'
import { lineDrive, signOf, spinDrive, squareDrive } from '../../main/calibration/wheels/drives'
import { EXAMPLE_ROBOT } from '../../main/calibration/wheels/example'
import { simulateRun } from '../../main/calibration/wheels/simulate'
import type {
  CalibrationInput,
  LoggedRun,
  TapeRun,
  WheelCalibration,
  WheelRun,
} from '../../main/calibration/wheels/types'
import type { WheelGeometry } from '../../main/estimation/odometry/types'
import { seededRandom, type Random } from '../../main/math/random'
import { wrapAngle } from '../../main/math/se2'

export const KEYS = ['leftRadius', 'rightRadius', 'baseline'] as const
export const PUBLISHED = { leftRadius: 0.041762, rightRadius: 0.041729, baseline: 0.201403 }

/** The OptiOdom runs under a folder, in the order of their names. */
export function optiodomRuns(folder: string): LoggedRun[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.csv'),
  )
  return names.sort().map((name) => {
    const rows = readFileSync(join(folder, name), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(',').map(Number))
    const [t, x, y, yaw, right, left] = rows[0].map((_, k) => Float64Array.from(rows, (row) => row[k]))
    return { kind: 'log', name, t, left, right, x, y, yaw }
  })
}

export function sessionOf(run: LoggedRun) {
  return run.name.replace(/_run-.*/, '').slice(-12)
}

export function optiodomInput(runs: WheelRun[]): CalibrationInput {
  const nominal = { leftRadius: 0.042, rightRadius: 0.042, baseline: 0.2 }
  return { runs, encoders: { ...EXAMPLE_ROBOT.encoders, ticksPerRev: 2796.8 }, nominal, nominalKnown: true }
}

export function exampleInput(runs: WheelRun[]): CalibrationInput {
  return { runs, encoders: EXAMPLE_ROBOT.encoders, nominal: EXAMPLE_ROBOT.nominal, nominalKnown: true }
}

export function fitted(result: WheelCalibration): WheelGeometry {
  const [leftRadius, rightRadius, baseline] = KEYS.map((key) => result[key]?.value ?? NaN)
  return { leftRadius, rightRadius, baseline }
}

/** Position errors on OptiOdom runs, by an integrator that shares no code with the product. */
export function optiodomError(runs: LoggedRun[], geometry: WheelGeometry) {
  let [squares, count, max] = [0, 0, 0]
  for (const run of runs) {
    let [x, y, yaw] = [run.x[0], run.y[0], run.yaw[0]]
    for (let i = 1; i < run.t.length; i++) {
      const left = (run.left[i] * 2 * Math.PI * geometry.leftRadius) / 2796.8
      const right = (run.right[i] * 2 * Math.PI * geometry.rightRadius) / 2796.8
      const turn = (right - left) / geometry.baseline
      x += ((left + right) / 2) * Math.cos(yaw + turn / 2)
      y += ((left + right) / 2) * Math.sin(yaw + turn / 2)
      yaw += turn
      const miss = Math.hypot(x - run.x[i], y - run.y[i])
      squares += miss ** 2
      count++
      max = Math.max(max, miss)
    }
  }
  return { rms: Math.sqrt(squares / count), max, count }
}

export function endsOnly(run: LoggedRun): LoggedRun {
  const ends = (column: Float64Array) => column.map((v, i) => (i === 0 || i === column.length - 1 ? v : NaN))
  return { ...run, x: ends(run.x), y: ends(run.y), yaw: ends(run.yaw) }
}

export const LINE = lineDrive(3)
export const SPIN = spinDrive(3, 'counterclockwise')
export const SQUARES = [squareDrive(1.5, 'clockwise'), squareDrive(1.5, 'counterclockwise')]

/** `roughness` scales all the noise. */
export function denseRuns(plans: (typeof LINE)[], random = seededRandom(1), roughness = 1) {
  const noise = {
    slipSigma: 0.0007 * roughness,
    positionSigma: 0.002 * roughness,
    yawSigma: 0.005 * roughness,
  }
  return plans.map((plan, i) => simulateRun(`run ${i}`, plan, EXAMPLE_ROBOT, noise, random))
}

/** A line, a spin and squares both ways, driven by the nominal odometry and read with a tape. */
export function tapeRuns(random: Random = seededRandom(1), roughness = 1): TapeRun[] {
  const noise = { slipSigma: 0.0007 * roughness, positionSigma: 0, yawSigma: 0 }
  const [line, spin, ...squares] = [LINE, SPIN, ...SQUARES].map((plan) => {
    const { x, y, yaw } = simulateRun('', plan, EXAMPLE_ROBOT, noise, random)
    const askew = random.normal(0.003 * roughness)
    return {
      x: x.at(-1)! - askew * y.at(-1)! + random.normal(0.002 * roughness),
      y: y.at(-1)! + askew * x.at(-1)! + random.normal(0.002 * roughness),
      yaw: wrapAngle(yaw.at(-1)!) + random.normal(0.01 * roughness),
    }
  })
  const travel = { drivenWith: EXAMPLE_ROBOT.nominal }
  const direction = 'counterclockwise'
  return [
    { kind: 'line', name: 'line', travel, planned: 3, distance: line.x, sideways: line.y },
    { kind: 'spin', name: 'spin', travel, direction, turns: 3, leftOver: signOf(direction) * spin.yaw },
    ...(['clockwise', 'counterclockwise'] as const).map((direction, i): TapeRun => {
      return {
        kind: 'square',
        name: direction,
        travel,
        direction,
        side: 1.5,
        forward: squares[i].x,
        sideways: squares[i].y,
      }
    }),
  ]
}

const roughness = (random: Random) => 2 ** random.uniform(-1, 1)
const MIXED = [...LINE, ...spinDrive(1, 'clockwise'), ...SQUARES[1]]

/** Each trial draws its noise from half to twice the typical level, which the estimator is not told. */
export const TRIALS: Record<string, (random: Random) => WheelRun[]> = {
  'one dense run': (random) => denseRuns([MIXED], random, roughness(random)),
  'four dense runs': (random) => denseRuns([LINE, SPIN, ...SQUARES], random, roughness(random)),
  'a line and a spin by tape': (random) => tapeRuns(random, roughness(random)).slice(0, 2),
  'four tape runs': (random) => tapeRuns(random, roughness(random)),
}

/** The share of 200 seeded trials in which each parameter's interval holds the truth. */
export function coverage(trial: (random: Random) => WheelRun[]) {
  const results = Array.from({ length: 200 }, (_, seed) =>
    calibrateWheels(exampleInput(trial(seededRandom(seed)))),
  )
  const holds = (result: WheelCalibration, key: (typeof KEYS)[number]) =>
    result[key] && result[key].low <= EXAMPLE_ROBOT.truth[key] && EXAMPLE_ROBOT.truth[key] <= result[key].high
  return {
    shares: KEYS.map((key) => results.filter((result) => holds(result, key)).length / results.length),
    falseAlarms: results.filter(({ excluded, faults }) => excluded.length + faults.length > 0).length,
  }
}
