import { UserError } from '../../../errors'
import { LIMITS } from '../../../limits'

/** Rows run downward. The channels are grey, grey and alpha, RGB, or RGB and alpha. */
export interface MapImage {
  width: number
  height: number
  channels: number
  /** The sample that is white, or opaque. */
  full: number
  samples: Uint8Array | Uint16Array
}

export const MOST_CELLS = LIMITS.imageCells

export function checkSize(width: number, height: number, subject: string): void {
  if (width < 1 || height < 1) throw damaged(subject, `it is ${width} × ${height} pixels`)
  if (width * height <= MOST_CELLS && Math.max(width, height) <= LIMITS.imageSide) return
  throw new UserError(
    `${subject} is too large: ${width} × ${height} cells, and the limit is as many as ${Math.sqrt(MOST_CELLS)} × ${Math.sqrt(MOST_CELLS)}, with ${LIMITS.imageSide} on a side. Crop it, or use a coarser resolution.`,
  )
}

export function damaged(path: string, problem: string): UserError {
  return new UserError(`${path} is damaged: ${problem}. Copy or save the image again.`)
}

export function cutShort(path: string, problem: string): UserError {
  return new UserError(`${path} is cut short: ${problem}. Copy or save the image again.`)
}
