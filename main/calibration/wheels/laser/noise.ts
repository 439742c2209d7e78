// How far a motion may miss the wheels by chance.
import { dot, sum, weightedMedian } from '../../../math/statistics'
import { thinned } from '../track'
import { type MatchedSample, meanRadius, type Robot, sensorMotion, totalsOf } from './model'

/** Slip in metres per √metre, and the jitter of stamps in seconds. */
const TYPICAL = { slip: 0.001, jitter: 0.005 }
const MOST_ROWS = 1000
const QUANTILE_ROUNDS = 3
const LIKELIHOOD_ROUNDS = 6
/** Of a squared standard normal value: its lower third, the most that counts as noise, and its mean below that. */
const SQUARE = { lowerThird: 0.186, largest: 9, keptMean: 0.973 }
const LEAST_SCALE = 0.01
/** For each cause. Wheels that miss by seven times what is typical are slipping, however often they do. */
const LARGEST_SCALES = [Infinity, 49, 49]

/** For each axis, the typical variances from the sensor, from slip and from the jitter of stamps. */
export function causesOf(
  { from, to, variances, stepsAt }: MatchedSample,
  robot: Robot,
  offset: number,
): number[][] {
  const steps = stepsAt(offset)
  const { x, y, yaw } = sensorMotion(steps, robot)
  const distance = Math.hypot(x, y)
  const slip = TYPICAL.slip ** 2 * totalsOf(steps).rolled * meanRadius(robot)
  const turnSlip = (2 * slip) / robot.baseline ** 2
  const jitter = (TYPICAL.jitter / Math.max(to - from, 0.1)) ** 2
  const lever = Math.hypot(robot.baseFromSensor.x, robot.baseFromSensor.y)
  return [
    [variances.position, slip / 2, jitter * distance ** 2],
    [variances.position, turnSlip * (distance ** 2 / 3 + lever ** 2), jitter * (yaw * distance) ** 2],
    [variances.yaw, turnSlip, jitter * yaw ** 2],
  ]
}

/**
 * Scales each cause of noise to the misses of one axis. The smallest third comes first, so that slip
 * does not pass for noise even if it fills half the drive; maximum likelihood then refines that on the rest.
 */
export function sigmasOf(misses: number[], causes: number[][]): number[] {
  const rows = thinned(
    [...misses.keys()].filter((i) => Number.isFinite(causes[i][0])),
    MOST_ROWS,
  )
  let scales = [1, 1, 1]
  for (let round = 0; round < QUANTILE_ROUNDS + LIKELIHOOD_ROUNDS; round++) {
    const variances = rows.map((i) => dot(causes[i], scales))
    const squares = rows.map((i, row) => misses[i] ** 2 / variances[row])
    scales = scales.map((scale, k) => {
      const shares = rows.map((i, row) => (scale * causes[i][k]) / variances[row])
      const factor =
        round < QUANTILE_ROUNDS
          ? lowerThird(squares, shares) / SQUARE.lowerThird
          : meanSquare(squares, shares, scale)
      return Math.min(LARGEST_SCALES[k], Math.max(LEAST_SCALE, scale * factor || 0))
    })
  }
  return causes.map((cause) => Math.sqrt(dot(cause, scales)))
}

/** A third more weight at zero moves the median down to that quantile. */
function lowerThird(squares: number[], shares: number[]): number {
  return weightedMedian([0, ...squares], [sum(shares) / 3, ...shares])
}

/** Typical noise counts as one more sample, so that a few lucky ones do not make the intervals narrow. */
function meanSquare(squares: number[], shares: number[], scale: number): number {
  let [total, weight] = [Math.min(1 / scale, SQUARE.largest), 1]
  squares.forEach((square, row) => {
    if (square > SQUARE.largest) return
    total += (shares[row] * square) / SQUARE.keptMean
    weight += shares[row]
  })
  return total / weight
}
