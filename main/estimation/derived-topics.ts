import type { Topic } from '../messages'

// Map-frame poses that the studio works out itself, off the main thread. They enter the pipeline as ordinary
// messages and are recorded, so a replay gives what the live run gave however long each solve took.

export const TAG_POSE_TOPIC: Topic = {
  name: '/wheelwright/tag_pose',
  type: 'geometry_msgs/msg/PoseWithCovarianceStamped',
  kind: 'pose',
}
