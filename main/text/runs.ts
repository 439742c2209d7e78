import type { PathError, RunResult } from '../calibration/wheels/types'
import type { StoredRun } from '../profile/schema'
import { count, degrees, distance, fileName, fixed } from './format'

export function runName(run: StoredRun): string {
  return 'path' in run ? fileName(run.path) : run.name
}

export function offsetText(seconds: number): string {
  const size = fixed(Math.abs(seconds) * 1000, 0)
  return size === '0'
    ? 'the stamps agree to 1 ms'
    : `the reference is stamped ${size} ms ${seconds > 0 ? 'late' : 'early'}`
}

export function runDetail(run: StoredRun, timeOffset?: number | null): string {
  switch (run.kind) {
    case 'file':
      return run.estimate_mount ? 'Run table of a sensor whose mount is sought' : 'Run table'
    case 'recording': {
      const reference = run.reference === 'scan' ? 'the laser' : run.reference
      const detail = reference ? `Against ${reference}` : 'Recording'
      return typeof timeOffset === 'number' ? `${detail}; ${offsetText(timeOffset)}` : detail
    }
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
  return unit === 'm' ? distance(error[part]) : degrees(error[part], 2)
}
