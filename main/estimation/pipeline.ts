import { between, type Pose2 } from '../math/se2'
import { toPose2, type Pose3 } from '../math/se3'
import type { Message, MessageOf, Notice, ScanMessage } from '../messages'
import { createTransformTree, type TransformTree } from './frames/tree'
import type { FusionOutput } from './fusion/fusion'
import { createLocalisation, type LocalisationOutput } from './localisation'
import {
  createMapping,
  type MappingOutput,
  type MappingSettings,
  type MappingState,
  type SlamUpdate,
} from './mapping/stage'
import { createWheelTracker, type WheelSettings, type WheelState } from './odometry/wheel-tracker'

export type PipelineSettings = WheelSettings & MappingSettings

export interface PipelineState extends MappingState {
  tree: TransformTree
  wheels: WheelState | null
  /** By the robot's own odometry topic, from its first message. */
  reported: Pose2 | null
  /** The newest message of that topic. */
  odometry: MessageOf<'odometry'> | null
  /** In the reference's own frame. */
  reference: Pose2 | null
  scan: ScanMessage | null
  fused: FusionOutput | null
  mapFromOdom: Pose3 | null
}

export type PipelineOutput = LocalisationOutput | MappingOutput | Notice

export interface Pipeline {
  state: PipelineState
  push(message: Message): void
  /** Lets time pass on the clock of the stamps, for a live source that has fallen silent. */
  advance(now: number): void
  /** With `map.slam`: takes the map and the pose that SLAM has made of the 'sighted' outputs. */
  adopt(update: SlamUpdate): void
  /** At the end of the input: works off what is still waiting. */
  finish(): void
}

/** A function of the messages and the settings alone, so that a replay gives what the live run gave. */
export function createPipeline(settings: PipelineSettings, emit: (output: PipelineOutput) => void): Pipeline {
  const { topics } = settings
  const tree = createTransformTree()
  const mapping = createMapping(settings, tree, emit)
  // Spreading the mapping's state would read its getters just once.
  const state: PipelineState = Object.assign(mapping.state, {
    tree,
    wheels: null,
    reported: null,
    odometry: null,
    reference: null,
    scan: null,
    fused: null,
    mapFromOdom: null,
  })
  const trackWheels = createWheelTracker(() => settings)
  let firstReported: Pose2 | null = null
  let jointsMissed = 0

  const localisation = createLocalisation(settings, state.tree, (output) => {
    if (output.type === 'fused') state.fused = output.output
    if (output.type === 'mapFromOdom') state.mapFromOdom = output.pose
    if (output.type === 'static') state.tree.add(output.transform, true)
    mapping.hear(output)
    emit(output)
  })

  function observe(message: Message): void {
    const { type, topic } = message
    if (type === 'transforms') {
      for (const transform of message.transforms) state.tree.add(transform, message.static)
    } else if ((type === 'counts' || type === 'joints') && topic === topics.wheels) {
      state.wheels = trackWheels(message) ?? state.wheels
      if (state.wheels) mapping.hearWheels(state.wheels)
      if (!state.wheels && type === 'joints' && ++jointsMissed === 20)
        emit(noWheelJoints(topic, message.names))
    } else if (type === 'scan' && topic === topics.scan) {
      state.scan = message
    } else if (type === 'odometry' || type === 'pose') {
      const pose = toPose2(message.pose)
      if (!Number.isFinite(pose.x + pose.y + pose.yaw)) return
      if (topic === topics.reference) state.reference = pose
      if (topic !== topics.odometry) return
      state.reported = between((firstReported ??= pose), pose)
      if (type === 'odometry') state.odometry = message
    }
  }

  function push(message: Message): void {
    observe(message)
    localisation.push(message)
    mapping.push(message)
  }

  function finish(): void {
    localisation.finish()
    mapping.finish()
  }

  return { state, push, advance: localisation.advance, adopt: mapping.adopt, finish }
}

/** The wheels' dead reckoning, or without wheels the robot's own. */
export function odometryPose({ wheels, reported }: PipelineState): Pose2 | null {
  return wheels?.pose ?? reported
}

function noWheelJoints(topic: string, names: string[]): Notice {
  const message = `${topic} has no left and right wheel among its joints (${names.join(', ')}). Name them as encoders.left_joint and encoders.right_joint in the profile.`
  return { type: 'notice', level: 'warning', message }
}
