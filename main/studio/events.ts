import type { TagSolution } from '../estimation/tags/types'
import type { Profile } from '../profile/schema'
import type { HealthState } from './health/types'
import type { JobName } from './jobs/tasks'
import type { MapsState, SceneView } from './map/types'
import type { SessionView } from './session/view'
import type { DriveView } from './wheels/live/capture'
import type { LaserDriveView } from './wheels/live/laser/drive'

/** The open profile as the window shows it. */
export interface DocumentState {
  name: string
  /** Null until it is first saved. */
  path: string | null
  dirty: boolean
  /** What undo and redo would do, in words; null where there is nothing. */
  undo: string | null
  redo: string | null
  recent: string[]
  profile: Profile
}

export type StudioEvent =
  | { type: 'document'; state: DocumentState }
  /** `progress` runs from 0 to 1, and is null once the job has ended. */
  | { type: 'job'; name: JobName; progress: number | null }
  /** Null while nothing is connected. */
  | { type: 'session'; view: SessionView | null }
  /** From the live window; null when it starts afresh. */
  | { type: 'tags'; solution: TagSolution | null }
  | { type: 'health'; change: Partial<HealthState> }
  | { type: 'drive'; drive: DriveView }
  | { type: 'laserDrive'; drive: LaserDriveView }
  | { type: 'maps'; state: MapsState }
  /** Only while a page watches. Null once nothing is connected. */
  | { type: 'scene'; scene: SceneView | null }
  | { type: 'notice'; level: 'info' | 'warning' | 'error'; message: string }
