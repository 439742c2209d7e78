import type { PathError, RunResult } from '../../../main/calibration/wheels/types'
import type { StoredRun } from '../../../main/profile/schema'
import { count, degrees, distance, fileName, millimetres } from '../../lib/format'

export function runName(run: StoredRun): string {
  return 'path' in run ? fileName(run.path) : run.name
}

export function runDetail(run: StoredRun): string {
  switch (run.kind) {
    case 'file':
      return 'Run table'
    case 'example':
      return 'Simulated, with a dense reference'
    case 'line':
      return `${distance(run.distance)} ahead, ${distance(run.sideways)} to the left`
    case 'spin':
      return `${count(run.turns, 'turn')} ${run.direction}, ${degrees(run.left_over)} over`
    case 'square':
      return `${distance(run.side)} ${run.direction}, ended ${distance(run.forward)} ahead, ${distance(run.sideways)} left`
  }
}

export function errorText(
  error: PathError | null,
  unit: RunResult['unit'] = 'm',
  part: keyof PathError = 'rms',
): string {
  if (!error) return '–'
  return unit === 'm' ? millimetres(error[part]) : degrees(error[part], 2)
}
