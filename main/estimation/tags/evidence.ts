import { between, inverse, type Pose3 } from '../../math/se3'
import { median } from '../../math/statistics'
import type { Seen, View } from './attribute'
import type { Nodes } from './network'
import { GATE, groupBy, inSigmas, type Offset, offsetBetween } from './poses'
import { poseAt, type Sample } from './resample'
import type { TagEvidence } from './types'

/** The median length of a normal error in three dimensions, in sigmas. */
const MEDIAN_LENGTH = 1.54
const MOST_WIDENING = 4

/** Sets each sighting's residual against the solution, and rejects or restores it by that. */
export function judgeSightings(
  views: View[],
  nodes: Nodes,
  tracks: Map<string, Sample[]>,
  maxGap: number,
): void {
  for (const view of views) {
    const fixed = nodes.fixedEnd(view).pose
    const atTag = (pose: Pose3): Pose3 => (view.role === 'robot-tag' ? inverse(pose) : pose)
    for (const seen of view.seen) {
      const other =
        view.robot === null
          ? nodes.tag(view.tag).pose
          : poseAt(tracks.get(view.robot) ?? [], seen.stamp, maxGap)
      seen.residual = fixed && other && offsetBetween(atTag(between(fixed, other)), atTag(seen.pose))
    }
  }
  for (const own of groupBy(views, ({ role }) => role).values()) {
    const judged = own.flatMap(({ seen }) =>
      seen.filter((each): each is Seen & { residual: Offset } => !!each.residual),
    )
    // The gate widens where all sightings of a sort are worse than assumed.
    const [distance, angle] = (['distance', 'angle'] as const).map((part) => {
      const usual = median(judged.map(({ residual, sigma }) => residual[part] / sigma[part]))
      return Math.min(MOST_WIDENING, Math.max(1, usual / MEDIAN_LENGTH))
    })
    for (const seen of judged) {
      const sigma = { distance: distance * seen.sigma.distance, angle: angle * seen.sigma.angle }
      seen.rejected = inSigmas(seen.residual, sigma) > GATE
      seen.misplaced = seen.residual.distance > GATE * sigma.distance
    }
  }
}

export function medianResidual(views: View[]): TagEvidence['residual'] {
  const residuals = views.flatMap(({ seen }) => seen.flatMap(({ residual }) => residual ?? []))
  if (residuals.length === 0) return null
  return {
    distance: median(residuals.map(({ distance }) => distance)),
    angle: median(residuals.map(({ angle }) => angle)),
  }
}

export function evidenceOf(views: View[], origin: number): TagEvidence[] {
  const evidence = [...groupBy(views, ({ tag }) => tag)].map(([id, own]) => ({
    id,
    count: own.reduce((total, { seen }) => total + seen.length, 0),
    observers: own
      .map(({ observer, seen }) => ({ name: observer, count: seen.length }))
      .sort((a, b) => b.count - a.count),
    last: Math.max(...own.map(({ seen }) => seen[seen.length - 1].stamp)) - origin,
    residual: medianResidual(own),
  }))
  return evidence.sort((a, b) => a.id - b.id)
}
