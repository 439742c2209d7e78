import { join } from 'node:path'
import { analyseFilter } from '../../calibration/noise/analyse'
import { tuneFilter } from '../../calibration/noise/tune'
import { UserError } from '../../errors'
import { hasContent, isSameFile } from '../../io/files'
import { readYamlText } from '../../io/formats/yaml'
import { exportDriverNoise } from '../../profile/filter/driver-noise'
import { exportFilter } from '../../profile/filter/export'
import type { Profile } from '../../profile/schema'
import { editProfile, moveProfile, readProfile, storedPath } from '../../profile/store'
import { loadFilterData } from '../../studio/filter/load'
import { tuningEdits } from '../../studio/filter/record'
import { profileWithFilter } from '../filter-options'
import { printResult, warn } from '../output'
import type { TuneOptions } from './command'
import { type OutputFile, writeTogether } from './files'
import { tuningJson, tuningLines } from './report'

const PROFILE = 'profile.yaml'

/** An earlier result may be replaced, but not a profile that holds other work. */
async function checkTarget(target: string, { profile }: TuneOptions): Promise<void> {
  if (!(await hasContent(target))) return
  const { calibrations, wheel_runs } = (await readProfile(target)).profile
  const isResult =
    calibrations.length > 0 &&
    (profile !== undefined || (!wheel_runs.length && calibrations.every(({ kind }) => kind === 'noise')))
  if (isResult && calibrations.at(-1)?.kind === 'noise') return
  if (profile !== undefined && (await isSameFile(profile, target))) return
  throw new UserError(
    `${target} holds other work. Name it with --profile to update it, or give --out another folder.`,
  )
}

async function exportsOf(
  profile: Profile,
  config?: string,
): Promise<{ files: OutputFile[]; notes: string[] }> {
  const existing = config === undefined ? undefined : { text: await readYamlText(config), fileName: config }
  if (profile.filter.model === 'holonomic') {
    const { text, notes } = exportFilter(profile, 'eidos', existing)
    return { files: [{ name: 'eidos_transform.yaml', text }], notes }
  }
  const { text, notes } = exportFilter(profile, 'robot-localization', existing)
  const drivers = exportDriverNoise(profile)
  return { files: [{ name: 'ekf.yaml', text }, ...drivers.files], notes: [...notes, ...drivers.notes] }
}

export async function tune(path: string, options: TuneOptions): Promise<void> {
  const { out, config } = options
  const target = join(out, PROFILE)
  const document = await profileWithFilter(options)
  const { profile } = document
  await checkTarget(target, options)
  const reference = options.reference ?? profile.topics.reference
  const data = await loadFilterData(profile, path, reference)
  if (!data.prepared.sources.some(({ measurements }) => measurements.length)) {
    const causes = [...data.warnings, ...data.prepared.warnings].join(' ') || 'Record its odometry and IMU.'
    throw new UserError(`${path} gives the filter nothing to fuse. ${causes}`)
  }

  const tuning = tuneFilter(data, (share) => {
    if (process.stderr.isTTY)
      process.stderr.write(share < 1 ? `Tuning ${Math.round(100 * share)}%\r` : '\x1b[K')
  })
  const { sources, warnings } = analyseFilter(data, tuning.filter)
  const edits = tuningEdits(profile, { path: storedPath(path, target), reference }, tuning, new Date())
  const tuned = editProfile(moveProfile(document, options.profile ?? null, target), edits)
  const exported = await exportsOf(tuned.profile, config)
  const files = [{ name: PROFILE, text: tuned.text }, ...exported.files]
  const paths = files.map(({ name }) => join(out, name))
  for (const file of paths)
    if (config !== undefined && (await isSameFile(config, file)))
      throw new UserError(`Writing ${file} would replace the --config file. Give --out another folder.`)
  await writeTogether(out, files)

  for (const note of [...warnings, ...exported.notes]) warn(note)
  printResult(options.json, { ...tuningJson(tuning, sources), files: paths, notes: exported.notes }, () => [
    ...tuningLines(tuning, sources),
    `Wrote ${paths.join(', ')}.`,
  ])
}
