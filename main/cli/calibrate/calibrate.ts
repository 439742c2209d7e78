import { dirname, resolve } from 'node:path'
import type { WheelCalibration } from '../../calibration/wheels/types'
import { UserError } from '../../errors'
import type { Encoders } from '../../estimation/odometry/types'
import { hasContent } from '../../io/files'
import type { StoredRun } from '../../profile/schema'
import {
  editProfile,
  moveProfile,
  newProfile,
  type ProfileDocument,
  readProfile,
  states,
  storedPath,
  writeProfile,
} from '../../profile/store'
import { encodersOf, geometryOf, hasOwnRadii } from '../../profile/wheels'
import { calibrateLoaded } from '../../studio/wheels/calibrate-profile'
import { type LoadedRun, loadRun } from '../../studio/wheels/load'
import { asDriven, calibrationEdits } from '../../studio/wheels/record'
import { printResult, warn } from '../output'
import type { CalibrateOptions } from './command'
import { flagEdits, flagsFor } from './flags'
import { findInputs } from './inputs'
import { calibrationJson, calibrationLines } from './report'

export async function calibrate(inputs: string[], options: CalibrateOptions): Promise<void> {
  const { out } = options
  // Read first, so that a file which is no profile, or a newer one, is refused before any work.
  const target = out !== undefined && (await hasContent(out)) ? await readProfile(out) : null
  const source = options.profile ?? (target ? out : undefined)
  const given = options.profile === undefined ? target : await readProfile(options.profile)
  const document = editProfile(given ?? newProfile(), flagEdits(options))
  const { profile } = document

  const files = await findInputs(inputs)
  const folder = files.length || source === undefined ? '.' : dirname(source)
  const stored = (files.length ? files : profile.wheel_runs).map((run) => withFlags(run, options))
  checkEvidence(stored, options)
  if (stored.some((run) => run.kind === 'file' || 'counts' in run)) checkCountsPerTurn(given, options)

  const loaded: LoadedRun[] = []
  for (const run of stored) loaded.push(await loadRun(run, profile, folder, warn, (path) => path))
  if (options.estimateMount && !loaded.some(({ mountRun }) => mountRun))
    throw new UserError(
      '--estimate-mount is for run tables. For the laser of a recording, use --reference scan.',
    )
  const recordings = loaded.flatMap(({ recording }) => recording ?? [])
  if (recordings.some(({ angles }) => !angles)) checkCountsPerTurn(given, options)
  const result = calibrateLoaded(loaded, profile, options.radius !== undefined || hasOwnRadii(profile))
  checkResult(result, encodersOf(profile))

  if (out !== undefined) {
    const used = stored.map((run, index) => {
      if (!('path' in run)) return run
      const { recording } = loaded[index]
      const topics = recording && { wheels: recording.wheels, reference: recording.reference }
      return asDriven(
        { ...run, ...topics, path: storedPath(resolve(folder, run.path), out) },
        profile,
        result,
      )
    })
    const moved = moveProfile(document, source ?? null, out)
    const edits = calibrationEdits(profile, used, result, new Date())
    // The wizard then opens on these runs, but runs that the user has gathered there are not displaced.
    if (!profile.wheel_runs.length) edits.push({ path: ['wheel_runs'], value: used })
    await writeProfile(out, editProfile(moved, edits))
    warn(
      `Saved ${out}.${result.missing.length ? ' What was not determined keeps its earlier or default value.' : ''}`,
    )
  }
  for (const advice of result.missing) warn(advice.message)
  if (options.json && result.verdict.level === 'poor' && !result.missing.length) warn(result.verdict.message)
  printResult(options.json, calibrationJson(result, recordings), () =>
    calibrationLines(result, geometryOf(profile), recordings),
  )
}

function withFlags(run: StoredRun, options: CalibrateOptions): StoredRun {
  const { columns, counts, wheels, reference, estimateMount } = options
  if (run.kind === 'file') {
    const mount = estimateMount && { estimate_mount: true }
    return { ...run, columns: columns ?? run.columns, counts: counts ?? run.counts, ...mount }
  }
  if (run.kind !== 'recording') return run
  return { ...run, wheels: wheels ?? run.wheels, reference: reference ?? run.reference }
}

function checkEvidence(runs: StoredRun[], options: CalibrateOptions): void {
  if (!runs.length) {
    throw new UserError(
      'There are no runs to calibrate from. Name run tables, recordings, or a --profile that has wheel_runs.',
    )
  }
  if ((options.reference ?? options.wheels) !== undefined && !runs.some(({ kind }) => kind === 'recording'))
    throw new UserError('--reference and --wheels name topics, but no input is a recording. Leave them out.')
}

/** A default would give radii that look right and are not. */
function checkCountsPerTurn(given: ProfileDocument | null, options: CalibrateOptions): void {
  if (options.ticksPerRev === undefined && !(given && states(given, ['encoders', 'ticks_per_rev']))) {
    throw new UserError(
      'The counts per turn are not known. Give --ticks-per-rev, or a --profile that has encoders.ticks_per_rev.',
    )
  }
}

function checkResult(result: WheelCalibration, encoders: Encoders): void {
  const { faults, missing, verdict } = result
  if (faults.length) {
    const fixed = faults.reduce((settings, fault) => ({ ...settings, ...fault.fix }), encoders)
    throw new UserError(
      `${faults.map((fault) => fault.message).join(' ')} Run again with ${flagsFor(encoders, fixed)}.`,
    )
  }
  if (!result.leftRadius && !result.rightRadius && !result.baseline && !result.mount?.yaw) {
    const advice = missing.map(({ message }) => message).join(' ') || verdict.message
    throw new UserError(`These runs determine neither the radii nor the baseline. ${advice}`)
  }
}
