import type { FilterConfig } from '../../estimation/fusion/config'
import type { Frames } from '../../estimation/fusion/fusion'
import { isEmpty, toDense } from '../../estimation/mapping/tiled-map'
import type { DenseMap } from '../../estimation/mapping/types'
import { ENCODER_NODE_TOPICS } from '../../estimation/odometry/encoder-node'
import type { PipelineOutput } from '../../estimation/pipeline'
import type { TagsOutput } from '../../estimation/tags/window'
import { fromPose2 } from '../../math/se3'
import type { Message, StampedTransform } from '../../messages'
import type { SourceEvent } from '../source'
import { LIFECYCLE_NODE } from './protocol'

export interface OutputContext {
  frames: Frames
  filter: Pick<FilterConfig, 'map_to_odom'>
  /** Whether the studio reads the encoders itself. */
  encoders: boolean
}

export type OutputEvent = SourceEvent | PipelineOutput | TagsOutput

export interface Output {
  label: string
  /** A topic with its default name and its type, or a transform's parent and child. */
  target: { topic: string; type: string } | { transform(frames: Frames): [string, string] }
  /** The node that publishes it; null where the session cannot give it. */
  node(context: OutputContext): string | null
  /** Whether late joiners get the newest. */
  latched?: boolean
  /** The fewest seconds between two latched messages; the newest always follows. */
  period?: number
  /** Null for an event that is not this output's. The message is built only if it is to be sent. */
  from(event: OutputEvent, context: OutputContext): (() => Message) | null
}

const ODOMETRY = 'nav_msgs/msg/Odometry'
const TRANSFORMS = 'tf2_msgs/msg/TFMessage'
const GRID = 'nav_msgs/msg/OccupancyGrid'

const header = (stamp: number, frame: string): Pick<Message, 'topic' | 'received' | 'stamp' | 'frame'> => ({
  topic: '',
  received: stamp,
  stamp,
  frame,
})

function tf(...transforms: StampedTransform[]): Message {
  const [{ stamp, parent }] = transforms
  return {
    type: 'transforms',
    ...header(stamp, parent),
    transforms,
    static: false,
    single: false,
  }
}

function grid(stamp: number, frame: string, map: DenseMap): Message {
  return { type: 'grid', ...header(stamp, frame), ...map, origin: fromPose2(map.origin) }
}

const fromEncoders = (kind: 'odometry' | 'joints'): Pick<Output, 'node' | 'from'> => ({
  node: ({ encoders }) => (encoders ? 'encoder_odometry' : null),
  from: (event) =>
    event.type === kind && ENCODER_NODE_TOPICS.some(({ name }) => name === event.topic) ? () => event : null,
})

/** Everything that the studio can publish. An entry here gives the profile's keys, the switch and the flag. */
const TABLE = {
  odom: { label: 'Encoder odometry', target: { topic: 'odom', type: ODOMETRY }, ...fromEncoders('odometry') },
  joint_states: {
    label: 'Wheel joints',
    target: { topic: 'joint_states', type: 'sensor_msgs/msg/JointState' },
    ...fromEncoders('joints'),
  },
  filtered: {
    label: 'Filtered odometry',
    target: { topic: 'odom/filtered', type: ODOMETRY },
    node: () => LIFECYCLE_NODE,
    from: (event, { frames }) =>
      event.type === 'fused'
        ? () => ({
            type: 'odometry',
            ...header(event.output.stamp, frames.odom),
            childFrame: frames.base,
            ...event.output.local,
          })
        : null,
  },
  odom_tf: {
    label: 'Local transform',
    target: { transform: ({ odom, base }) => [odom, base] },
    node: () => LIFECYCLE_NODE,
    from: (event, { frames }) =>
      event.type === 'fused'
        ? () =>
            tf({
              stamp: event.output.stamp,
              parent: frames.odom,
              child: frames.base,
              parentFromChild: event.output.local.pose,
            })
        : null,
  },
  map_tf: {
    label: 'Global transform',
    target: { transform: ({ map, odom }) => [map, odom] },
    node: ({ filter }) =>
      ({ ekf: LIFECYCLE_NODE, broadcaster: 'map_odom_broadcaster', none: null })[filter.map_to_odom],
    from: (event, { frames }) =>
      event.type === 'mapFromOdom' && event.own
        ? () =>
            tf({ stamp: event.stamp, parent: frames.map, child: frames.odom, parentFromChild: event.pose })
        : null,
  },
  utm_tf: {
    label: 'UTM transform',
    target: { transform: ({ map }) => ['utm', map] },
    node: () => LIFECYCLE_NODE,
    latched: true,
    from: (event) => (event.type === 'static' ? () => tf(event.transform) : null),
  },
  costmap: {
    label: 'Costmap',
    target: { topic: 'costmap', type: GRID },
    node: () => 'costmap',
    from: (event) => (event.type === 'costmap' ? () => grid(event.stamp, event.frame, event.costmap) : null),
  },
  map: {
    label: 'Map',
    target: { topic: 'map', type: GRID },
    node: () => 'map_memory',
    latched: true,
    period: 1,
    from: (event, { frames }) =>
      event.type === 'map' && !isEmpty(event.map.bounds)
        ? () => grid(event.stamp, frames.map, toDense(event.map))
        : null,
  },
  tag_trajectories: {
    label: 'Robots’ trajectories by tags',
    target: { topic: 'tag_graph/trajectories', type: TRANSFORMS },
    node: () => 'tag_listener',
    from: (event, { frames }) =>
      event.type === 'tags' && event.solution.robots.length > 0
        ? () =>
            tf(
              ...event.solution.robots.flatMap(({ name, stamps, poses }) =>
                stamps.map((stamp, i) => ({
                  stamp,
                  parent: frames.map,
                  child: name,
                  parentFromChild: poses[i],
                })),
              ),
            )
        : null,
  },
  watchtowers: {
    label: 'Watchtower poses',
    target: { topic: 'tag_graph/watchtowers', type: TRANSFORMS },
    node: () => 'tag_listener',
    latched: true,
    from: (event, { frames }) => {
      if (event.type !== 'tags') return null
      const towers = event.solution.fixed.filter(({ kind }) => kind === 'watchtower')
      const placed = towers.map(({ name, pose }) => ({
        stamp: event.stamp,
        parent: frames.map,
        child: name,
        parentFromChild: pose,
      }))
      return placed.length > 0 ? () => tf(...placed) : null
    },
  },
} satisfies Record<string, Output>

export type OutputId = keyof typeof TABLE
export const OUTPUTS: Record<OutputId, Output> = TABLE
export const OUTPUT_IDS = Object.keys(TABLE) as OutputId[]
