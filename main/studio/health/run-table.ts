import { basename } from 'node:path'
import type { Finding, HealthResult } from '../../calibration/health/types'
import type { EncoderFault } from '../../calibration/wheels/types'
import type { Profile } from '../../profile/schema'
import { hasOwnRadii } from '../../profile/wheels'
import type { Progress } from '../jobs/tasks'
import { calibrateLoaded } from '../wheels/calibrate-profile'
import { loadRun } from '../wheels/load'

function findingOf({ code, message, fix }: EncoderFault): Finding {
  const settings = Object.entries(fix).map(
    ([key, value]) => `encoders.${key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)} to ${value}`,
  )
  return {
    code: code === 'ticks-per-rev' ? 'wheel-scale' : 'wheel-reversed',
    severity: 'error',
    subject: 'encoders',
    message,
    fix: `Set ${settings.join(' and ')} in the profile.`,
    concerns: ['wheels'],
  }
}

/** The faults that calibrating from this one table shows. Its columns are the profile's, if that lists the file. */
export async function checkRunTable(
  path: string,
  profile: Profile,
  onProgress: Progress,
): Promise<Pick<HealthResult, 'findings' | 'unchecked'>> {
  const tables = profile.wheel_runs.filter((run) => run.kind === 'file')
  const stored = tables.find((run) => basename(run.path) === basename(path))
  const unchecked: string[] = []
  const run = await loadRun({ ...stored, kind: 'file', path }, profile, '.', (note) => unchecked.push(note))
  const { faults, excluded, verdict } = calibrateLoaded([run], profile, hasOwnRadii(profile), onProgress)
  if (!hasOwnRadii(profile)) unchecked.push('The counts per turn: the profile gives no wheel radius.')
  if (verdict.level === 'poor' && faults.length === 0)
    unchecked.push(`The wheels’ signs and scale, as this run alone gives no calibration. ${verdict.message}`)
  if (excluded.length)
    unchecked.push(
      `Slip: wheels and reference disagree in ${excluded.length} ${excluded.length > 1 ? 'spans' : 'span'}, and a table cannot tell which is right. Calibration leaves such spans out.`,
    )
  return { findings: faults.map(findingOf), unchecked }
}
