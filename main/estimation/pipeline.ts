import { between, type Pose2 } from '../math/se2'
import { toPose2 } from '../math/se3'
import type { Message, Notice, ScanMessage } from '../messages'
import { createTransformTree, type TransformTree } from './frames/tree'
import { createWheelTracker, type WheelSettings, type WheelState } from './odometry/wheel-tracker'
import type { Roles } from './topics'

export interface PipelineSettings extends WheelSettings {
  frames: { map: string; odom: string; base: string }
  topics: Roles
}

export interface PipelineState {
  tree: TransformTree
  wheels: WheelState | null
  /** By the robot's own odometry topic, from its first message. */
  reported: Pose2 | null
  /** In the reference's own frame. */
  reference: Pose2 | null
  scan: ScanMessage | null
}

export interface Pipeline {
  state: PipelineState
  push(message: Message): void
}

/** A function of the messages and the settings alone, so that a replay gives what the live run gave. */
export function createPipeline(settings: PipelineSettings, notify: (notice: Notice) => void): Pipeline {
  const { topics } = settings
  const state: PipelineState = {
    tree: createTransformTree(),
    wheels: null,
    reported: null,
    reference: null,
    scan: null,
  }
  const trackWheels = createWheelTracker(() => settings)
  let firstReported: Pose2 | null = null
  let jointsMissed = 0

  function push(message: Message): void {
    const { type, topic } = message
    if (type === 'transforms') {
      for (const transform of message.transforms) state.tree.add(transform, message.static)
    } else if ((type === 'counts' || type === 'joints') && topic === topics.wheels) {
      state.wheels = trackWheels(message) ?? state.wheels
      if (!state.wheels && type === 'joints' && ++jointsMissed === 20)
        notify(noWheelJoints(topic, message.names))
    } else if (type === 'scan' && topic === topics.scan) {
      state.scan = message
    } else if (type === 'odometry' || type === 'pose') {
      const pose = toPose2(message.pose)
      if (!Number.isFinite(pose.x + pose.y + pose.yaw)) return
      if (topic === topics.reference) state.reference = pose
      if (topic === topics.odometry) state.reported = between((firstReported ??= pose), pose)
    }
  }

  return { state, push }
}

/** The wheels' dead reckoning, or without wheels the robot's own. */
export function odometryPose({ wheels, reported }: PipelineState): Pose2 | null {
  return wheels?.pose ?? reported
}

function noWheelJoints(topic: string, names: string[]): Notice {
  const message = `${topic} has no left and right wheel among its joints (${names.join(', ')}). Name them as encoders.left_joint and encoders.right_joint in the profile.`
  return { type: 'notice', level: 'warning', message }
}
