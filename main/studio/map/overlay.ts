import {
  createTiledMap,
  getCell,
  indexInTile,
  OCCUPIED_FROM,
  setCell,
  TILE_MASK,
  TILE_SHIFT,
  touchTile,
  UNKNOWN,
} from '../../estimation/mapping/tiled-map'
import { type DenseMap, type Tile, TILE_SIZE, type TiledMap } from '../../estimation/mapping/types'
import { checkSize } from '../../io/formats/map/image'
import { between, type Pose2 } from '../../math/se2'
import type { Point } from '../../math/plane'
import { boundsAround } from './repair'
import type { MapDifferences } from './types'

interface Grid {
  origin: Pose2
  resolution: number
}

/** Takes a point in the cells of one grid to the cells of another. */
function gridToGrid(from: Grid, to: Grid): (x: number, y: number) => Point {
  const toFromFrom = between(to.origin, from.origin)
  const scale = from.resolution / to.resolution
  const [cos, sin] = [scale * Math.cos(toFromFrom.yaw), scale * Math.sin(toFromFrom.yaw)]
  const [x0, y0] = [toFromFrom.x / to.resolution, toFromFrom.y / to.resolution]
  return (x, y) => [x0 + cos * x - sin * y, y0 + sin * x + cos * y]
}

/** The same place in the map frame, on another grid. */
export function resample(source: DenseMap, grid: Grid): TiledMap {
  const { width, height, cells } = source
  const [forward, back] = [gridToGrid(source, grid), gridToGrid(grid, source)]
  const map = createTiledMap(grid.resolution, grid.origin)
  map.bounds = boundsAround([0, width].flatMap((x) => [0, height].map((y) => forward(x, y))))
  const { left, bottom, right, top } = map.bounds
  checkSize(Math.max(1, right - left), Math.max(1, top - bottom), 'At this map’s resolution, the second map')
  const [[u0, v0], [u1, v1]] = [back(0, 0), back(1, 0)]
  const [du, dv] = [u1 - u0, v1 - v0]
  for (let y = bottom; y < top; y++) {
    let [u, v] = back(left + 0.5, y + 0.5)
    let tile: Tile | null = null
    for (let x = left; x < right; x++, u += du, v += dv) {
      if ((x & TILE_MASK) === 0) tile = null
      const cell = u >= 0 && u < width && v >= 0 && v < height ? cells[(v | 0) * width + (u | 0)] : UNKNOWN
      if (cell === UNKNOWN) continue
      tile ??= touchTile(map, x >> TILE_SHIFT, y >> TILE_SHIFT)
      tile.cells[indexInTile(x, y)] = cell
    }
  }
  // Sampling alone would step over the thin walls of a finer map.
  if (source.resolution < 0.99 * grid.resolution)
    cells.forEach((cell, index) => {
      if (cell < OCCUPIED_FROM) return
      const [x, y] = forward((index % width) + 0.5, Math.floor(index / width) + 0.5).map(Math.floor)
      if (cell > getCell(map, x, y)) setCell(map, x, y, cell)
    })
  return map
}

function occupiedIn(map: TiledMap, other: TiledMap): { shared: number; own: number } {
  let [shared, own] = [0, 0]
  for (const { column, row, cells } of map.tiles.values())
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] < OCCUPIED_FROM) continue
      const there = getCell(other, column * TILE_SIZE + (i & TILE_MASK), row * TILE_SIZE + (i >> TILE_SHIFT))
      if (there >= OCCUPIED_FROM) shared++
      else own++
    }
  return { shared, own }
}

/** Of two maps on one grid. */
export function differences(here: TiledMap, there: TiledMap): MapDifferences {
  const { shared, own } = occupiedIn(here, there)
  return { agree: shared, onlyHere: own, onlyThere: occupiedIn(there, here).own }
}

export function isSameGrid(a: Grid, b: Grid): boolean {
  const { x, y, yaw } = between(a.origin, b.origin)
  return a.resolution === b.resolution && x === 0 && y === 0 && yaw === 0
}
