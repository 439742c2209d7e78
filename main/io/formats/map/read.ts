import { open, stat } from 'node:fs/promises'
import { UserError } from '../../../errors'
import { inMegabytes, LIMITS } from '../../../limits'
import type { DenseMap } from '../../../estimation/mapping/types'
import { fileError } from '../../files'
import { cutShort, type MapImage } from './image'
import { decodePgm, isPgm, readPgmHeader } from './pgm'
import { decodePng, isPng, readPngHeader } from './png'
import { type MapSettings, readMapSettings } from './settings'

export interface MapFile {
  map: DenseMap
  settings: MapSettings
  /** Pixels of the grey that stands for unknown space, which this file's thresholds turn into free space. */
  unknownReadAsFree: number
}

export const UNKNOWN_GREY = 205
const HEAD_BYTES = 2 ** 16

/** Reads a map_server map by Nav2's rules. */
export async function readMap(yamlPath: string): Promise<MapFile> {
  const settings = await readMapSettings(yamlPath)
  const image = await readImage(settings.imagePath).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw fileError(error, 'read', settings.imagePath)
    throw new UserError(
      `The image of ${yamlPath} is missing: there is no ${settings.imagePath}. Put it there, or correct the line “image”. In a browser, drop both files at once.`,
    )
  })
  const { cells, unknownReadAsFree } = cellsOf(image, settings)
  const { resolution, origin } = settings
  return {
    map: { resolution, width: image.width, height: image.height, origin, cells },
    settings,
    unknownReadAsFree,
  }
}

export function unknownAsFreeWarning(
  yamlPath: string,
  { settings, unknownReadAsFree }: MapFile,
): string | null {
  if (unknownReadAsFree === 0) return null
  return `${yamlPath}: ${unknownReadAsFree} pixels have the grey of unknown space, but with free_thresh ${settings.freeThreshold} Nav2 reads them as free. If they are unknown, set free_thresh to 0.196.`
}

async function readImage(path: string): Promise<MapImage> {
  const info = await stat(path)
  if (!info.isFile()) throw new UserError(`Cannot read ${path}: it is a folder or a device. Name an image.`)
  if (info.size < 8) throw cutShort(path, `it has ${info.size} bytes`)
  const file = await open(path)
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0)
    const head = buffer.subarray(0, bytesRead)
    if (isPng(head)) readPngHeader(head, path)
    else if (isPgm(head)) readPgmHeader(head, info.size, path)
    else throw new UserError(`${path} is not a PGM (P2 or P5) or PNG image. Save it as one of these.`)
    if (info.size > LIMITS.imageBytes)
      throw new UserError(
        `${path} is too large: the limit is ${inMegabytes(LIMITS.imageBytes)}. Save it as an 8-bit grey PNG.`,
      )
    return await (isPng(head) ? decodePng : decodePgm)(await file.readFile(), path)
  } finally {
    await file.close()
  }
}

/** As C's `rint`: a half goes to the even side. */
function roundHalfEven(value: number): number {
  const rounded = Math.round(value)
  return rounded - value === 0.5 && rounded % 2 ? rounded - 1 : rounded
}

/** `shade` runs from 0 for black to 1 for white. */
function cellOf(shade: number, { mode, negate, occupiedThreshold, freeThreshold }: MapSettings): number {
  if (mode === 'raw') return Math.round(shade * 255) <= 100 ? Math.round(shade * 255) : -1
  const occupancy = negate ? shade : 1 - shade
  if (occupancy > occupiedThreshold) return 100
  if (occupancy < freeThreshold) return 0
  if (mode === 'trinary') return -1
  return roundHalfEven(((occupancy - freeThreshold) / (occupiedThreshold - freeThreshold)) * 100)
}

function cellsOf(
  { width, height, channels, full, samples }: MapImage,
  settings: MapSettings,
): { cells: Int8Array; unknownReadAsFree: number } {
  const hasAlpha = channels % 2 === 0
  // Nav2 averages opacity in as a fourth colour in trinary mode, and in scale mode takes any clearness as unknown.
  const alphaWeight = hasAlpha && settings.mode === 'trinary' ? 1 : 0
  const clearIsUnknown = hasAlpha && settings.mode === 'scale'
  const white = (3 + alphaWeight) * full
  const cellBySum = Int8Array.from({ length: white + 1 }, (_, sum) => cellOf(sum / white, settings))
  const hasUnknownGrey = settings.mode === 'trinary' && !settings.negate && full >= 255
  const unknownGrey = hasUnknownGrey ? 3 * Math.round((UNKNOWN_GREY / 255) * full) : -1

  const cells = new Int8Array(width * height)
  let unknownReadAsFree = 0
  for (let y = height - 1, at = 0; y >= 0; y--)
    for (let index = y * width, end = index + width; index < end; index++, at += channels) {
      const colour = channels < 3 ? 3 * samples[at] : samples[at] + samples[at + 1] + samples[at + 2]
      const alpha = hasAlpha ? samples[at + channels - 1] : full
      const cell = clearIsUnknown && alpha < full ? -1 : cellBySum[colour + alphaWeight * alpha]
      if (cell === 0 && colour === unknownGrey) unknownReadAsFree++
      cells[index] = cell
    }
  return { cells, unknownReadAsFree }
}
