import { fromFrame } from './camera'
import type { Point, TileLayer } from './types'

const ELLIPSE_POINTS = 48

export const flatten = (points: Point[]): number[] => points.flatMap(({ x, y }) => [x, y])

export function ellipseAround(centre: Point, major: number, minor = major, angle = 0): number[] {
  const pose = { x: centre.x, y: centre.y, yaw: angle }
  const turns = Array.from({ length: ELLIPSE_POINTS }, (_, k) => (2 * Math.PI * k) / ELLIPSE_POINTS)
  return flatten(turns.map((turn) => fromFrame(pose, major * Math.cos(turn), minor * Math.sin(turn))))
}

/** In order around the grid. */
export function cornersOf(grid: Pick<TileLayer, 'origin' | 'resolution' | 'bounds'>): Point[] {
  const { left, right, bottom, top } = grid.bounds
  const corner = (x: number, y: number): Point =>
    fromFrame(grid.origin, x * grid.resolution, y * grid.resolution)
  return [corner(left, bottom), corner(right, bottom), corner(right, top), corner(left, top)]
}
