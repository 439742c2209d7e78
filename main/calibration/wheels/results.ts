import type { WheelGeometry } from '../../estimation/odometry/types'
import { between, compose, IDENTITY, type Pose2 } from '../../math/se2'
import { rootMeanSquare } from '../../math/statistics'
import type { Fit } from './fit'
import { geometryOf, misses, reckon, startPose, type Stretch } from './reckon'
import { hasPosition, thinned, type Track } from './track'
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

export function describeRuns(
  cutRuns: CutRun[],
  fit: Fit,
  nominal: WheelGeometry,
): Pick<WheelCalibration, 'runs' | 'errors'> {
  const fitted = geometryOf(fit.parameters)
  const termsOf = new Map(cutRuns.map(({ track }) => [track, [] as Term[]]))
  for (const term of fit.terms) termsOf.get(term.evidence.stretch.track)?.push(term)
  const pooled = { before: [] as number[][], after: [] as number[][], heldOut: [] as number[][] }

  const runs = cutRuns.map(({ asSet, track, stretches }): RunResult => {
    const terms = termsOf.get(track) ?? []
    const unit = stretches.every(({ rows }) => !hasPosition(track, rows[rows.length - 1])) ? 'rad' : 'm'
    const distances = (source: Track, geometry: WheelGeometry): number[] =>
      stretches.flatMap(({ rows }) => distancesOf({ track: source, rows }, geometry, unit))
    const others = fitWithout(terms, fit)
    const before = distances(asSet, nominal)
    const after = distances(track, fitted)
    const heldOut = others && distances(track, others)
    if (terms.length > 0 && unit === 'm') {
      pooled.before.push(before)
      pooled.after.push(after)
      if (heldOut) pooled.heldOut.push(heldOut)
    }
    return {
      name: track.run.name,
      kind: track.run.kind,
      used: terms.length > 0,
      unit,
      before: errorOf(before),
      after: errorOf(after),
      heldOut: heldOut && errorOf(heldOut),
      paths: pathsOf({ asSet, track, stretches }, nominal, fitted),
    }
  })
  const { before, after, heldOut } = pooled
  const errors = {
    before: errorOf(before.flat()),
    after: errorOf(after.flat()),
    heldOut: heldOut.length > 0 ? errorOf(heldOut.flat()) : null,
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

function distancesOf(stretch: Stretch, geometry: WheelGeometry, unit: RunResult['unit']): number[] {
  const values = misses(stretch, reckon(stretch, geometry))
  const distances: number[] = []
  for (let i = 0; i < values.length; i += 3) {
    const distance = unit === 'm' ? Math.sqrt(values[i] ** 2 + values[i + 1] ** 2) : Math.abs(values[i + 2])
    if (Number.isFinite(distance)) distances.push(distance)
  }
  return distances
}

function errorOf(distances: number[]): PathError {
  return { rms: rootMeanSquare(distances) || 0, max: distances.reduce((a, b) => Math.max(a, b), 0) }
}

/** After a glitch, dead reckoning starts again from the reference, as it does in the errors. */
function pathsOf(
  { asSet, track, stretches }: CutRun,
  nominal: WheelGeometry,
  fitted: WheelGeometry,
): RunResult['paths'] {
  const starts = stretches.map((stretch) => {
    const { x, y, yaw } = startPose(stretch, reckon(stretch, fitted))
    return { x: x || 0, y: y || 0, yaw }
  })
  const point = (pose: Pose2): Path[0] => {
    const { x, y } = between(starts[0], pose)
    return [x, y]
  }
  const reckoned = (source: Track, geometry: WheelGeometry): Path =>
    stretches.flatMap(({ rows: references }, k) => {
      const every = Array.from(
        { length: references[references.length - 1] - references[0] + 1 },
        (_, i) => references[0] + i,
      )
      const rows = thinned(every, Math.max(2, Math.round((DRAWN_POINTS * every.length) / track.t.length)))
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
