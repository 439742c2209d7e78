import type { HealthResult } from '../../calibration/health/types'
import type { WheelCalibration } from '../../calibration/wheels/types'
import type { Profile } from '../../profile/schema'
import type { MapPicture } from './map-picture'

export type CalibrationRecord = Profile['calibrations'][number]
export type RecordOf<Kind extends CalibrationRecord['kind']> = Extract<CalibrationRecord, { kind: Kind }>

/** A part of the report that may be absent, with the sentence that then stands in its place. */
export type OrWhyNot<Part> = Part | { whyNot: string }

/** All that the page is made of. */
export interface ReportData {
  profile: Profile
  /** Null for a profile that was never saved. */
  profileFile: string | null
  made: string
  /** The inputs that are gone, as the profile names them. */
  missing: string[]
  /** The latest wheel calibration, worked out again from its runs. */
  refit: OrWhyNot<Pick<WheelCalibration, 'runs' | 'excluded'>>
  map: OrWhyNot<MapPicture>
  health: HealthResult[]
  /** For each file that could not be checked, why. */
  notChecked: string[]
}
