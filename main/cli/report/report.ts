import { dirname } from 'node:path'
import { UserError } from '../../errors'
import { readProfile } from '../../profile/store'
import { writeReport } from '../../studio/report/write'
import { printResult, warn } from '../output'
import type { ReportOptions } from './command'

export async function report({ profile: profilePath, out, map, check, json }: ReportOptions): Promise<void> {
  if (profilePath === undefined)
    throw new UserError('A report is about one robot. Name its profile with --profile.')
  const { profile } = await readProfile(profilePath)
  const written = await writeReport(
    { profile, profilePath, folder: dirname(profilePath), out, map, check },
    () => {},
  )
  written.notes.forEach((note) => warn(note))
  printResult(json, written, () => [`Wrote ${out}.`])
}
