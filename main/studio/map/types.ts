import type { CellBounds, DenseMap, Tile } from '../../estimation/mapping/types'
import type { Pose2 } from '../../math/se2'

/** The session's growing map; one that was opened or kept for repair; one laid over it; and two rebuilds. */
export type MapSlot = 'live' | 'document' | 'overlay' | 'before' | 'after'

export interface MapSummary {
  name: string
  /** Changes when tiles held from earlier are void, as after a seek or a crop. */
  epoch: number
  version: number
  resolution: number
  origin: Pose2
  bounds: CellBounds
  cells: { occupied: number; free: number; unknown: number }
}

export interface MapsState {
  slots: Partial<Record<MapSlot, MapSummary>>
  /** Of the 'document' slot. */
  path: string | null
  dirty: boolean
  undo: string | null
  redo: string | null
}

/** The answer to `map.tiles({slot, epoch, since})`. Ask again from `version` while there is `more`. */
export interface TileBatch {
  epoch: number
  version: number
  tileSize: number
  tiles: Tile[]
  more: boolean
}

export type TrailName = 'wheels' | 'fused' | 'global' | 'reference'

/** What moves over the live map, all in the map frame. */
export interface SceneView {
  robot: Pose2 | null
  /** 2σ of its position. */
  ellipse: { major: number; minor: number; angle: number } | null
  mapFromOdom: Pose2
  /** x, y pairs. */
  scan: Float32Array
  trails: Record<TrailName, Float32Array>
  costmap: DenseMap | null
  /** Why no map is being built, in words; null while it is. */
  waiting: string | null
}

/** The answer to `map.overlay`: cells that are occupied in both maps, only in the shown one, or only in the second. */
export interface MapDifferences {
  agree: number
  onlyHere: number
  onlyThere: number
}
