import type { PoseMessage, Topic } from '../messages'

// Map-frame poses that the studio works out itself, off the main thread. They enter the pipeline as ordinary
// messages and are recorded, so a replay gives what the live run gave however long each solve took.

export const TAG_POSE_TOPIC: Topic = {
  name: '/wheelwright/tag_pose',
  type: 'geometry_msgs/msg/PoseWithCovarianceStamped',
  kind: 'pose',
}

/** One for each scan that SLAM has used. It jumps where a loop is closed. */
export const SLAM_POSE_TOPIC: Topic = { ...TAG_POSE_TOPIC, name: '/wheelwright/laser_pose' }

/** The message of such a topic. `sigmas` are of x, y, z, roll, pitch and yaw. */
export function derivedPose(
  { name }: Topic,
  sigmas: number[],
  rest: Pick<PoseMessage, 'frame' | 'stamp' | 'received' | 'pose'>,
): PoseMessage {
  const covariance = Float64Array.from({ length: 36 }, (_, i) => (i % 7 ? 0 : sigmas[i / 7] ** 2))
  return { type: 'pose', topic: name, covariance, ...rest }
}
