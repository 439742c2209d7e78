import { touchTile, UNKNOWN } from './tiled-map'
import type { Tile, TiledMap } from './types'

/** What brings the copy of a map in another thread up to date. */
export interface MapPatch extends Pick<TiledMap, 'origin' | 'bounds'> {
  tiles: Tile[]
  /** The map was drawn afresh: what is not in `tiles` is unknown. */
  whole: boolean
}

/** With `since` null, the whole map. */
export function patchOf({ origin, bounds, tiles }: TiledMap, since: number | null): MapPatch {
  const changed = [...tiles.values()].filter(({ version }) => version > (since ?? 0))
  return { origin, bounds, tiles: changed, whole: since === null }
}

export function applyPatch(map: TiledMap, { origin, bounds, tiles, whole }: MapPatch): void {
  // Blanked rather than removed, so that whoever holds copies of them hears of it.
  if (whole) for (const { column, row } of map.tiles.values()) touchTile(map, column, row).cells.fill(UNKNOWN)
  for (const { column, row, cells } of tiles) touchTile(map, column, row).cells.set(cells)
  Object.assign(map, { origin, bounds })
}
