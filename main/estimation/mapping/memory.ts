import { between, compose, inverse, type Pose2 } from '../../math/se2'
import { boundsAround, knownBounds, makeRoom } from './extent'
import { forgetEvidence } from './log-odds'
import { OCCUPIED, setCell, toDense, touchTile, UNKNOWN } from './tiled-map'
import type { DenseMap, TiledMap } from './types'

/** Takes a point in one grid's cells to another's. */
function cellTransform(pose: Pose2, from: number, to: number): (x: number, y: number) => [number, number] {
  const cos = (Math.cos(pose.yaw) * from) / to
  const sin = (Math.sin(pose.yaw) * from) / to
  return (x, y) => [pose.x / to + cos * x - sin * y, pose.y / to + sin * x + cos * y]
}

/**
 * Writes the known cells of a grid, whose origin is in the map frame, over the map.
 * False, with nothing changed, where the map would grow too large.
 */
export function mergeCostmap(map: TiledMap, costmap: DenseMap): boolean {
  const known = knownBounds(costmap)
  if (!known) return true
  const { width, height, cells, resolution } = costmap
  const gridFromCostmap = between(map.origin, costmap.origin)
  const toMap = cellTransform(gridFromCostmap, resolution, map.resolution)
  const toCostmap = cellTransform(inverse(gridFromCostmap), map.resolution, resolution)
  const { left, bottom, right, top } = known
  const corners = [toMap(right, bottom), toMap(right, top), toMap(left, top)].flat()
  const area = boundsAround(corners, ...toMap(left, bottom))
  const { bounds } = map
  if (!makeRoom(map, area)) return false
  // The corners of a turned costmap are mostly unknown, so the cells that are set decide the bounds.
  map.bounds = bounds

  // Each map cell looks up its value, so that a rotation leaves no holes.
  for (let y = area.bottom; y < area.top; y++)
    for (let x = area.left; x < area.right; x++) {
      const at = toCostmap(x + 0.5, y + 0.5)
      if (!(at[0] >= 0 && at[0] < width && at[1] >= 0 && at[1] < height)) continue
      const value = cells[(at[1] | 0) * width + (at[0] | 0)]
      if (value >= 0) setCell(map, x, y, Math.min(value, OCCUPIED))
    }
  // That can step over an obstacle of a single cell, so obstacles are also carried forward.
  for (let index = cells.indexOf(OCCUPIED); index >= 0; index = cells.indexOf(OCCUPIED, index + 1)) {
    const [x, y] = toMap((index % width) + 0.5, Math.floor(index / width) + 0.5)
    setCell(map, Math.floor(x), Math.floor(y), OCCUPIED)
  }
  return true
}

/** Empties the map, and gives what it held. Its tiles stay, so that whoever holds copies hears of it. */
export function takeOut(map: TiledMap, newFromOld: Pose2): DenseMap {
  const held = toDense(map)
  for (const { column, row } of map.tiles.values()) touchTile(map, column, row).cells.fill(UNKNOWN)
  forgetEvidence(map)
  map.bounds = { left: 0, bottom: 0, right: 0, top: 0 }
  return { ...held, origin: compose(newFromOld, held.origin) }
}
