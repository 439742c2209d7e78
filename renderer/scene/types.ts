import type { CellBounds } from '../../main/estimation/mapping/types'
import type { Pose2 } from '../../main/math/se2'
import type { TileSet } from './tile-set'

export interface Point {
  x: number
  y: number
}

/** The name of a CSS custom property without its dashes, so that a layer follows the theme. */
export type Colour = string

export interface TileLayer {
  kind: 'tiles'
  tiles: TileSet
  resolution: number
  origin: Pose2
  bounds: CellBounds
  /** Occupancy is opaque; cost is a tint; the others mark walls that `against` does not have. */
  style: 'occupancy' | 'cost' | 'solid-difference' | 'striped-difference'
  colour: Colour
  /** Lined up with `tiles` cell for cell. */
  against?: TileSet
}

export interface LineLayer {
  kind: 'line'
  /** x, y pairs. */
  points: ArrayLike<number>
  colour: Colour
  /** In pixels, as `dash` is. */
  width?: number
  dash?: number[]
  closed?: boolean
  /** Each two points are a line of their own. */
  segments?: boolean
  /** The opacity of its inside. */
  fill?: number
}

export interface PointLayer {
  kind: 'points'
  points: ArrayLike<number>
  colour: Colour
  size?: number
}

/** It keeps its size on the screen. One with an `id` can be picked. */
export interface Marker extends Point {
  kind: 'marker'
  shape: 'arrow' | 'axes' | 'dot' | 'square' | 'diamond' | 'cross' | 'ring' | 'halo'
  colour: Colour
  yaw?: number
  id?: string
}

export interface Label extends Point {
  kind: 'label'
  text: string
  /** From the point to the middle of the text, in pixels, rightward and downward. */
  offset?: [number, number]
}

export type Shape = LineLayer | PointLayer | Marker | Label
/** In metres. Layers are drawn in order, with all tiles below all shapes. */
export type Layer = TileLayer | Shape

export interface Drag {
  phase: 'start' | 'move' | 'end' | 'cancel'
  from: Point
  to: Point
}
