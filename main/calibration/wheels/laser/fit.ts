// All parameters together, under noise that is learnt from the residuals.
import { type Block, linearise, type Linearised, minimise, priorBlock } from '../../../math/leastSquares'
import { wrapAngle } from '../../../math/se2'
import { type MatchedSample, meanRadius, type Robot, sensorMotion } from './model'
import { causesOf, sigmasOf } from './noise'

/** The order of the parameters. Each run's time offset follows. */
export const PARAMETERS = ['leftRadius', 'rightRadius', 'baseline', 'x', 'y', 'yaw'] as const

export interface MountFit {
  robot: Robot
  offsets: number[]
  /** Those that were given, without the outliers. */
  used: MatchedSample[]
  /** Of each used sample, along, across and in yaw. */
  sigmas: number[][]
  /** The weighted residuals, three for each used sample, and their slopes by the free parameters. */
  linear: Linearised
  /** The indices of the parameters that were not pinned, and for each its unit and the sigma of its prior. */
  free: number[]
  units: number[]
  priorSigmas: number[]
}

/** In the length of the three weighted residuals: where a sample's weight is halved, and where it is left out. */
const DOUBTFUL = 3
const OUTLIER = 4
const ROBUST_ROUNDS = 4
const PLAIN_ROUNDS = 2
const PRIOR_SIGMAS = { loose: 10, offset: 0.3 }

export function robotOf([leftRadius, rightRadius, baseline, x, y, yaw]: number[]): Robot {
  return { leftRadius, rightRadius, baseline, baseFromSensor: { x, y, yaw } }
}

export function valuesOf({ leftRadius, rightRadius, baseline, baseFromSensor }: Robot): number[] {
  return [leftRadius, rightRadius, baseline, baseFromSensor.x, baseFromSensor.y, baseFromSensor.yaw]
}

/** Parameter `k` of a vector over the free parameters; zero if it is pinned. */
export function inSiUnits(
  { free, units }: Pick<MountFit, 'free' | 'units'>,
  vector: number[],
  k: number,
): number {
  const place = free.indexOf(k)
  return place < 0 ? 0 : vector[place] * units[place]
}

/** `pinned` has an entry for each parameter and each offset. */
export function fitMount(
  samples: MatchedSample[],
  start: { robot: Robot; offsets: number[] },
  pinned: boolean[],
): MountFit {
  const [radius, { baseline }] = [meanRadius(start.robot), start.robot]
  const origin = [...valuesOf(start.robot), ...start.offsets]
  const free = [...origin.keys()].filter((k) => !pinned[k])
  const units = free.map((k) => [radius, radius, baseline, baseline, baseline][k] ?? 1)
  const priorSigmas = free.map((k) => (k < PARAMETERS.length ? PRIOR_SIGMAS.loose : PRIOR_SIGMAS.offset))
  const valuesAt = (at: number[]): number[] =>
    origin.map((value, k) => value + inSiUnits({ free, units }, at, k))
  let at = free.map(() => 0)
  const prior = priorBlock(at, priorSigmas)
  const causes = samples.map((sample) => causesOf(sample, start.robot, start.offsets[sample.run]))
  const weighted = (chosen: MatchedSample[], weights: number[]): Block => ({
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
      sigmas[k].map((sigma) => 1 / sigma / (robust ? Math.hypot(1, (lengths[i] / DOUBTFUL) ** 2) : 1)),
    )
    block = weighted(used, weights)
    at = minimise([block, prior], at, 1e-6, robust ? 3 : 10).parameters
  }
  const values = valuesAt(at)
  const offsets = values.slice(PARAMETERS.length)
  return {
    robot: robotOf(values),
    offsets,
    used,
    sigmas,
    linear: linearise(block, at),
    free,
    units,
    priorSigmas,
  }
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
