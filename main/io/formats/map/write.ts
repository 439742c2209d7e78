import { basename } from 'node:path'
import { stringify } from 'yaml'
import { UserError } from '../../../errors'
import type { DenseMap } from '../../../estimation/mapping/types'
import { wrapAngle } from '../../../math/se2'
import { hasContent, writeFilesAtomic } from '../../files'
import { checkSize } from './image'
import { UNKNOWN_GREY } from './read'
import { isImagePath, namesImage } from './settings'

export interface WrittenMap {
  imagePath: string
  /** 'raw' where the map has costs between free and occupied, which a trinary image cannot hold. */
  mode: 'trinary' | 'raw'
}

/** Writes the YAML and a PGM beside it, with any `others`: all or none. Nav2 reads every cell back as it is. */
export async function writeMap(
  path: string,
  map: DenseMap,
  others: { path: string; data: string }[] = [],
): Promise<WrittenMap> {
  if (isImagePath(path))
    throw new UserError(`Cannot write a map to ${path}. Name its .yaml file; the image is put beside it.`)
  if (map.cells.length === 0) throw new UserError(`The map is empty, so ${path} was not written.`)
  checkSize(map.width, map.height, 'The map')
  const mode = map.cells.some((cell) => cell > 0 && cell < 100) ? 'raw' : 'trinary'
  const imagePath = await imagePathFor(path)
  await writeFilesAtomic([
    { path: imagePath, data: pgmOf(map, mode) },
    { path, data: yamlOf(map, basename(imagePath), mode) },
    ...others,
  ])
  return { imagePath, mode }
}

/** The user agreed to replace the YAML, so only an image that belongs to it is replaced. */
async function imagePathFor(path: string): Promise<string> {
  const stem = path.replace(/\.ya?ml$/i, '')
  for (let count = 1; ; count++) {
    const imagePath = count === 1 ? `${stem}.pgm` : `${stem}-${count}.pgm`
    if (!(await hasContent(imagePath)) || (await namesImage(path, imagePath))) return imagePath
  }
}

function pgmOf({ width, height, cells }: DenseMap, mode: WrittenMap['mode']): Uint8Array[] {
  const greys = Uint8Array.from({ length: 256 }, (_, byte) => {
    if (byte > 127) return mode === 'raw' ? 255 : UNKNOWN_GREY
    return mode === 'raw' ? Math.min(byte, 100) : byte === 0 ? 254 : 0
  })
  const pixels = new Uint8Array(cells.length)
  for (let y = height - 1, to = 0; y >= 0; y--)
    for (let x = 0; x < width; x++) pixels[to++] = greys[cells[y * width + x] & 255]
  return [Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]
}

/** With a point and no exponent, which every YAML parser takes as a real number. */
function decimal(value: number): string {
  return value.toFixed(12).replace(/(\.\d+?)0+$/, '$1')
}

function yamlOf({ resolution, origin }: DenseMap, image: string, mode: WrittenMap['mode']): string {
  return `${stringify({ image }, { lineWidth: 0 })}mode: ${mode}
resolution: ${decimal(resolution)}
origin: [${[origin.x, origin.y, wrapAngle(origin.yaw)].map(decimal).join(', ')}]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
`
}
