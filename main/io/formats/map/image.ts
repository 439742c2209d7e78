import { UserError } from '../../../errors'

/** Rows run downward. The channels are grey, grey and alpha, RGB, or RGB and alpha. */
export interface MapImage {
  width: number
  height: number
  channels: number
  /** The sample that is white, or opaque. */
  full: number
  samples: Uint8Array | Uint16Array
}

/** A square kilometre at 6 cm. */
export const MOST_CELLS = 2 ** 28
const LONGEST_SIDE = 2 ** 20

export function checkSize(width: number, height: number, subject: string): void {
  if (width < 1 || height < 1) throw damaged(subject, `it is ${width} × ${height} pixels`)
  if (width * height <= MOST_CELLS && Math.max(width, height) <= LONGEST_SIDE) return
  throw new UserError(
    `${subject} is too large: ${width} × ${height} cells, and the limit is as many as 16384 × 16384. Crop it, or use a coarser resolution.`,
  )
}

export function damaged(path: string, problem: string): UserError {
  return new UserError(`${path} is damaged: ${problem}. Copy or save the image again.`)
}

export function cutShort(path: string, problem: string): UserError {
  return new UserError(`${path} is cut short: ${problem}. Copy or save the image again.`)
}
