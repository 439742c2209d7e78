import { UserError } from '../../errors'
import { adviseDrives } from './advice'
import { withDoubts } from './doubts'
import { gatherEvidence } from './evidence'
import { findFaults } from './faults'
import { fitEvidence, type Fit } from './fit'
import { cutGlitches, exclusionOf } from './glitches'
import { geometryOf, parametersOf } from './reckon'
import { describeRuns, type CutRun } from './results'
import { findStart } from './start'
import { referenceRows, rolledAngles, trackOf, type Track } from './track'
import type { CalibrationInput, Estimate, Exclusion, WheelCalibration } from './types'
import { umbmark } from './umbmark'
import { halfWidths } from './uncertainty'
import { repetitionEffect } from './variety'
import { verdictOf } from './verdict'
import { rivalByWholeTurns } from './whole-turns'

/** An interval wider than this share of its value, either way, says nothing. */
const WIDEST_INTERVAL = 0.25
const UNCOUNTED_TURNS =
  'The end headings do not show how many whole turns the robot made. Count them into the last heading, or give the baseline as measured with a ruler.'

/** Both radii and the baseline from any mix of runs. docs/wheel-method.md explains each step. */
export function calibrateWheels(
  input: CalibrationInput,
  onProgress?: (fraction: number) => void,
): WheelCalibration {
  const { runs, encoders, nominal } = input
  const tracksAsSet = runs.map((run) => trackOf(run, encoders))
  checkTracks(tracksAsSet)
  const start = findStart(input)
  onProgress?.(0.2)

  const cutRuns = tracksAsSet.map((asSet) => {
    const track = start.encoders === encoders ? asSet : trackOf(asSet.run, start.encoders)
    return { asSet, track, ...cutGlitches(track, start.geometry) }
  })
  const allStretches = cutRuns.flatMap(({ stretches }) => stretches)
  const evidence = gatherEvidence(allStretches, start.geometry)
  if (evidence.length === 0) {
    throw new UserError(
      'In no run do the wheels and the reference move together. Check the columns and their units, or drive further.',
    )
  }
  onProgress?.(0.5)

  const fit = fitEvidence(evidence, parametersOf(start.geometry), parametersOf(nominal))
  onProgress?.(0.8)

  const fitted = geometryOf(fit.parameters)
  const counted = runs.some((run) => run.kind === 'log' || 'steps' in run.travel)
  const faults = findFaults({ ...input, nominalKnown: input.nominalKnown && counted }, start.encoders, fitted)
  const rival = faults.length === 0 && fit.determined.every(Boolean) ? rivalByWholeTurns(fit, input) : null
  const [leftRadius, rightRadius, baseline] = estimatesOf(fit, rival).map((value) =>
    faults.length > 0 ? null : value,
  )
  const described = describeRuns(cutRuns, fit, nominal)
  const excluded = cutRuns.map((cut, i) => exclusionsOf(cut, described.runs[i].used, fit))
  const wholeRuns = cutRuns.flatMap(({ stretches }, i) => (excluded[i].length > 0 ? [] : stretches))
  const result = {
    leftRadius,
    rightRadius,
    baseline,
    mount: null,
    timeOffset: null,
    progress: null,
    ...adviseDrives(fit, encoders),
    faults,
    excluded: excluded.flat(),
    ...described,
    umbmark: faults.length > 0 ? [] : umbmark(wholeRuns, nominal),
  }
  onProgress?.(1)
  if (rival) return { ...result, baseline: null, verdict: { level: 'poor', message: UNCOUNTED_TURNS } }
  return {
    ...result,
    verdict: withDoubts(verdictOf(result, fit.misfit), result, input, allStretches, fitted),
  }
}

function checkTracks(tracks: Track[]): void {
  if (tracks.length === 0) throw new UserError('There is no run to calibrate from. Add at least one drive.')
  const rolled = tracks.map((track) => rolledAngles(track).at(-1) ?? 0)
  const broken = tracks.find((_, i) => !Number.isFinite(rolled[i]))
  if (broken)
    throw new UserError(`${broken.run.name}: a wheel count is not a number. Check the count columns.`)
  if (rolled.every((angle) => angle === 0)) {
    throw new UserError('The wheel counts never change. Check the count columns, and that the robot drove.')
  }
  if (tracks.every((track) => referenceRows(track).length < 2)) {
    throw new UserError('No run has a reference pose in two rows. Give at least the first and the last pose.')
  }
}

function estimatesOf(
  { parameters, terms, totals, determined }: Fit,
  rival: number[] | null,
): (Estimate | null)[] {
  const widening = Math.sqrt(repetitionEffect(terms))
  return halfWidths(terms, totals).map((independent, k) => {
    const half = widening * independent + (rival ? Math.abs(rival[k] - parameters[k]) : 0)
    const value = Math.exp(parameters[k])
    if (!determined[k] || !(half < WIDEST_INTERVAL)) return null
    return { value, low: value * Math.exp(-half), high: value * Math.exp(half) }
  })
}

function exclusionsOf(
  { track, excluded }: CutRun & { excluded: Exclusion[] },
  used: boolean,
  fit: Fit,
): Exclusion[] {
  const outliers = fit.outliers.map(({ stretch }) => stretch).filter((stretch) => stretch.track === track)
  const disagrees = 'It disagrees with the other drives by far more than they do with each other.'
  if (!used) {
    const reason =
      outliers.length > 0
        ? disagrees
        : (excluded[0]?.reason ?? 'The wheels hardly turn between two reference poses.')
    return [
      track.t.length > 0
        ? exclusionOf(track, 0, track.t.length - 1, reason)
        : { input: track.run.name, start: 0, end: 0, reason },
    ]
  }
  const pieces = outliers.map(({ rows }) => exclusionOf(track, rows[0], rows[rows.length - 1], disagrees))
  return [...excluded, ...pieces].sort((a, b) => a.start - b.start)
}
