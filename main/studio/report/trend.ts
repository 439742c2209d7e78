import type { Estimate } from '../../calibration/wheels/types'
import type { StoredRun, WheelRecord } from '../../profile/schema'

export interface Change {
  difference: number
  /** Of the difference's 95% interval, for independent measurements. */
  halfWidth: number
  level: 'within' | 'borderline' | 'significant'
}

/** Three values are compared at once, so each must pass at 5% / 3: 2.394 sigmas in place of 1.960. */
const FOR_THREE_VALUES = 2.394 / 1.96

export function changeBetween(earlier: Estimate, later: Estimate): Change {
  const difference = later.value - earlier.value
  const halfWidth = Math.hypot(earlier.high - earlier.low, later.high - later.low) / 2
  const size = Math.abs(difference)
  const level =
    size <= halfWidth ? 'within' : size <= halfWidth * FOR_THREE_VALUES ? 'borderline' : 'significant'
  return { difference, halfWidth, level }
}

/** Two fits of one drive say nothing about what happened to the robot between their dates. */
export function shareRuns(a: WheelRecord, b: WheelRecord): boolean {
  const identity = (run: StoredRun): string => ('path' in run ? run.path : JSON.stringify(run))
  const seen = new Set(a.inputs.map(identity))
  return b.inputs.some((run) => seen.has(identity(run)))
}
