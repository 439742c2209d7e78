import { encode } from 'fast-png'
import { knownBounds } from '../../estimation/mapping/extent'
import { type CellCounts, countCells } from '../../estimation/mapping/tiled-map'
import type { CellBounds, DenseMap } from '../../estimation/mapping/types'

export interface MapPicture {
  file: string
  /** Base 64. */
  png: string
  /** Of the picture, in metres. */
  width: number
  height: number
  resolution: number
  cells: CellCounts
  /** How many cells make the side of a pixel. */
  step: number
}

/** About 220 dots to the inch across a page. */
const LONGEST_SIDE = 1600
const MARGIN_CELLS = 4
const GREYS = { unknown: 226, free: 255, occupied: 23 }

/** The whole map where nothing is known. */
function pictureBounds(map: DenseMap): CellBounds {
  const { width, height } = map
  const { left, bottom, right, top } = knownBounds(map) ?? { left: 0, bottom: 0, right: width, top: height }
  return {
    left: Math.max(0, left - MARGIN_CELLS),
    bottom: Math.max(0, bottom - MARGIN_CELLS),
    right: Math.min(width, right + MARGIN_CELLS),
    top: Math.min(height, top + MARGIN_CELLS),
  }
}

/** The known part of a map. A pixel shows the most occupied of its cells, so that thin walls stay. */
export function pictureOf(map: DenseMap, file: string): MapPicture {
  const { left, bottom, right, top } = pictureBounds(map)
  const step = Math.ceil(Math.max(right - left, top - bottom) / LONGEST_SIDE)
  const [width, height] = [Math.ceil((right - left) / step), Math.ceil((top - bottom) / step)]
  const most = new Int8Array(width * height).fill(-1)
  for (let y = bottom; y < top; y++) {
    const row = Math.floor((top - 1 - y) / step) * width
    for (let x = left; x < right; x++) {
      const at = row + Math.floor((x - left) / step)
      most[at] = Math.max(most[at], map.cells[y * map.width + x])
    }
  }
  const { unknown, free, occupied } = GREYS
  const data = Uint8Array.from(most, (cell) => (cell < 0 ? unknown : free + ((occupied - free) * cell) / 100))
  const { resolution } = map
  return {
    file,
    png: Buffer.from(encode({ width, height, data, channels: 1 })).toString('base64'),
    width: width * step * resolution,
    height: height * step * resolution,
    resolution,
    cells: countCells(map.cells),
    step,
  }
}
