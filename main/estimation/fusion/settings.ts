import { SLAM_POSE_TOPIC } from '../derived-topics'
import { AXES, type FilterConfig, type ResolvedFilter } from './config'
import { holonomic } from './holonomic'
import { type Kind, LEAST_VARIANCE, type SourceList, sourcesOf } from './measurement'
import { type AxisSet, has, type Model, OFF_PLANE, SIZE } from './model'
import { robotLocalization } from './robot-localization'

export type Which = 'local' | 'global'

export const MODELS: Record<FilterConfig['model'], Model> = {
  robot_localization: robotLocalization,
  holonomic,
}

/** One filter's settings as flat numbers. */
export interface Settings {
  model: Model
  held: AxisSet
  processNoise: Float64Array
  /** Where `processNoise` is not zero. */
  noisy: Int32Array
  initialCovariance: Float64Array
  sources: {
    list: SourceList
    index: number
    variances: Float64Array
    gates: Record<Kind, number>
    /** A pose beyond the gate is a closed loop, not an outlier: the filter starts again from it. */
    jumps: boolean
  }[]
}

function matrixOf(
  given: FilterConfig['local']['process_noise'],
  fallback: (axis: number) => number,
  held: AxisSet,
): Float64Array {
  const matrix = new Float64Array(SIZE * SIZE)
  for (let i = 0; i < SIZE; i++) {
    if (has(held, i)) continue
    if (!Array.isArray(given)) matrix[i * SIZE + i] = given[AXES[i]] ?? fallback(i)
    else
      for (let j = 0; j < SIZE; j++)
        if (!has(held, j)) matrix[i * SIZE + j] = (given[i * SIZE + j] + given[j * SIZE + i]) / 2
    matrix[i * SIZE + i] = Math.abs(matrix[i * SIZE + i])
  }
  return matrix
}

export function settingsOf(filter: ResolvedFilter, which: Which): Settings {
  const model = MODELS[filter.model]
  const held = filter.two_d_mode ? OFF_PLANE : 0
  const processNoise = matrixOf(filter[which].process_noise, (axis) => model.processNoise[axis], held)
  // The odom frame is wherever the robot starts, unless a sensor says otherwise.
  const startsKnown = (axis: number): boolean =>
    which === 'local' &&
    axis < 6 &&
    !filter.odom_sources.some(
      ({ fuse, differential }) =>
        !differential && fuse.some((name) => Math.floor(AXES.indexOf(name) / 3) === Math.floor(axis / 3)),
    )
  const noisy: number[] = []
  processNoise.forEach((value, at) => value !== 0 && noisy.push(at))
  return {
    model,
    held,
    processNoise,
    noisy: Int32Array.from(noisy),
    initialCovariance: matrixOf(
      filter[which].initial_covariance,
      (axis) => (startsKnown(axis) ? LEAST_VARIANCE : model.initialVariance),
      held,
    ),
    sources: sourcesOf(filter).map(({ list, index, source: { topic, sigma, gate } }) => ({
      list,
      index,
      jumps: topic === SLAM_POSE_TOPIC.name,
      variances: Float64Array.from(AXES, (axis) => (sigma[axis] ?? 0) ** 2),
      gates: {
        pose: (gate.pose ?? Infinity) ** 2,
        twist: (gate.twist ?? Infinity) ** 2,
        acceleration: (gate.acceleration ?? Infinity) ** 2,
      },
    })),
  }
}
