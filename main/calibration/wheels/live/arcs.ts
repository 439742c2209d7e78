import { distanceToSegment } from '../../../math/plane'
import type { CountSteps } from '../types'

type Point = [left: number, right: number]

/** Keeps a run short enough to read in a profile. */
const MOST_ARCS = 120

/**
 * Reduces a drive's running counts to a few arcs with the same totals. An arc is a straight line in the
 * plane of left and right counts, so this is Douglas–Peucker there, splitting the worst piece first.
 */
export function toArcs(totals: Point[], tolerance: number): CountSteps {
  const piece = (from: number, to: number): { from: number; to: number; at: number; off: number } => {
    const worst = { from, to, at: from, off: 0 }
    for (let at = from + 1; at < to; at++) {
      const off = distanceToSegment(...totals[at], totals[from], totals[to])
      if (off > worst.off) Object.assign(worst, { at, off })
    }
    return worst
  }
  const pieces = [piece(0, totals.length - 1)]
  while (pieces.length < MOST_ARCS) {
    const worst = pieces.reduce((a, b) => (b.off > a.off ? b : a))
    if (worst.off <= tolerance) break
    pieces.splice(pieces.indexOf(worst), 1, piece(worst.from, worst.at), piece(worst.at, worst.to))
  }
  // Counts made from joint angles are not whole. Rounding the totals keeps the errors from adding up.
  const hundredths = (index: number, side: number): number => Math.round(totals[index][side] * 100)
  return pieces.map(
    ({ from, to }) => [0, 1].map((side) => (hundredths(to, side) - hundredths(from, side)) / 100) as Point,
  )
}
