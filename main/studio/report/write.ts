import { existsSync } from 'node:fs'
import { realpath } from 'node:fs/promises'
import { basename, resolve } from 'node:path'
import { count } from '../../text/format'
import type { HealthResult } from '../../calibration/health/types'
import { UserError } from '../../errors'
import { isSameFile, writeFileAtomic } from '../../io/files'
import { readMap } from '../../io/formats/map/read'
import { mapYamlFor } from '../../io/formats/map/settings'
import { profileHealth } from '../../profile/health/profile'
import type { Profile } from '../../profile/schema'
import type { Progress } from '../jobs/tasks'
import { gatherFindings } from './findings'
import { pictureOf } from './map-picture'
import { latestRecords, pathsOf } from './records'
import { refit } from './refit'
import type { ReportData } from './types'
import { reportPage } from './view/page'

export interface ReportRequest {
  profile: Profile
  /** Null for a profile that was never saved. */
  profilePath: string | null
  /** Where the profile's relative paths start. */
  folder: string
  out: string
  /** In place of the map that the profile remembers. */
  map?: string
  /** More files to check. */
  check?: string[]
  /** Checks that were made already, the profile's among them. */
  health?: HealthResult[]
}

export interface WrittenReport {
  out: string
  findings: number
  /** What the report had to do without. It says so too. */
  notes: string[]
}

async function checkTarget(out: string, inputs: string[]): Promise<void> {
  for (const input of inputs)
    if (await isSameFile(input, out))
      throw new UserError(`${out} is one of the inputs. Write to another name.`)
  // Also shields what an input leads to, such as a map's image or the files in a recording's folder.
  const target = await realpath(out).catch(() => out)
  if (!/\.html?$/i.test(target))
    throw new UserError(`${target} is no name for a report. Choose a name that ends in .html.`)
}

async function readPicture(path: string | null): Promise<ReportData['map']> {
  if (path === null) return { whyNot: 'No map has been saved for this robot.' }
  try {
    return pictureOf((await readMap(await mapYamlFor(path))).map, basename(path))
  } catch (error) {
    if (error instanceof UserError) return { whyNot: `The map is not shown. ${error.message}` }
    throw error
  }
}

export async function writeReport(request: ReportRequest, onProgress: Progress): Promise<WrittenReport> {
  const { profile, profilePath, folder, out, check = [], health = [profileHealth(profile)] } = request
  const located = (path: string): string => resolve(folder, path)
  const mapPath = request.map ?? (profile.files.map === null ? null : located(profile.files.map))
  const named = pathsOf([...profile.wheel_runs, ...profile.calibrations.flatMap(({ inputs }) => inputs)])
  await checkTarget(out, [profilePath ?? [], mapPath ?? [], named.map(located), check].flat())

  const latest = latestRecords(profile)
  const current = Object.values(latest).flatMap((record) => record?.inputs ?? [])
  const missing = [...new Set(named)].filter((path) => !existsSync(located(path)))
  const lost = pathsOf(latest.wheels?.inputs ?? []).filter((path) => missing.includes(path))
  const refitted =
    latest.wheels && lost.length === 0
      ? await refit(latest.wheels, profile, folder, (done) => onProgress(done / 2))
      : { whyNot: `The paths are not drawn, for want of ${count(lost.length, 'input file')}.` }

  // The checks look a table's columns up among the profile's runs.
  const runs = [...current, ...profile.wheel_runs].flatMap((run) =>
    'path' in run && !missing.includes(run.path) ? [{ ...run, path: located(run.path) }] : [],
  )
  const files = [...pathsOf(runs), ...(mapPath === null ? [] : [mapPath]), ...check]
  const checked = await gatherFindings(files, health, { ...profile, wheel_runs: runs }, (done) =>
    onProgress((1 + done) / 2),
  )
  const gone = new Set(pathsOf([...current, ...profile.wheel_runs]).filter((path) => missing.includes(path)))
  if (gone.size > 0)
    checked.notChecked.push(
      `Missing, and so not checked: ${[...gone].map((path) => basename(path)).join(', ')}.`,
    )
  const data: ReportData = {
    profile,
    profileFile: profilePath && basename(profilePath),
    made: new Date().toISOString(),
    missing,
    refit: refitted,
    map: await readPicture(mapPath),
    ...checked,
  }
  await writeFileAtomic(out, reportPage(data))

  const absent = [latest.wheels && data.refit, mapPath !== null && data.map]
  return {
    out,
    findings: data.health.flatMap(({ findings }) => findings).length,
    notes: [...absent.flatMap((part) => (part && 'whyNot' in part ? [part.whyNot] : [])), ...data.notChecked],
  }
}
