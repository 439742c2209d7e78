import { UserError } from '../../errors'
import { distanceToSegment, type Point } from '../../math/plane'
import {
  getCell,
  indexInTile,
  isEmpty,
  TILE_SHIFT,
  tileKey,
  touchTile,
  UNKNOWN,
} from '../../estimation/mapping/tiled-map'
import { type CellBounds, TILE_SIZE, type TiledMap } from '../../estimation/mapping/types'
import { between, type Pose2, wrapAngle } from '../../math/se2'

// Each repair gives a new map, which shares its unchanged tiles with the old one. That makes undo cheap.

/** A point of the map frame, in cells. */
function toGrid({ origin, resolution }: Pick<TiledMap, 'origin' | 'resolution'>, [x, y]: Point): Point {
  const inGrid = between(origin, { x, y, yaw: 0 })
  return [inGrid.x / resolution, inGrid.y / resolution]
}

/** The cells whose centres lie in the box around the points, widened by `margin`. */
export function boundsAround(points: Point[], margin = 0): CellBounds {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)]
  return {
    left: Math.round(Math.min(...xs) - margin),
    bottom: Math.round(Math.min(...ys) - margin),
    right: Math.round(Math.max(...xs) + margin),
    top: Math.round(Math.max(...ys) + margin),
  }
}

function overlap(a: CellBounds, b: CellBounds): CellBounds {
  return {
    left: Math.max(a.left, b.left),
    bottom: Math.max(a.bottom, b.bottom),
    right: Math.min(a.right, b.right),
    top: Math.min(a.top, b.top),
  }
}

/** A new map and the way to write to it. */
function fork(old: TiledMap): [TiledMap, (x: number, y: number, value: number) => void] {
  const map = { ...old, tiles: new Map(old.tiles) }
  function write(x: number, y: number, value: number): void {
    if (getCell(map, x, y) === value) return
    const [column, row] = [x >> TILE_SHIFT, y >> TILE_SHIFT]
    const key = tileKey(column, row)
    const shared = old.tiles.get(key)
    if (shared && shared === map.tiles.get(key))
      map.tiles.set(key, { ...shared, cells: shared.cells.slice() })
    touchTile(map, column, row).cells[indexInTile(x, y)] = value
  }
  return [map, write]
}

/** A round brush along the points, within the map's edges. Gives the old map where nothing changes. */
export function paint(old: TiledMap, points: Point[], radius: number, value: number): TiledMap {
  const [map, write] = fork(old)
  // The finest brush still marks the cell under it, and leaves no gap in a line.
  const reach = Math.max(radius / old.resolution, Math.SQRT1_2)
  const path = points.map((point) => toGrid(old, point))
  path.forEach((to, index) => {
    const from = path[Math.max(0, index - 1)]
    const { left, bottom, right, top } = overlap(old.bounds, boundsAround([from, to], reach + 1))
    for (let y = bottom; y < top; y++)
      for (let x = left; x < right; x++)
        if (distanceToSegment(x + 0.5, y + 0.5, from, to) <= reach) write(x, y, value)
  })
  return map.version === old.version ? old : map
}

/** To a rectangle along the map frame's axes. On a turned grid, the corners beyond it become unknown. */
export function crop(old: TiledMap, [x0, y0]: Point, [x1, y1]: Point): TiledMap {
  const corners = [x0, x1].flatMap((x) => [y0, y1].map((y) => toGrid(old, [x, y])))
  const bounds = overlap(old.bounds, boundsAround(corners))
  const [map, write] = fork(old)
  const { origin, resolution } = old
  const [cos, sin] = [Math.cos(origin.yaw) * resolution, Math.sin(origin.yaw) * resolution]
  function isKept(x: number, y: number): boolean {
    if (x < bounds.left || x >= bounds.right || y < bounds.bottom || y >= bounds.top) return false
    const mapX = origin.x + cos * (x + 0.5) - sin * (y + 0.5)
    const mapY = origin.y + sin * (x + 0.5) + cos * (y + 0.5)
    return (mapX - x0) * (mapX - x1) <= 0 && (mapY - y0) * (mapY - y1) <= 0
  }
  for (const [key, { column, row }] of old.tiles) {
    const [left, bottom] = [column * TILE_SIZE, row * TILE_SIZE]
    const [right, top] = [left + TILE_SIZE, bottom + TILE_SIZE]
    if (isEmpty(overlap(bounds, { left, bottom, right, top }))) map.tiles.delete(key)
    else if (![left, right - 1].every((x) => isKept(x, bottom) && isKept(x, top - 1)))
      for (let y = bottom; y < top; y++)
        for (let x = left; x < right; x++) if (!isKept(x, y)) write(x, y, UNKNOWN)
  }
  if (map.tiles.size === 0 || isEmpty(bounds))
    throw new UserError('That rectangle holds nothing of the map. Drag it over the part to keep.')
  return { ...map, bounds }
}

/** The pose becomes (0, 0, 0). No cell changes. */
export function setOrigin(old: TiledMap, mapFromNew: Pose2): TiledMap {
  const { x, y, yaw } = between(mapFromNew, old.origin)
  return { ...old, origin: { x, y, yaw: wrapAngle(yaw) } }
}

/** `next`, with versions that tell a page holding `shown` which tiles to fetch. */
export function following(shown: TiledMap, next: TiledMap): TiledMap {
  const map = { ...next, tiles: new Map(next.tiles), version: Math.max(shown.version, next.version) }
  for (const [key, { column, row }] of new Map([...shown.tiles, ...next.tiles])) {
    const tile = next.tiles.get(key)
    const same = shown.tiles.get(key)
    if (tile && same?.cells === tile.cells) map.tiles.set(key, same)
    else if (tile) map.tiles.set(key, { ...tile, version: ++map.version })
    else touchTile(map, column, row)
  }
  return map
}
