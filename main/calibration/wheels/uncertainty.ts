import { inverse, Matrix } from 'ml-matrix'
import { linearise, type Linearised } from '../../math/leastSquares'
import { dot, studentT95, sum } from '../../math/statistics'
import { expectedSquares, type Evidence, type Noise } from './evidence'

/** Holds what the runs leave open: a sigma of each parameter's logarithm. */
export const PRIOR_SIGMA = 0.5
/** A parameter that typical noise would move by more than this share (one sigma) is not determined. */
const DETERMINED_SIGMA = 0.02
/** The degrees of freedom granted to the typical noise levels, beside sparse and beside dense evidence. */
const TYPICAL_FREEDOM = { sparse: 6, dense: 1 }
/** However many residuals size it, the noise model's shape is trusted no further than this. */
const MODEL_FREEDOM = 6

/** Evidence at the solution, with the covariance that each kind of noise gives its gradient. */
export interface Term extends Linearised {
  evidence: Evidence
  assumed: Matrix
  measured: Matrix
}

export function termOf(evidence: Evidence, at: number[]): Term {
  const linear = linearise(evidence, at)
  const spread = ({ patterns, sigmas }: Noise): Matrix => {
    const effects = linear.columns.map((column) => [
      ...patterns.map((pattern) => dot(pattern, column)),
      ...sigmas.map((sigma, i) => sigma * column[i]),
    ])
    return new Matrix(effects.map((a) => effects.map((b) => dot(a, b))))
  }
  return { ...linear, evidence, assumed: spread(evidence.assumed), measured: spread(evidence.measured) }
}

/** What independent terms say together. Totals add and subtract, so a run can be left out cheaply. */
export type Totals = Pick<Term, 'information' | 'gradient' | 'assumed' | 'measured'>

export function totalsOf(terms: Totals[], size: number, without: Totals[] = []): Totals {
  const total = (key: keyof Totals, columns = size): Matrix => {
    const result = Matrix.zeros(size, columns)
    for (const term of terms) result.add(term[key])
    for (const term of without) result.sub(term[key])
    return result
  }
  return {
    information: total('information'),
    gradient: total('gradient', 1),
    assumed: total('assumed'),
    measured: total('measured'),
  }
}

function priorInformation(size: number): Matrix {
  return Matrix.eye(size, size, PRIOR_SIGMA ** -2)
}

/** Takes a gradient to the change of parameters that it causes. */
export function gainOf({ information }: Totals): Matrix {
  return inverse(priorInformation(information.rows).add(information))
}

/** The parameters' variances, with the assumed noise's variance scaled by `level`. */
export function variancesOf(totals: Totals, level = 1): number[] {
  const gain = gainOf(totals)
  const spread = Matrix.mul(totals.assumed, level).add(totals.measured).add(priorInformation(gain.rows))
  return gain.mmul(spread).mmul(gain).diag()
}

/** Discounts what the totals say of one parameter: it, and all that hangs on it, is as loose as the prior. */
export function leaveOpen(totals: Totals, parameter: number): Totals {
  const pull = PRIOR_SIGMA / gainOf(totals).get(parameter, parameter)
  const measured = totals.measured.clone()
  return {
    ...totals,
    measured: measured.set(parameter, parameter, measured.get(parameter, parameter) + pull ** 2),
  }
}

export function determinedBy(totals: Totals): boolean[] {
  return variancesOf(totals).map((variance) => variance < DETERMINED_SIGMA ** 2)
}

/**
 * Half the width of each parameter's 95% interval. The noise model gives the covariance its shape and the
 * residuals its size; the more pieces there are, the more their own disagreement overrules both.
 */
export function halfWidths(terms: Term[], totals: Totals): number[] {
  const gain = gainOf(totals)
  const { level, freedom } = noiseLevel(terms, totals, gain)
  const spreadOf = (part: Totals): Matrix => Matrix.mul(part.assumed, level).add(part.measured)
  const covariance = gain.mmul(spreadOf(totals)).mmul(gain)
  // The pull of each piece on the parameters, as seen and as the model expects it after the fit.
  const pulls = terms.map((term) => {
    const own = gain.mmul(spreadOf(term)).mmul(gain)
    const leverage = gain.mmul(term.information)
    const expected = leverage
      .mmul(covariance)
      .mmul(leverage.transpose())
      .add(own)
      .sub(leverage.mmul(own).mul(2))
    return { seen: gain.mmul(term.gradient).to1DArray(), expected: expected.diag() }
  })
  const withoutAssumed = variancesOf(totals, 0)
  return variancesOf(totals, level).map((variance, k) => {
    const expected = pulls.map((pull) => Math.max(pull.expected[k], 0))
    const seen = pulls.map((pull) => pull.seen[k])
    // Satterthwaite's count of the pieces that matter, less the share of their scatter that the fit absorbs.
    const pieces = (sum(expected) ** 2 / dot(expected, expected)) * Math.min(1, sum(expected) / variance) || 0
    const ratio = dot(seen, seen) / sum(expected)
    const trust = Math.min(freedom, MODEL_FREEDOM)
    const factor = pieces > 1e-3 ? (trust + pieces * ratio) / (trust + pieces) : 1
    // Only the assumed part of the variance is in doubt.
    const assumedShare = 1 - withoutAssumed[k] / variance
    return studentT95(freedom / assumedShare ** 2) * Math.sqrt(variance * factor)
  })
}

/** The variance of the assumed noise, as a multiple of the typical one, that would leave these residuals. */
function noiseLevel(terms: Term[], totals: Totals, gain: Matrix): { level: number; freedom: number } {
  const left = (kind: 'assumed' | 'measured'): number =>
    sum(terms.map((term) => expectedSquares(term.evidence[kind]))) - gain.mmul(totals[kind]).trace()
  const drifts = terms.filter((term) => term.evidence.dense).map(driftOf)
  const total = (key: keyof Drift): number => sum(drifts.map((drift) => drift[key]))
  const [seen, assumed, measured] =
    drifts.length > 0
      ? [total('seen'), total('assumed'), total('measured')]
      : [sum(terms.map((term) => dot(term.residuals, term.residuals))), left('assumed'), 0]
  // Where jitter leaves as much as slip does, the difference is noisy and must not erase the slip.
  const level = Math.max(0, (seen - measured) / assumed, seen / (measured + assumed) / 2) || 0
  // Drift is smooth, so even a dense piece holds only a few independent numbers.
  const numbers = terms.map(({ evidence }) =>
    evidence.dense ? 5 : Math.min(3, evidence.assumed.sigmas.filter((sigma) => sigma > 0).length),
  )
  const dense = terms.some((term) => term.evidence.dense)
  const freedom = Math.max(0, sum(numbers) - (dense ? 1 : gain.rows))
  const typical = TYPICAL_FREEDOM[dense ? 'dense' : 'sparse']
  return {
    level: freedom > 0 ? (typical + freedom * level) / (typical + freedom) : 1,
    freedom: typical + freedom,
  }
}

/** Sums of squares: those seen, and those that each kind of noise should leave. */
type Drift = Record<'seen' | 'assumed' | 'measured', number>

/** Of a dense piece, once all is taken out that its first pose or the parameters could explain. */
function driftOf({ evidence, columns, residuals }: Term): Drift {
  const basis: Float64Array[] = []
  const remainder = (values: Float64Array): Float64Array =>
    basis.reduce((rest, unit) => {
      const along = dot(rest, unit)
      return rest.map((value, i) => value - along * unit[i])
    }, values)
  for (const direction of [...evidence.measured.patterns, ...columns]) {
    const rest = remainder(direction)
    const length = Math.sqrt(dot(rest, rest))
    if (length > 1e-6 * Math.sqrt(dot(direction, direction))) basis.push(rest.map((value) => value / length))
  }
  const squaresLeft = (values: Float64Array): number =>
    Math.max(0, dot(values, values) - sum(basis.map((unit) => dot(values, unit) ** 2)))
  const { sigmas } = evidence.measured
  return {
    seen: squaresLeft(residuals),
    assumed: sum(evidence.assumed.patterns.map(squaresLeft)),
    measured: dot(sigmas, sigmas) * (1 - basis.length / sigmas.length),
  }
}
