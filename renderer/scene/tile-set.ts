import type { DenseMap } from '../../main/estimation/mapping/types'

/** Cells along the side of one texture. Every GPU takes this size, and a large map needs few of them. */
export const PAGE_SIZE = 1024
export const UNKNOWN = -1

export interface Page {
  column: number
  row: number
  /** By their place in the page, row by row. A tile that changes is replaced, never written to. */
  tiles: Map<number, Int8Array>
}

/** The page's copy of a map's cells. */
export interface TileSet {
  tileSize: number
  pages: Map<string, Page>
}

export const createTileSet = (tileSize = 128): TileSet => ({ tileSize, pages: new Map() })
export const pageKey = (column: number, row: number): string => `${column},${row}`

function locate({ tileSize }: TileSet, tileColumn: number, tileRow: number): [number, number, number] {
  const across = PAGE_SIZE / tileSize
  const [column, row] = [Math.floor(tileColumn / across), Math.floor(tileRow / across)]
  return [column, row, (tileRow - row * across) * across + tileColumn - column * across]
}

export function putTile(set: TileSet, tileColumn: number, tileRow: number, cells: Int8Array): void {
  const [column, row, place] = locate(set, tileColumn, tileRow)
  const page = set.pages.get(pageKey(column, row)) ?? { column, row, tiles: new Map() }
  set.pages.set(pageKey(column, row), page)
  page.tiles.set(place, cells)
}

export function putDense(set: TileSet, { width, height, cells }: DenseMap): void {
  const size = set.tileSize
  for (let bottom = 0; bottom < height; bottom += size) {
    for (let left = 0; left < width; left += size) {
      const tile = new Int8Array(size * size).fill(UNKNOWN)
      for (let y = 0; y < Math.min(size, height - bottom); y++) {
        const start = (bottom + y) * width + left
        tile.set(cells.subarray(start, start + Math.min(size, width - left)), y * size)
      }
      putTile(set, left / size, bottom / size, tile)
    }
  }
}

export function cellAt(set: TileSet, x: number, y: number): number {
  const size = set.tileSize
  const [tileColumn, tileRow] = [Math.floor(x / size), Math.floor(y / size)]
  const [column, row, place] = locate(set, tileColumn, tileRow)
  const tile = set.pages.get(pageKey(column, row))?.tiles.get(place)
  return tile?.[(y - tileRow * size) * size + x - tileColumn * size] ?? UNKNOWN
}
