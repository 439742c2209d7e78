import { minimise, priorBlock } from '../../math/leastSquares'
import { dot, median } from '../../math/statistics'
import { expectedSquares, type Evidence } from './evidence'
import { geometryOf } from './reckon'
import { determinedBy, leaveOpen, PRIOR_SIGMA, termOf, totalsOf, type Term, type Totals } from './uncertainty'
import { hasOneCurvature } from './variety'

/** In multiples of the usual misfit: where a piece's weight is halved, and where it is left out. */
const DOUBTFUL = 2
const OUTLIER = 6
/** With fewer pieces left, there is no telling which one is wrong. */
const FEWEST_WITNESSES = 3
const PINNED_SIGMA = 1e-4
const BASELINE = 2

export interface Fit {
  parameters: number[]
  terms: Term[]
  totals: Totals
  determined: boolean[]
  outliers: Evidence[]
  /** The residuals' size as a multiple of what typical noise leaves. */
  misfit: number
}

/** Finds outliers under Cauchy's loss, then fits the rest by plain least squares. */
export function fitEvidence(evidence: Evidence[], start: number[], nominal: number[]): Fit {
  const loose = start.map(() => PRIOR_SIGMA)
  const prior = priorBlock(start, loose)
  const expected = evidence.map((piece) => expectedSquares(piece.assumed) + expectedSquares(piece.measured))
  const misfitsAt = (at: number[]): number[] =>
    evidence
      .map((piece) => piece.residuals(at))
      .map((values, i) => Math.sqrt(dot(values, values) / expected[i]))

  const robust = evidence.map((piece, i) => ({ ...piece, outlierSquares: DOUBTFUL ** 2 * expected[i] }))
  const rough = minimise([...robust, prior], start, 1e-4).parameters
  const misfits = misfitsAt(rough)
  const limit = OUTLIER * Math.max(1, median(misfits))
  const agreeing = evidence.filter((_, i) => misfits[i] <= limit)
  let kept = evidence
  let { parameters } = minimise([...evidence, prior], rough)
  // Among few pieces Cauchy's loss may drop one just to please the rest, so all get a chance to agree.
  const strained = misfitsAt(parameters).some((misfit) => misfit > limit)
  if (strained && agreeing.length >= FEWEST_WITNESSES && agreeing.length < evidence.length) {
    kept = agreeing
    parameters = minimise([...kept, prior], rough).parameters
  }

  let terms = kept.map((piece) => termOf(piece, parameters))
  let totals = totalsOf(terms, start.length)
  const stretches = kept.map((piece) => piece.stretch)
  if (!determinedBy(totals)[BASELINE] || hasOneCurvature(stretches, geometryOf(start))) {
    // Left free, it follows noise, and closed loops shrink it towards a robot that cannot miss.
    const pinned = priorBlock(
      start.map((value, k) => (k === BASELINE ? nominal[k] : value)),
      loose.map((sigma, k) => (k === BASELINE ? PINNED_SIGMA : sigma)),
    )
    parameters = minimise([...kept, pinned], parameters).parameters
    terms = kept.map((piece) => termOf(piece, parameters))
    totals = leaveOpen(totalsOf(terms, start.length), BASELINE)
  }
  const isKept = new Set(kept)
  return {
    parameters,
    terms,
    totals,
    determined: determinedBy(totals),
    outliers: evidence.filter((piece) => !isKept.has(piece)),
    misfit: median(misfitsAt(parameters)),
  }
}
