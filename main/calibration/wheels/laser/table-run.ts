import { UserError } from '../../../errors'
import type { Encoders } from '../../../estimation/odometry/types'
import { between, type Pose2, wrapAngle } from '../../../math/se2'
import type { WheelSeries } from '../series'
import { isRepeat, trackOf } from '../track'
import type { LoggedRun } from '../types'
import type { MountRun, SensorMotion } from './types'

/** Long enough for motion to outweigh the noise of a pose, and short enough for a glitch to spoil little. */
const MOTION_SECONDS = 0.7
/** Only a start: the fit scales them to the residuals. */
const VARIANCES = { position: 0.001 ** 2, yaw: 0.002 ** 2 }
/** Keeps rows that share a stamp apart. */
const INSTANT = 1e-6

/** A table whose poses are those of a sensor somewhere on the robot. */
export function mountRunOf(run: LoggedRun, encoders: Encoders): MountRun {
  const track = trackOf(run, encoders)
  const { t, left, right, x, y, yaw } = track
  const wheels: WheelSeries = { t: [], left: [], right: [] }
  const motions: SensorMotion[] = []
  let first: { time: number; pose: Pose2 } | null = null
  let heading: number | null = null
  for (let row = 0; row < t.length; row++) {
    const time = Math.max(t[row], (wheels.t.at(-1) ?? -Infinity) + INSTANT)
    wheels.t.push(time)
    wheels.left.push((wheels.left.at(-1) ?? 0) + left[row])
    wheels.right.push((wheels.right.at(-1) ?? 0) + right[row])
    if (Number.isNaN(x[row] + y[row] + yaw[row])) continue
    // A reference that is slower than the log repeats its last pose.
    if (isRepeat(track, row) && time - (first?.time ?? 0) < 2 * MOTION_SECONDS) continue
    heading = heading === null ? yaw[row] : heading + wrapAngle(yaw[row] - heading)
    if (first && time - first.time < MOTION_SECONDS) continue
    const pose: Pose2 = { x: x[row], y: y[row], yaw: heading }
    if (first)
      motions.push({ from: first.time, to: time, motion: between(first.pose, pose), variances: VARIANCES })
    first = { time, pose }
  }
  if (motions.length === 0) {
    throw new UserError(
      `${run.name} has too few rows with x, y and theta to estimate the mount. Give whole poses all along the drive, or do without the mount.`,
    )
  }
  const duration = t[t.length - 1] - t[0]
  return { name: run.name, start: t[0], duration, wheels, counted: true, motions, clockOffset: null }
}
