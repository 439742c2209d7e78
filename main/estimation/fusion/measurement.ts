import type { Matrix3, Vector3 } from '../../math/se3'
import type { Covariance } from '../../messages'
import type { FilterSource, ResolvedFilter } from './config'
import type { Update } from './update'
import { type AxisSet, has, SIZE } from './model'

/** A constant of this module is folded by the compiler; an imported one is not. */
const N = SIZE

export type SourceList = 'odom_sources' | 'map_sources'
export type Kind = 'pose' | 'twist' | 'acceleration'

/** The floor that robot_localization puts under a variance. */
export const LEAST_VARIANCE = 1e-9
/** From here on a variance means "not measured". */
export const UNKNOWN_VARIANCE = 1e9

/** Every source of a filter. A source's place in this list is its `source` number elsewhere. */
export function sourcesOf(
  filter: ResolvedFilter,
): { list: SourceList; index: number; source: FilterSource }[] {
  return (['odom_sources', 'map_sources'] as const).flatMap((list) =>
    filter[list].map((source, index) => ({ list, index, source })),
  )
}

/** How up to six of a sensor's axes become states. Axes are indices into AXES. */
export interface Layout {
  /** The states measured, and for each the sensor's own axis that it mostly comes from. */
  axes: number[]
  sourceAxes: number[]
  /** The sensor's first axis of the six. */
  first: number
  /** False where the mount only swaps axes. */
  mixes: boolean
  /** For each state, its part of each of the six. */
  weights: number[][]
}

/** Turns a mask as robot_localization does: a state is fused if any fused axis has a part along it. */
export function layoutOf(fused: AxisSet, first: number, to: number, turn: Matrix3, held: AxisSet): Layout {
  const layout: Layout = { axes: [], sourceAxes: [], first, mixes: false, weights: [] }
  for (let row = 0; row < Math.min(6, N - to); row++) {
    const weights = [0, 1, 2, 3, 4, 5].map((k) => (k < 3 === row < 3 ? turn[(row % 3) * 3 + (k % 3)] : 0))
    const parts = weights.map((weight, k) => (has(fused, first + k) ? Math.abs(weight) : 0))
    if (Math.hypot(...parts) < 1e-6 || has(held, to + row)) continue
    layout.axes.push(to + row)
    layout.sourceAxes.push(first + parts.indexOf(Math.max(...parts)))
    layout.weights.push(weights)
    if (weights.filter((weight) => Math.abs(weight) >= 1e-6).length > 1) layout.mixes = true
  }
  return layout
}

/** One part of a message, in the robot's frame. Nothing in it depends on noise settings or on the state. */
export interface Measurement {
  source: number
  /** Counts the source's messages; the parts of one share it. */
  serial: number
  stamp: number
  kind: Kind
  layout: Layout
  /** One for each of the layout's axes. */
  values: number[]
  /** The message's own, along the sensor's six axes. */
  variances: number[]
  /** The whole 6×6 matrix, where it is not diagonal. */
  covariance: number[] | null
  /** Multiplies the variance of a sigma setting: 2·dt for an increment, otherwise 1. */
  sigmaScale: number
  /** The sensor's place on the robot, where turning adds to what it reads. */
  lever: Vector3 | null
  /** Gravity that is still to be removed with the filter's own orientation. */
  gravity: number
  /** Seconds since the source's last acceleration. */
  interval: number
}

export type Noise = Pick<Measurement, 'variances' | 'covariance'>

/** A message's `size`×`size` covariance, made safe and placed from axis `at` of the six. */
export function readNoise(matrix: Covariance, size: number, at = 0): Noise {
  const variances = [0, 0, 0, 0, 0, 0]
  let covariance: number[] | null = null
  for (let i = 0; i < size; i++) {
    const variance = Math.abs(matrix[i * size + i])
    variances[at + i] = variance < UNKNOWN_VARIANCE ? variance : UNKNOWN_VARIANCE
    for (let j = 0; j < i; j++) {
      const shared = (matrix[i * size + j] + matrix[j * size + i]) / 2
      if (shared === 0 || !(shared * shared < variances[at + i] * variances[at + j])) continue
      covariance ??= Array<number>(36).fill(0)
      covariance[(at + i) * 6 + at + j] = covariance[(at + j) * 6 + at + i] = shared
    }
  }
  if (covariance) for (let i = 0; i < 6; i++) covariance[i * 7] = variances[i]
  return { variances, covariance }
}

const own = new Float64Array(6)
const kept = new Int32Array(6)

function varianceOf({ layout, variances, sigmaScale }: Measurement, set: Float64Array, axis: number): number {
  const variance = axis < N && set[axis] > 0 ? set[axis] * sigmaScale : variances[axis - layout.first]
  return variance > LEAST_VARIANCE ? variance : LEAST_VARIANCE
}

/** Entry (a, b) of the sensor's covariance in the robot's frame. A sigma setting undoes correlations. */
function turned(a: number[], b: number[], { covariance, layout }: Measurement, set: Float64Array): number {
  let total = 0
  for (let i = 0; i < 6; i++) {
    if (a[i] === 0) continue
    total += a[i] * b[i] * own[i]
    if (!covariance || set[layout.first + i] > 0) continue
    for (let j = 0; j < 6; j++)
      if (j !== i && !(set[layout.first + j] > 0)) total += a[i] * b[j] * covariance[i * 6 + j]
  }
  return total
}

/**
 * Writes the axes that have a usable variance, and their noise, into `update`.
 * `set` has the variance of each sigma setting, or 0. The result gives each row's place in the layout.
 */
export function loadNoise(measurement: Measurement, set: Float64Array, update: Update): Int32Array {
  const { layout, covariance } = measurement
  const { axes, sourceAxes, first, weights } = layout
  const correlated = layout.mixes || covariance !== null
  if (correlated) for (let i = 0; i < 6; i++) own[i] = varianceOf(measurement, set, first + i)
  let count = 0
  for (let i = 0; i < axes.length; i++) {
    const variance = varianceOf(measurement, set, sourceAxes[i])
    if (variance >= UNKNOWN_VARIANCE) continue
    update.axes[count] = axes[i]
    update.variances[count] = variance
    if (correlated) {
      update.variances[count] = Math.max(turned(weights[i], weights[i], measurement, set), LEAST_VARIANCE)
      for (let j = 0; j < count; j++)
        update.noise[count * N + j] = turned(weights[i], weights[kept[j]], measurement, set)
    }
    kept[count++] = i
  }
  update.count = count
  update.correlated = correlated
  return kept
}

/** Time order, with ties broken so that the order of arrival does not matter. */
export function inOrder(a: Measurement, b: Measurement): number {
  return a.stamp - b.stamp || a.source - b.source || a.serial - b.serial || a.layout.first - b.layout.first
}
