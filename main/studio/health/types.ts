import type { HealthResult } from '../../calibration/health/types'

export interface CheckedFile {
  /** Absolute. */
  path: string
  status: 'waiting' | 'checking' | 'done' | 'failed' | 'cancelled'
  /** The last one stays while the file is checked again. */
  result: HealthResult | null
  /** Why it could not be read. */
  failure: string | null
}

export interface HealthState {
  /** Of the connected source; null while there is none. */
  live: HealthResult | null
  /** Of the open profile's own settings. */
  profile: HealthResult
  files: CheckedFile[]
}
