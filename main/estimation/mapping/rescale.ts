import { between, compose, type Pose2, wrapAngle } from '../../math/se2'
import { fromPose2, type Pose3, toPose2 } from '../../math/se3'
import { anglesOf, arcOf, chordRatio } from '../odometry/odometry'
import type { WheelGeometry } from '../odometry/types'

/** Takes odometry poses in order, and gives those that the same turns of the wheels make with another geometry. */
export function createOdometryRescaler(
  recordedWith: WheelGeometry,
  geometry: WheelGeometry,
): (pose: Pose3) => Pose3 {
  let last: { recorded: Pose2; rescaled: Pose2 } | null = null
  return (pose) => {
    const recorded = toPose2(pose)
    if (!Number.isFinite(recorded.x + recorded.y + recorded.yaw)) return pose
    last ??= { recorded, rescaled: recorded }
    const step = between(last.recorded, recorded)
    const turn = wrapAngle(step.yaw)
    // Along the chord of the arc, and across it. No wheel explains the latter, so it is kept as it is.
    const chord = between({ x: 0, y: 0, yaw: turn / 2 }, step)
    const wheels = anglesOf({ distance: chord.x / chordRatio(turn / 2), turn }, recordedWith)
    const arc = arcOf(wheels.left, wheels.right, geometry)
    const half = arc.turn / 2
    const moved = compose(
      { x: 0, y: 0, yaw: half },
      { x: arc.distance * chordRatio(half), y: chord.y, yaw: half },
    )
    last = { recorded, rescaled: compose(last.rescaled, moved) }
    return fromPose2(last.rescaled)
  }
}
