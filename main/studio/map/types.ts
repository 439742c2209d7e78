import type { CellBounds, DenseMap, Tile } from '../../estimation/mapping/types'
import type { Pose2 } from '../../math/se2'

/** The session's growing map; one that was opened or kept for repair; one laid over it; the rebuilds; and the live map as it was before the settings changed. */
export type MapSlot = 'live' | 'document' | 'overlay' | 'before' | 'after' | 'reference' | 'earlier'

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

export type GraphSlot = 'live' | 'document'

/** The answer to `map.graph`. Each key is linked to the one before it. */
export interface GraphView {
  /** x, y pairs. */
  keys: Float64Array
  closures: {
    id: number
    /** `seconds` count from the first key. */
    from: { x: number; y: number; seconds: number }
    to: { x: number; y: number; seconds: number }
    /** The user strikes one out; the optimiser rejects one that the others contradict. */
    state: 'kept' | 'struck' | 'rejected'
  }[]
}

/** Of live SLAM. */
export interface SlamStatus {
  scans: number
  /** Left out because SLAM could not keep up. */
  shed: number
  unmatched: number
  redrawing: boolean
  /** The source holds the poses of an earlier live run, which is followed. */
  recorded: boolean
  /** Why it has stopped, in words. */
  failure: string | null
}

export interface MapsState {
  /** For each map that has a graph, a number that changes when the graph does. */
  graphs: Partial<Record<GraphSlot, number>>
  slam: SlamStatus | null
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
