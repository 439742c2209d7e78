import { between, type Pose2 } from '../../math/se2'
import { boundsAround, makeRoom } from './extent'
import { type Rays, raysOnGrid, walkOf } from './rays'
import { FREE, OCCUPIED, tileKey, touchTile } from './tiled-map'
import { type Tile, TILE_SIZE, type TiledMap } from './types'

// Log-odds in steps of 0.05. A miss is weak, because beams that graze a wall pass through its cells.
const HIT = 17
const MISS = -3
const LEAST = -40
const MOST = 127

interface Evidence {
  tile: Tile
  odds: Int8Array
  /** The scan that last spoke about each cell. */
  seenBy: Int32Array
}

const evidence = new WeakMap<Tile, Evidence>()
let scans = 0

function evidenceAt(map: TiledMap, column: number, row: number): Evidence {
  const tile = map.tiles.get(tileKey(column, row)) ?? touchTile(map, column, row)
  let found = evidence.get(tile)
  if (!found) {
    // A cell that is known already counts as seen once.
    const odds = tile.cells.map((cell) => (cell < 0 ? 0 : cell === OCCUPIED ? HIT : MISS))
    evidence.set(tile, (found = { tile, odds, seenBy: new Int32Array(odds.length) }))
  }
  return found
}

/** For a map whose cells were rewritten: the next scan starts from them. */
export function forgetEvidence(map: TiledMap): void {
  for (const tile of map.tiles.values()) evidence.delete(tile)
}

/** Adds `change` to `steps` cells along a line. */
function observe(
  map: TiledMap,
  x: number,
  y: number,
  { steps, dx, dy }: ReturnType<typeof walkOf>,
  change: number,
): void {
  const size = TILE_SIZE
  const scan = scans
  let step = 0
  while (step < steps) {
    const column = Math.floor(Math.floor(x + step * dx) / size) | 0
    const row = Math.floor(Math.floor(y + step * dy) / size) | 0
    const { tile, odds, seenBy } = evidenceAt(map, column, row)
    for (; step < steps; step++) {
      const cellX = (Math.floor(x + step * dx) - column * size) | 0
      const cellY = (Math.floor(y + step * dy) - row * size) | 0
      if (cellX < 0 || cellX >= size || cellY < 0 || cellY >= size) break
      const index = cellY * size + cellX
      // Most cells on a ray are long known to be free, and a miss has nothing to add.
      if ((change < 0 && odds[index] === LEAST) || seenBy[index] === scan) continue
      seenBy[index] = scan
      odds[index] = Math.max(LEAST, Math.min(MOST, odds[index] + change))
      if (tile.cells[index] >= 0 && odds[index] > 0 === tile.cells[index] > 0) continue
      tile.cells[index] = odds[index] > 0 ? OCCUPIED : FREE
      tile.version = ++map.version
    }
  }
}

const ONE_CELL = { steps: 1, dx: 0, dy: 0 }

/** Adds one scan at one pose. False, with nothing changed, where the map would grow too large. */
export function addScan(map: TiledMap, rays: Rays, mapFromBase: Pose2): boolean {
  if (rays.hits.length === 0) return true
  const onGrid = raysOnGrid(rays, between(map.origin, mapFromBase), map.resolution)
  const { from, ends, hits } = onGrid
  if (!makeRoom(map, boundsAround(ends, from.x, from.y))) return false
  scans = (scans % 2 ** 30) + 1
  // A scan speaks once about a cell, so its hits go first.
  for (let ray = 0; ray < hits.length; ray++)
    if (hits[ray]) observe(map, ends[2 * ray], ends[2 * ray + 1], ONE_CELL, HIT)
  for (let ray = 0; ray < hits.length; ray++) observe(map, from.x, from.y, walkOf(onGrid, ray), MISS)
  return true
}
