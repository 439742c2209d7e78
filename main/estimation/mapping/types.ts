import type { Pose2 } from '../../math/se2'

/** Cells are as in an OccupancyGrid: −1 unknown, 0 free, 100 occupied, and costs between. */
export interface DenseMap {
  resolution: number
  width: number
  height: number
  /** mapFromGrid: the outer corner of cell (0, 0). Rows run upward from it. */
  origin: Pose2
  cells: Int8Array
}

/** Cells from `left` and `bottom` up to, but not including, `right` and `top`. They may be negative. */
export interface CellBounds {
  left: number
  bottom: number
  right: number
  top: number
}

export const TILE_SIZE = 128

export interface Tile {
  /** Its first cell is (column · TILE_SIZE, row · TILE_SIZE). */
  column: number
  row: number
  cells: Int8Array
  /** The map's version when it last changed. */
  version: number
}

/** A map that grows in any direction, at a cost that does not depend on its size. An absent tile is unknown. */
export interface TiledMap {
  resolution: number
  origin: Pose2
  bounds: CellBounds
  tiles: Map<number, Tile>
  version: number
}
