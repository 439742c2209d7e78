import { LIMITS } from '../../limits'
import { growBounds, isEmpty } from './tiled-map'
import type { CellBounds, DenseMap, TiledMap } from './types'

/** Cells this far from the origin still have tile keys of their own. */
export const FARTHEST_CELL = 4_000_000

/** The cells that hold these x, y pairs. */
export function boundsAround(points: ArrayLike<number>, firstX: number, firstY: number): CellBounds {
  let [left, bottom, right, top] = [firstX, firstY, firstX, firstY]
  for (let i = 0; i < points.length; i += 2) {
    left = Math.min(left, points[i])
    right = Math.max(right, points[i])
    bottom = Math.min(bottom, points[i + 1])
    top = Math.max(top, points[i + 1])
  }
  const { floor } = Math
  return { left: floor(left), bottom: floor(bottom), right: floor(right) + 1, top: floor(top) + 1 }
}

/** Grows the map to hold `added`, unless that would make it absurdly large, as one wild pose can. */
export function makeRoom(map: TiledMap, added: CellBounds): boolean {
  if (isEmpty(added) || !Object.values(added).every((side) => Math.abs(side) < FARTHEST_CELL)) return false
  const before = map.bounds
  growBounds(map, added)
  const [width, height] = [map.bounds.right - map.bounds.left, map.bounds.top - map.bounds.bottom]
  if (width * height <= LIMITS.mapCells && Math.max(width, height) <= LIMITS.mapSide) return true
  map.bounds = before
  return false
}

export function knownBounds({ width, height, cells }: DenseMap): CellBounds | null {
  let [left, bottom, right, top] = [width, height, 0, 0]
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      if (cells[y * width + x] < 0) continue
      left = Math.min(left, x)
      right = Math.max(right, x + 1)
      bottom = Math.min(bottom, y)
      top = y + 1
    }
  return top > 0 ? { left, bottom, right, top } : null
}
