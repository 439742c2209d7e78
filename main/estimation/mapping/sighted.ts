import { IDENTITY, type Pose2 } from '../../math/se2'
import type { ScanMessage } from '../../messages'
import type { SlamScan } from '../laser/slam'
import { isJump } from '../laser/track'
import type { Placed } from './placer'
import { raysOf, sweepSeconds } from './rays'

/** A scan with what the odometry says of it. */
export interface Sighted extends Pick<Placed, 'stamp' | 'baseFromSensor' | 'motion'> {
  message: ScanMessage
  odomFromBase: Pose2 | null
}

/** A spike in the odometry must not bend the scan. */
export function motionDuring(scan: ScanMessage, motion: Pose2): Pose2 {
  return isJump(motion, sweepSeconds(scan)) ? IDENTITY : motion
}

export function slamScanOf({ message, stamp, baseFromSensor, motion, odomFromBase }: Sighted): SlamScan {
  return { stamp, odomFromBase, points: raysOf(message, baseFromSensor, Infinity, motion).ends }
}
