import { IDENTITY, type Pose2 } from '../../math/se2'
import { exp, IDENTITY as IDENTITY_3D, type Pose3, toPose2 } from '../../math/se3'
import type { ScanMessage } from '../../messages'
import { raysOf, sweepSeconds } from '../mapping/rays'

/** x, y pairs in the order of the beams. */
export type Points = Float64Array

export interface PointOptions {
  /** Without it the points are in the laser's own frame. */
  baseFromLaser?: Pose3
  /** The speeds of the frame that the points are given in. */
  twist?: { vx: number; vy: number; wz: number }
  /** Of `wz`, which is then the rate at the middle of the sweep. */
  angularAcceleration?: number
}

/** The returns of a scan, as they would have been seen all at once at its stamp. */
export function scanPoints(
  scan: ScanMessage,
  { baseFromLaser, twist, angularAcceleration = 0 }: PointOptions = {},
): Points {
  const seconds = sweepSeconds(scan)
  const motion: Pose2 = twist
    ? toPose2(exp([twist.vx * seconds, twist.vy * seconds, 0, 0, 0, twist.wz * seconds]))
    : IDENTITY
  const bend = (angularAcceleration * (seconds / 2) ** 2) / 2
  return raysOf(scan, baseFromLaser ?? IDENTITY_3D, Infinity, motion, bend).ends
}
