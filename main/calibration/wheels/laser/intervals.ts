import { inverse, Matrix } from 'ml-matrix'
import { dot, studentT95, sum } from '../../../math/statistics'
import { inSiUnits, type MountFit, PARAMETERS, robotOf, valuesOf } from './fit'
import type { Robot } from './model'

const MOST_PARTS = 24
const FEWEST_IN_PART = 3
const FEWEST_PARTS = 4
const FOLDS = 5

/** How the fit would move without each of `count` successive parts of the used samples. */
function shiftsWithout({ linear, used, priorSigmas }: MountFit, count: number): number[][] {
  const whole = informationOf(linear.information, priorSigmas)
  return Array.from({ length: count }, (_, part) => {
    const [from, to] = [part, part + 1].map((edge) => 3 * Math.ceil((edge * used.length) / count))
    const columns = linear.columns.map((column) => column.subarray(from, to))
    const own = new Matrix(columns.map((a) => columns.map((b) => dot(a, b))))
    const gradient = columns.map((column) => dot(column, linear.residuals.subarray(from, to)))
    const shift = inverse(Matrix.sub(whole, own)).mmul(Matrix.columnVector(gradient))
    return shift.to1DArray()
  })
}

function informationOf(ofSamples: Matrix, priorSigmas: number[]): Matrix {
  return Matrix.diag(priorSigmas.map((sigma) => sigma ** -2)).add(ofSamples)
}

/**
 * Half of each 95% interval: by the noise, or by the jackknife over parts of the drive where that is wider,
 * as it is when errors persist from one sample to the next.
 */
export function halfWidthsOf(fit: MountFit): number[] {
  const variances = inverse(informationOf(fit.linear.information, fit.priorSigmas)).diag()
  const parts = Math.min(MOST_PARTS, Math.floor(fit.used.length / FEWEST_IN_PART))
  const shifts = parts >= FEWEST_PARTS ? shiftsWithout(fit, parts) : []
  const widths = variances.map((variance, k) => {
    const byNoise = studentT95(Math.max(2, fit.used.length - 2)) * Math.sqrt(variance)
    if (shifts.length === 0) return byNoise
    const spread = Math.sqrt((sum(shifts.map((shift) => shift[k] ** 2)) * (parts - 1)) / parts)
    return Math.max(byNoise, studentT95(parts - 1) * spread)
  })
  return [...PARAMETERS, ...fit.offsets].map((_, k) => inSiUnits(fit, widths, k))
}

/** For each used sample, the robot by a fit that did not see its fifth of the drive. Null for a short drive. */
export function heldOutRobots(fit: MountFit): Robot[] | null {
  if (fit.used.length < FOLDS * FEWEST_IN_PART) return null
  const robots = shiftsWithout(fit, FOLDS).map((shift) =>
    robotOf(valuesOf(fit.robot).map((value, k) => value + inSiUnits(fit, shift, k))),
  )
  return fit.used.map((_, i) => robots[Math.floor((i * FOLDS) / fit.used.length)])
}
