import type { Pose2 } from '../../math/se2'
import { align, type Match, type Prior } from './align'
import { correlate, type Field, fieldOf, type SearchWindow } from './correlate'
import { diagonal } from './covariance'
import { indexSurface } from './nearest'
import type { Points } from './points'
import { type Surface, surfaceOf } from './surface'

export type { Match } from './align'
export type { SearchWindow } from './correlate'

export interface MatchOptions {
  /** For a guess that may be more than about 0.2 m or 5° off. True searches 1 m and 45° either way. */
  search?: boolean | SearchWindow
}

/** Something to match against, again and again. */
export interface Target {
  align(scan: Surface, start: Pose2, prior: Prior): Match | null
  field(): Field
}

const DEFAULT_WINDOW: SearchWindow = { distance: 1, angle: Math.PI / 4 }
const LEAST_OVERLAP = 0.2
/** A pose from the search must put this much more of the scan on walls than the guess does. */
const CLEAR_GAIN = 0.06

export function targetOf(surface: Surface): Target {
  const nearest = indexSurface(surface)
  let field: Field | undefined
  return {
    align: (scan, start, prior) => align(surface, nearest, scan, start, prior),
    field: () => (field ??= fieldOf(surface)),
  }
}

/** Says next to nothing: a sigma of 10 m and of π. */
export function vaguePrior(pose: Pose2): Prior {
  return { pose, information: diagonal(0.01, 0.01, 1 / Math.PI ** 2) }
}

/** `best`, unless the window holds a pose that is clearly better. */
export function improve(
  target: Target,
  scan: Surface,
  prior: Prior,
  window: SearchWindow,
  best: Match | null,
): Match | null {
  let bar = best ? best.inlierFraction + CLEAR_GAIN : 0
  if (bar >= 1) return best
  for (const { pose } of correlate(target.field(), scan, prior.pose, window)) {
    const match = target.align(scan, pose, prior)
    if (!match || match.inlierFraction <= bar) continue
    best = match
    bar = match.inlierFraction + CLEAR_GAIN / 2
  }
  return best
}

/** Where `points` were seen from, in the frame of `reference`. Null where the two hardly overlap. */
export function matchScans(
  reference: Points,
  points: Points,
  guess: Pose2,
  { search }: MatchOptions = {},
): Match | null {
  const [target, scan, prior] = [targetOf(surfaceOf(reference)), surfaceOf(points), vaguePrior(guess)]
  const near = target.align(scan, guess, prior)
  const match = search ? improve(target, scan, prior, search === true ? DEFAULT_WINDOW : search, near) : near
  return match && match.inlierFraction >= LEAST_OVERLAP ? match : null
}
