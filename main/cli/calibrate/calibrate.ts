import { dirname, resolve } from 'node:path'
import { calibrateWheels } from '../../calibration/wheels/calibrate'
import type { WheelCalibration, WheelRun } from '../../calibration/wheels/types'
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
import { loadRun } from '../../studio/wheels/load'
import { calibrationEdits } from '../../studio/wheels/record'
import { printResult, warn } from '../output'
import type { CalibrateOptions } from './command'
import { flagEdits, flagsFor } from './flags'
import { findRunTables } from './inputs'
import { calibrationJson, calibrationLines } from './report'

export async function calibrate(inputs: string[], options: CalibrateOptions): Promise<void> {
  const { out } = options
  // Read first, so that a file which is no profile, or a newer one, is refused before any work.
  const target = out !== undefined && (await hasContent(out)) ? await readProfile(out) : null
  const source = options.profile ?? (target ? out : undefined)
  const given = options.profile === undefined ? target : await readProfile(options.profile)
  const document = editProfile(given ?? newProfile(), flagEdits(options))
  const { profile } = document

  const files = await findRunTables(inputs)
  const folder = files.length || source === undefined ? '.' : dirname(source)
  const chosen: StoredRun[] = files.length
    ? files.map((path) => ({ kind: 'file', path }))
    : profile.wheel_runs
  const stored = chosen.map((run) =>
    run.kind === 'file'
      ? { ...run, columns: options.columns ?? run.columns, counts: options.counts ?? run.counts }
      : run,
  )
  checkEvidence(stored, given, options)

  const runs: WheelRun[] = []
  for (const run of stored) {
    const loaded = await loadRun(run, profile, folder, warn)
    runs.push(run.kind === 'file' ? { ...loaded, name: run.path } : loaded)
  }
  const encoders = encodersOf(profile)
  const nominalKnown = options.radius !== undefined || hasOwnRadii(profile)
  const result = calibrateWheels({ runs, encoders, nominal: geometryOf(profile), nominalKnown })
  checkResult(result, encoders)

  if (out !== undefined) {
    const used = stored.map((run) =>
      run.kind === 'file' ? { ...run, path: storedPath(resolve(folder, run.path), out) } : run,
    )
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
  printResult(options.json, calibrationJson(result), () => calibrationLines(result, geometryOf(profile)))
}

function checkEvidence(runs: StoredRun[], given: ProfileDocument | null, options: CalibrateOptions): void {
  if (!runs.length) {
    throw new UserError(
      'There are no runs to calibrate from. Name run tables, or a --profile that has wheel_runs.',
    )
  }
  // A default would give radii that look right and are not.
  const counted = runs.some((run) => run.kind === 'file' || 'counts' in run)
  if (
    counted &&
    options.ticksPerRev === undefined &&
    !(given && states(given, ['encoders', 'ticks_per_rev']))
  ) {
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
  if (!result.leftRadius && !result.rightRadius && !result.baseline) {
    const advice = missing.map(({ message }) => message).join(' ') || verdict.message
    throw new UserError(`These runs determine neither the radii nor the baseline. ${advice}`)
  }
}
