import { AXES, type FilterConfig } from '../../estimation/fusion/config'
import { MODELS } from '../../estimation/fusion/settings'

export type Variances = FilterConfig['local']['process_noise']
type Model = FilterConfig['model']
type Kind = 'process_noise' | 'initial_covariance'

const SIZE = AXES.length
export const POSE = AXES.slice(0, 6)
export const TWIST = AXES.slice(6, 12)
export const ORIENTATION = AXES.slice(3, 6)
export const ANGULAR_VELOCITY = AXES.slice(9, 12)
export const ACCELERATION = AXES.slice(12)

/** What a package uses where its file says nothing, in the order of AXES. */
function defaultsOf(model: Model, kind: Kind): readonly number[] {
  const { processNoise, initialVariance } = MODELS[model]
  return kind === 'process_noise' ? processNoise : AXES.map(() => initialVariance)
}

export function diagonalMatrix(diagonal: readonly number[]): number[] {
  return diagonal.flatMap((value, row) => diagonal.map((_, column) => (row === column ? value : 0)))
}

export function diagonalOf(matrix: number[]): number[] {
  return AXES.map((_, index) => matrix[index * (SIZE + 1)])
}

export function isDiagonal(matrix: number[]): boolean {
  return matrix.every((value, index) => value === 0 || index % (SIZE + 1) === 0)
}

/** A matrix as a profile stores it: by axis and without the model's defaults, unless it has correlations. */
export function compactVariances(matrix: number[], model: Model, kind: Kind): Variances {
  if (!isDiagonal(matrix)) return matrix
  const entries = diagonalOf(matrix).map((value, index) => [AXES[index], value] as const)
  return Object.fromEntries(entries.filter(([, value], index) => value !== defaultsOf(model, kind)[index]))
}

/** The whole matrix. The last three states mean something else in another model, and get that one's defaults. */
export function fullMatrix(variances: Variances, kind: Kind, model: Model, target: Model = model): number[] {
  const defaults = defaultsOf(kind === 'process_noise' ? model : target, kind)
  const matrix = Array.isArray(variances)
    ? variances
    : diagonalMatrix(AXES.map((axis, index) => variances[axis] ?? defaults[index]))
  if (model === target) return matrix
  const fallback = diagonalMatrix(defaultsOf(target, kind))
  const shared = SIZE - ACCELERATION.length
  return matrix.map((value, index) =>
    index < shared * SIZE && index % SIZE < shared ? value : fallback[index],
  )
}
