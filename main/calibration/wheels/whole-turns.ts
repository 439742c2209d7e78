import { minimise, priorBlock } from '../../math/leastSquares'
import { dot, sum } from '../../math/statistics'
import type { Fit } from './fit'
import { geometryOf, reckon } from './reckon'
import type { CalibrationInput } from './types'
import { PRIOR_SIGMA } from './uncertainty'

/** The entered baseline settles the matter if the rival is this many times further from it. */
const PLAINLY_NEARER = 3
/** A rival fits as well if its squared residuals exceed twice the fit's by no more than this. */
const SQUARES_MARGIN = 9

/**
 * A wrapped heading at the end of a spin does not say how many turns came before it. Returns the parameters of
 * a robot that made one turn more or less, if they fit as well and the entered baseline does not rule them out.
 */
export function rivalByWholeTurns(
  { terms, parameters }: Fit,
  { nominal, nominalKnown }: CalibrationInput,
): number[] | null {
  const evidence = terms.map((term) => term.evidence)
  const turns = evidence
    .filter(({ stretch, dense }) => !dense && stretch.track.run.kind === 'log')
    .map(({ stretch }) => Math.abs(reckon(stretch, geometryOf(parameters)).at(-1) ?? 0) / (2 * Math.PI))
    .reduce((most, next) => Math.max(most, next), 0)
  if (turns < 0.5) return null

  const squaresAt = (at: number[]): number =>
    sum(evidence.map((piece) => piece.residuals(at)).map((values) => dot(values, values)))
  const surprise = (at: number[]): number => Math.abs(Math.log(geometryOf(at).baseline / nominal.baseline))
  const [left, right, baseline] = parameters
  const rivals = [turns + 1, turns - 1].flatMap((other) => {
    if (other < 0.5) return []
    const step = Math.log(turns / other)
    const start = [left, right, baseline + step]
    const prior = priorBlock(start, Array<number>(start.length).fill(PRIOR_SIGMA))
    const rival = minimise([...evidence, prior], start, 1e-4).parameters
    const distinct = Math.abs(rival[2] - start[2]) < Math.abs(step) / 2
    const ruledOut = nominalKnown && surprise(rival) > PLAINLY_NEARER * surprise(parameters)
    return distinct && !ruledOut && squaresAt(rival) < 2 * squaresAt(parameters) + SQUARES_MARGIN
      ? [rival]
      : []
  })
  return rivals.sort((a, b) => surprise(a) - surprise(b))[0] ?? null
}
