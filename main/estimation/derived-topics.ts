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

/** Such a pose leans on the robot's own odometry, so it is no outside view of the robot. */
export function isDerived(name: string): boolean {
  return [TAG_POSE_TOPIC, SLAM_POSE_TOPIC].some((topic) => name.endsWith(topic.name))
}

/** A warning for a user who names such a topic as the reference; none for any other. */
export function derivedReferenceNotes(name: string): string[] {
  if (!isDerived(name)) return []
  return [
    `${name} was worked out by Wheelwright with the help of this robot's odometry, so it is no independent reference. The result can look better than it is.`,
  ]
}

/** The message of such a topic. `sigmas` are of x, y, z, roll, pitch and yaw. */
export function derivedPose(
  { name }: Topic,
  sigmas: number[],
  rest: Pick<PoseMessage, 'frame' | 'stamp' | 'received' | 'pose'>,
): PoseMessage {
  const covariance = Float64Array.from({ length: 36 }, (_, i) => (i % 7 ? 0 : sigmas[i / 7] ** 2))
  return { type: 'pose', topic: name, covariance, ...rest }
}
