import type { WheelGeometry } from '../../estimation/odometry/types'
import { between, compose, IDENTITY, type Pose2 } from '../../math/se2'
import { sum } from '../../math/statistics'
import type { Fit } from './fit'
import { geometryOf, misses, reckon, startPose, type Stretch } from './reckon'
import { hasPosition, spreadRows, thinned, type Track } from './track'
import type { Path, PathError, RunResult, WheelCalibration } from './types'
import { determinedBy, gainOf, totalsOf, type Term } from './uncertainty'

const DRAWN_POINTS = 400
const DENSE_POINTS = 12

/** One run as its settings read it, and as the fit reads it, with its stretches between glitches. */
export interface CutRun {
  asSet: Track
  track: Track
  stretches: Stretch[]
}

interface Tally {
  count: number
  squares: number
  largestSquare: number
}

export function describeRuns(
  cutRuns: CutRun[],
  fit: Fit,
  nominal: WheelGeometry,
): Pick<WheelCalibration, 'runs' | 'errors'> {
  const fitted = geometryOf(fit.parameters)
  const termsOf = new Map(cutRuns.map(({ track }) => [track, [] as Term[]]))
  for (const term of fit.terms) termsOf.get(term.evidence.stretch.track)?.push(term)
  const pooled = { before: [] as Tally[], after: [] as Tally[], heldOut: [] as Tally[] }

  const runs = cutRuns.map(({ asSet, track, stretches }): RunResult => {
    const terms = termsOf.get(track) ?? []
    const unit =
      stretches.some(({ rows }) => rows.some((row, i) => i > 0 && hasPosition(track, row))) ||
      stretches.length === 0
        ? 'm'
        : 'rad'
    const tally = (source: Track, geometry: WheelGeometry): Tally[] =>
      stretches.map(({ rows }) => tallyOf({ track: source, rows }, geometry, unit))
    const others = fitWithout(terms, fit)
    const before = tally(asSet, nominal)
    const after = tally(track, fitted)
    const heldOut = others && tally(track, others)
    if (terms.length > 0 && unit === 'm') {
      pooled.before.push(...before)
      pooled.after.push(...after)
      pooled.heldOut.push(...(heldOut ?? []))
    }
    return {
      name: track.run.name,
      kind: track.run.kind,
      used: terms.length > 0,
      duration: track.t.length > 0 ? track.t[track.t.length - 1] - track.t[0] : 0,
      unit,
      before: errorOf(before),
      after: errorOf(after),
      heldOut: heldOut && errorOf(heldOut),
      paths: pathsOf({ asSet, track, stretches }, nominal, fitted),
    }
  })
  const { before, after, heldOut } = pooled
  const errors = {
    before: errorOf(before),
    after: errorOf(after),
    heldOut: heldOut.length > 0 ? errorOf(heldOut) : null,
  }
  return { runs, errors: after.length > 0 ? errors : null }
}

/** One Newton step from the full fit, which keeps leaving out each run in turn linear in the data. */
function fitWithout(terms: Term[], { totals, parameters }: Fit): WheelGeometry | null {
  const rest = totalsOf([totals], parameters.length, terms)
  if (!determinedBy(rest).every(Boolean)) return null
  const step = gainOf(rest).mmul(rest.gradient).to1DArray()
  return geometryOf(parameters.map((value, k) => value - step[k]))
}

function tallyOf(stretch: Stretch, geometry: WheelGeometry, unit: RunResult['unit']): Tally {
  const values = misses(stretch, reckon(stretch, geometry))
  const tally = { count: 0, squares: 0, largestSquare: 0 }
  for (let i = 0; i < values.length; i += 3) {
    const square = unit === 'm' ? values[i] ** 2 + values[i + 1] ** 2 : values[i + 2] ** 2
    if (Number.isNaN(square)) continue
    tally.count++
    tally.squares += square
    tally.largestSquare = Math.max(tally.largestSquare, square)
  }
  return tally
}

function errorOf(tallies: Tally[]): PathError {
  const count = sum(tallies.map((tally) => tally.count))
  return {
    rms: count > 0 ? Math.sqrt(sum(tallies.map((tally) => tally.squares)) / count) : 0,
    max: Math.sqrt(tallies.reduce((largest, tally) => Math.max(largest, tally.largestSquare), 0)),
  }
}

/** After a glitch, dead reckoning starts again from the reference, as it does in the errors. */
function pathsOf(
  { asSet, track, stretches }: CutRun,
  nominal: WheelGeometry,
  fitted: WheelGeometry,
): RunResult['paths'] {
  const starts = stretches.map((stretch) => {
    const sample = { track, rows: thinned(stretch.rows, DRAWN_POINTS) }
    const { x, y, yaw } = startPose(sample, reckon(sample, fitted))
    return { x: x || 0, y: y || 0, yaw }
  })
  const point = (pose: Pose2): Path[0] => {
    const { x, y } = between(starts[0], pose)
    return [x, y]
  }
  const reckoned = (source: Track, geometry: WheelGeometry): Path =>
    stretches.flatMap(({ rows: references }, k) => {
      const [first, last] = [references[0], references[references.length - 1]]
      const rows = spreadRows(first, last, Math.ceil((DRAWN_POINTS * (last - first)) / track.t.length))
      const poses = reckon({ track: source, rows }, geometry)
      return rows.map((_, i) =>
        point(compose(starts[k], { ...IDENTITY, x: poses[3 * i], y: poses[3 * i + 1] })),
      )
    })
  const seen = stretches.flatMap(({ rows }) => rows).filter((row) => hasPosition(track, row))
  return {
    reference: thinned(seen, DRAWN_POINTS).map((row) => point({ x: track.x[row], y: track.y[row], yaw: 0 })),
    denseReference: seen.length >= DENSE_POINTS,
    before: reckoned(asSet, nominal),
    after: reckoned(track, fitted),
  }
}
