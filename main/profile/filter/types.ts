import type { FilterConfig, ResolvedFilter } from '../../estimation/fusion/config'
import type { Profile } from '../schema'

export type FilterFormat = 'robot-localization' | 'eidos'
export type Frames = Profile['frames']

export interface ImportedFilter {
  format: FilterFormat
  filter: FilterConfig & ResolvedFilter
  frames: Partial<Frames>
  /** Parameters of the file that the filter here takes no account of. */
  notModelled: string[]
  notes: string[]
}

export type Scalar = number | boolean | string

export interface Change {
  key: string
  before: Scalar | null
  after: Scalar | null
}

export interface FilterExport {
  text: string
  changes: Change[]
  notes: string[]
}
