import { rotate } from '../../math/quaternion'
import { compose, fromRollPitchYaw, type Pose3, toRollPitchYaw } from '../../math/se3'
import type { Placement } from './config'

const DEGREE = Math.PI / 180

export function poseOf({ xyz, rpy }: Placement): Pose3 {
  return { position: xyz, orientation: fromRollPitchYaw(...rpy) }
}

export function placementOf({ position, orientation }: Pose3): Placement {
  return { xyz: position, rpy: toRollPitchYaw(orientation) }
}

/** baseFromTag and baseFromCamera of a robot in a Duckietown autolab, with the camera tilted down by 10°. */
export const DEFAULT_MOUNTS: Readonly<{ tag: Placement; camera: Placement }> = {
  // Rx(178°) · Rz(90°), as roll, pitch and yaw.
  tag: { xyz: [0, 0, 0.055], rpy: [180 * DEGREE, -2 * DEGREE, -90 * DEGREE] },
  camera: { xyz: [0.075, 0, 0.025], rpy: [-100 * DEGREE, 0, -90 * DEGREE] },
}

/** The height of a pose's z axis: 1 where it points up. */
function upwardness({ orientation }: Pose3): number {
  return rotate(orientation, [0, 0, 1])[2]
}

/** Detectors differ in whether z points into a tag or out of it. One that lies face up fits either. */
export function faceUp(pose: Pose3, zIntoTag: boolean): Pose3 {
  const turned = upwardness(pose) * (zIntoTag ? 1 : -1) > 0.9
  return turned ? compose(pose, { position: [0, 0, 0], orientation: [1, 0, 0, 0] }) : pose
}
