import { compose, IDENTITY, type Pose2 } from '../../math/se2'
import { type CellBounds, type DenseMap, type Tile, TILE_SIZE, type TiledMap } from './types'

export const UNKNOWN = -1
export const FREE = 0
export const OCCUPIED = 100
/** Nav2's default threshold. A known cell below it counts as free. */
export const OCCUPIED_FROM = 65

/** A cell's tile is `x >> TILE_SHIFT`, and its place in the tile `x & TILE_MASK`, also below zero. */
export const TILE_SHIFT = Math.log2(TILE_SIZE)
export const TILE_MASK = TILE_SIZE - 1

export interface CellCounts {
  occupied: number
  free: number
  unknown: number
}

export function createTiledMap(resolution: number, origin: Pose2 = IDENTITY): TiledMap {
  const bounds = { left: 0, bottom: 0, right: 0, top: 0 }
  return { resolution, origin: { ...origin }, bounds, tiles: new Map(), version: 0 }
}

/** Unique for rows within ±32,768. */
export function tileKey(column: number, row: number): number {
  return column * 65_536 + row
}

/** The tile, made if need be, and marked as changed. Whoever writes its cells also calls `growBounds`. */
export function touchTile(map: TiledMap, column: number, row: number): Tile {
  const key = tileKey(column, row)
  let tile = map.tiles.get(key)
  if (!tile) {
    tile = { column, row, cells: new Int8Array(TILE_SIZE * TILE_SIZE).fill(UNKNOWN), version: 0 }
    map.tiles.set(key, tile)
  }
  tile.version = ++map.version
  return tile
}

export function isEmpty({ left, bottom, right, top }: CellBounds): boolean {
  return right <= left || top <= bottom
}

export function growBounds(map: TiledMap, added: CellBounds): void {
  if (isEmpty(added)) return
  const old = isEmpty(map.bounds) ? added : map.bounds
  map.bounds = {
    left: Math.min(old.left, added.left),
    bottom: Math.min(old.bottom, added.bottom),
    right: Math.max(old.right, added.right),
    top: Math.max(old.top, added.top),
  }
}

export function indexInTile(x: number, y: number): number {
  return ((y & TILE_MASK) << TILE_SHIFT) | (x & TILE_MASK)
}

export function getCell(map: TiledMap, x: number, y: number): number {
  return map.tiles.get(tileKey(x >> TILE_SHIFT, y >> TILE_SHIFT))?.cells[indexInTile(x, y)] ?? UNKNOWN
}

/** Setting the value that a cell has changes nothing. */
export function setCell(map: TiledMap, x: number, y: number, value: number): void {
  if (getCell(map, x, y) === value) return
  touchTile(map, x >> TILE_SHIFT, y >> TILE_SHIFT).cells[indexInTile(x, y)] = value
  const { left, bottom, right, top } = map.bounds
  if (x < left || x >= right || y < bottom || y >= top)
    growBounds(map, { left: x, bottom: y, right: x + 1, top: y + 1 })
}

/** The cells within `bounds`, which may crop the map or reach beyond it. */
export function toDense(map: TiledMap, bounds: CellBounds = map.bounds): DenseMap {
  const { resolution } = map
  const { left, bottom, right, top } = bounds
  const [width, height] = [right - left, top - bottom]
  const cells = new Int8Array(width * height).fill(UNKNOWN)
  for (const tile of map.tiles.values()) {
    const [tileX, tileY] = [tile.column * TILE_SIZE, tile.row * TILE_SIZE]
    const from = Math.max(left, tileX)
    const length = Math.min(right, tileX + TILE_SIZE) - from
    if (length <= 0) continue
    for (let y = Math.max(bottom, tileY); y < Math.min(top, tileY + TILE_SIZE); y++) {
      const start = indexInTile(from, y)
      cells.set(tile.cells.subarray(start, start + length), (y - bottom) * width + from - left)
    }
  }
  const origin = compose(map.origin, { x: left * resolution, y: bottom * resolution, yaw: 0 })
  return { resolution, width, height, origin, cells }
}

/** Keeps the map's whole extent, but makes no tile for unknown space. */
export function fromDense({ resolution, width, height, origin, cells }: DenseMap): TiledMap {
  const map = createTiledMap(resolution, origin)
  map.bounds = { left: 0, bottom: 0, right: width, top: height }
  for (let bottom = 0; bottom < height; bottom += TILE_SIZE)
    for (let left = 0; left < width; left += TILE_SIZE) {
      const [column, row] = [left / TILE_SIZE, bottom / TILE_SIZE]
      const tile = touchTile(map, column, row)
      const length = Math.min(TILE_SIZE, width - left)
      for (let y = bottom; y < Math.min(height, bottom + TILE_SIZE); y++) {
        const start = y * width + left
        tile.cells.set(cells.subarray(start, start + length), indexInTile(0, y))
      }
      const { occupied, free } = countsOf(tile)
      if (occupied + free === 0) map.tiles.delete(tileKey(column, row))
    }
  return map
}

export function countCells(cells: Int8Array): CellCounts {
  let [occupied, unknown] = [0, 0]
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] < 0) unknown++
    else if (cells[i] >= OCCUPIED_FROM) occupied++
  }
  return { occupied, free: cells.length - occupied - unknown, unknown }
}

const counted = new WeakMap<Tile, CellCounts & { version: number }>()

function countsOf(tile: Tile): CellCounts {
  let counts = counted.get(tile)
  if (counts?.version !== tile.version)
    counted.set(tile, (counts = { ...countCells(tile.cells), version: tile.version }))
  return counts
}

/** Within the map's bounds. Only tiles that changed since the last call are counted again. */
export function cellCounts({ tiles, bounds }: TiledMap): CellCounts {
  let [occupied, free] = [0, 0]
  for (const tile of tiles.values()) {
    const counts = countsOf(tile)
    occupied += counts.occupied
    free += counts.free
  }
  const area = (bounds.right - bounds.left) * (bounds.top - bounds.bottom)
  return { occupied, free, unknown: area - occupied - free }
}
