import type { WheelGeometry } from '../../estimation/odometry/types'
import { dot, sum } from '../../math/statistics'
import type { Stretch } from './reckon'
import type { Term } from './uncertainty'

/** Radians of heading. Steering that stays this close to one curvature is wobble, not a manoeuvre. */
const WOBBLE = 0.35
/** Drives whose wheels turn alike to within this share of their travel are repeats of each other. */
const REPEAT = 0.05

/** The angles [left, right] that the wheels have turned since the start, at each later row. */
function progressOf({ track, rows }: Stretch): number[][] {
  const total = [0, 0]
  const progress: number[][] = []
  for (let row = rows[0] + 1, next = 1; next < rows.length; row++) {
    total[0] += track.left[row]
    total[1] += track.right[row]
    // A sparse reference hides the corners between its rows, so those are sampled too.
    if (row === rows[next] || row % 4 === 0) progress.push([...total])
    if (row === rows[next]) next++
  }
  return progress
}

/** Whether the wheels keep one ratio throughout: only lines, only spins, or only one circle. */
export function hasOneCurvature(stretches: Stretch[], geometry: WheelGeometry): boolean {
  const points = stretches.flatMap(progressOf)
  const moment = (i: number, j: number): number => sum(points.map((point) => point[i] * point[j]))
  const axis = Math.atan2(2 * moment(0, 1), moment(0, 0) - moment(1, 1)) / 2
  const across = [-Math.sin(axis), Math.cos(axis)]
  const limit = (WOBBLE * geometry.baseline) / (Math.SQRT2 * geometry.leftRadius)
  return points.every((point) => Math.abs(dot(point, across)) < limit)
}

/**
 * Kish's design effect. Repeats of one drive share what the model leaves out (a castor, a marker off the
 * axle), and the part of their residuals that they share does not average away.
 */
export function repetitionEffect(terms: Term[]): number {
  const groups: { end: number[]; total: Float64Array }[] = []
  for (const { evidence, residuals } of terms) {
    const end = progressOf(evidence.stretch).at(-1) ?? [0, 0]
    const group = groups.find(
      (other) =>
        other.total.length === residuals.length &&
        Math.hypot(other.end[0] - end[0], other.end[1] - end[1]) < REPEAT * Math.hypot(...end),
    )
    if (group) group.total = group.total.map((value, i) => value + residuals[i])
    else groups.push({ end, total: residuals })
  }
  const together = sum(groups.map(({ total }) => dot(total, total)))
  return Math.max(1, together / sum(terms.map(({ residuals }) => dot(residuals, residuals))) || 1)
}
