import { resolve } from 'node:path'
import type { HealthResult } from '../../calibration/health/types'
import { UserError } from '../../errors'
import type { Profile } from '../../profile/schema'
import { checkFile } from '../health/file'
import type { Progress } from '../jobs/tasks'
import type { ReportData } from './types'

/** Checks each file once, as it is now. What is `known` of anything else is kept. */
export async function gatherFindings(
  files: string[],
  known: HealthResult[],
  profile: Profile,
  onProgress: Progress,
): Promise<Pick<ReportData, 'health' | 'notChecked'>> {
  const paths = [...new Set(files.map((file) => resolve(file)))]
  const health = known.filter(({ input }) => !paths.includes(input))
  const notChecked: string[] = []
  for (const [index, path] of paths.entries()) {
    try {
      health.push(await checkFile({ path, profile }, (done) => onProgress((index + done) / paths.length)))
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      notChecked.push(`A file was not checked. ${error.message}`)
    }
  }
  return { health, notChecked }
}
