// All parameters together, under noise that is learnt from the residuals.
import { linearise, type Linearised, minimise, priorBlock } from '../../../math/leastSquares'
import { wrapAngle } from '../../../math/se2'
import { dot, median } from '../../../math/statistics'
import { type MatchedSample, meanRadius, type Robot, sensorMotion, totalsOf } from './model'

/** The order of the parameters. Each run's time offset follows. */
export const PARAMETERS = ['leftRadius', 'rightRadius', 'baseline', 'x', 'y', 'yaw'] as const

export interface MountFit {
  robot: Robot
  offsets: number[]
  /** Those that were given, without the outliers. */
  used: MatchedSample[]
  /** Of each used sample, along, across and in yaw. */
  sigmas: number[][]
  /** The weighted residuals, three for each used sample, and their slopes by parameters in `units`. */
  linear: Linearised
  units: number[]
  priorSigmas: number[]
}

/** In the length of the three weighted residuals: where a sample's weight is halved, and where it is left out. */
const DOUBTFUL = 3
const OUTLIER = 5
const ROBUST_ROUNDS = 4
const PLAIN_ROUNDS = 2
const SIGMAS = { loose: 10, pinned: 1e-5, offset: 0.3 }
/** Typical noise: slip in metres per √metre, and the jitter of stamps in seconds. */
const TYPICAL = { slip: 0.001, jitter: 0.005 }
/** Typical noise counts as this many samples, so that a few lucky ones do not make the intervals narrow. */
const TYPICAL_WEIGHT = 1

export function robotOf([leftRadius, rightRadius, baseline, x, y, yaw]: number[]): Robot {
  return { leftRadius, rightRadius, baseline, baseFromSensor: { x, y, yaw } }
}

export function valuesOf({ leftRadius, rightRadius, baseline, baseFromSensor }: Robot): number[] {
  return [leftRadius, rightRadius, baseline, baseFromSensor.x, baseFromSensor.y, baseFromSensor.yaw]
}

/** `pinned` has an entry for each parameter and each offset. */
export function fitMount(
  samples: MatchedSample[],
  start: { robot: Robot; offsets: number[] },
  pinned: boolean[],
): MountFit {
  const [radius, { baseline }] = [meanRadius(start.robot), start.robot]
  const units = [radius, radius, baseline, baseline, baseline, 1, ...start.offsets.map(() => 1)]
  const origin = [...valuesOf(start.robot), ...start.offsets]
  const valuesAt = (at: number[]): number[] =>
    at.map((value, k) => origin[k] + (pinned[k] ? 0 : value * units[k]))
  const priorSigmas = pinned.map((held, k) =>
    held ? SIGMAS.pinned : k < PARAMETERS.length ? SIGMAS.loose : SIGMAS.offset,
  )
  let at = origin.map(() => 0)
  const prior = priorBlock(at, priorSigmas)
  const causes = samples.map((sample) => causesOf(sample, start.robot, start.offsets[sample.run]))
  const weighted = (chosen: MatchedSample[], weights: number[]) => ({
    residuals: (where: number[]) => missesOf(chosen, valuesAt(where)).map((miss, i) => miss * weights[i]),
  })

  let [used, sigmas, block] = [samples, [] as number[][], weighted([], [])]
  for (let round = 0; round < ROBUST_ROUNDS + PLAIN_ROUNDS; round++) {
    const misses = missesOf(samples, valuesAt(at))
    const axes = [0, 1, 2].map((axis) =>
      sigmasOf(
        samples.map((_, i) => misses[3 * i + axis]),
        causes.map((cause) => cause[axis]),
      ),
    )
    const lengths = samples.map((_, i) => Math.hypot(...axes.map((axis, k) => misses[3 * i + k] / axis[i])))
    const robust = round < ROBUST_ROUNDS
    const kept = [...samples.keys()].filter((i) => robust || lengths[i] < OUTLIER)
    used = kept.map((i) => samples[i])
    sigmas = kept.map((i) => axes.map((axis) => axis[i]))
    const weights = kept.flatMap((i, k) =>
      sigmas[k].map((sigma) => 1 / sigma / (robust ? Math.hypot(1, lengths[i] / DOUBTFUL) : 1)),
    )
    block = weighted(used, weights)
    at = minimise([block, prior], at, 1e-6, robust ? 3 : 10).parameters
  }
  const values = valuesAt(at)
  const offsets = values.slice(PARAMETERS.length)
  return { robot: robotOf(values), offsets, used, sigmas, linear: linearise(block, at), units, priorSigmas }
}

/** What was seen less what the wheels say: along the robot, across it, and in yaw. */
function missesOf(samples: MatchedSample[], values: number[]): Float64Array {
  const robot = robotOf(values)
  const [cos, sin] = [Math.cos(robot.baseFromSensor.yaw), Math.sin(robot.baseFromSensor.yaw)]
  const misses = new Float64Array(3 * samples.length)
  samples.forEach(({ motion, run, stepsAt }, i) => {
    const { x, y, yaw } = sensorMotion(stepsAt(values[PARAMETERS.length + run]), robot)
    misses[3 * i] = cos * (motion.x - x) - sin * (motion.y - y)
    misses[3 * i + 1] = sin * (motion.x - x) + cos * (motion.y - y)
    misses[3 * i + 2] = wrapAngle(motion.yaw - yaw)
  })
  return misses
}

/** For each axis, the typical variances from the sensor, from slip and from the jitter of stamps. */
function causesOf({ from, to, variances, stepsAt }: MatchedSample, robot: Robot, offset: number): number[][] {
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

/** Scales each cause of noise to the misses by maximum likelihood, in which an outlier counts as 3 sigmas. */
function sigmasOf(misses: number[], causes: number[][]): number[] {
  const rows = [...misses.keys()].filter((i) => Number.isFinite(causes[i][0]))
  const usual = median(rows.map((i) => misses[i] ** 2 / dot(causes[i], [1, 1, 1]))) / 0.455
  let scales = [0, 1, 2].map(() => Math.max(usual || 0, 0.01))
  for (let round = 0; round < 8; round++) {
    const seen = scales.map((scale) => TYPICAL_WEIGHT * Math.min(1 / scale, 9))
    const expected = scales.map(() => TYPICAL_WEIGHT)
    for (const i of rows) {
      const variance = dot(causes[i], scales)
      const surprise = Math.min(misses[i] ** 2 / variance, DOUBTFUL ** 2)
      for (let k = 0; k < scales.length; k++) {
        const share = (scales[k] * causes[i][k]) / variance
        seen[k] += share * surprise
        expected[k] += share
      }
    }
    scales = scales.map((scale, k) => (scale * seen[k]) / expected[k])
  }
  return causes.map((cause) => Math.sqrt(dot(cause, scales)))
}
