import type { Message, MessageOf, MessageType, StampedTransform } from '../../messages'
import { type Encoding, Wire } from './wire'

export interface TopicDescription {
  topic: string
  type: string
  encoding: Encoding
  /** The sender's message definition. The standard types have fixed layouts and do without it. */
  definition?: string
}

/** Throws on a damaged message. What it returns shares no memory with `bytes`. */
export type Decoder = (bytes: Uint8Array, received: number) => Message

type Read<Kind extends MessageType> = (wire: Wire, topic: string, received: number) => MessageOf<Kind>

// Fields are read in the order in which they are written below.

const odometry: Read<'odometry'> = (wire, topic, received) => ({
  type: 'odometry',
  topic,
  received,
  stamp: wire.stamp(),
  frame: wire.frame(),
  childFrame: wire.frame(),
  pose: wire.pose(),
  poseCovariance: wire.float64s(36),
  linear: wire.vector(),
  angular: wire.vector(),
  twistCovariance: wire.float64s(36),
})

const imu: Read<'imu'> = (wire, topic, received) => ({
  type: 'imu',
  topic,
  received,
  stamp: wire.stamp(),
  frame: wire.frame(),
  orientation: wire.quaternion(),
  orientationCovariance: wire.float64s(9),
  angular: wire.vector(),
  angularCovariance: wire.float64s(9),
  acceleration: wire.vector(),
  accelerationCovariance: wire.float64s(9),
})

const joints: Read<'joints'> = (wire, topic, received) => ({
  type: 'joints',
  topic,
  received,
  stamp: wire.stamp(),
  frame: wire.frame(),
  names: wire.list(() => wire.string()),
  positions: wire.float64s(wire.length()),
  velocities: wire.float64s(wire.length()),
})

const counts: Read<'counts'> = (wire, topic, received) => ({
  type: 'counts',
  topic,
  received,
  stamp: wire.stamp(),
  frame: wire.frame(),
  left: wire.int64(),
  right: wire.int64(),
})

const scan: Read<'scan'> = (wire, topic, received) => {
  const stamp = wire.stamp()
  const frame = wire.frame()
  const angleMin = wire.float32()
  wire.float32() // angle_max follows from the rest.
  return {
    type: 'scan',
    topic,
    received,
    stamp,
    frame,
    angleMin,
    angleIncrement: wire.float32(),
    timeIncrement: wire.float32(),
    scanTime: wire.float32(),
    rangeMin: wire.float32(),
    rangeMax: wire.float32(),
    ranges: wire.float32s(wire.length()),
  }
}

const grid: Read<'grid'> = (wire, topic, received) => {
  const stamp = wire.stamp()
  const frame = wire.frame()
  wire.time() // When the map was loaded.
  const layout = {
    resolution: wire.float32(),
    width: wire.uint32(),
    height: wire.uint32(),
    origin: wire.pose(),
  }
  const cells = wire.int8s(wire.uint32())
  if (cells.length !== layout.width * layout.height)
    throw new Error('its cells do not fill its width and height')
  return { type: 'grid', topic, received, stamp, frame, ...layout, cells }
}

const pose =
  (withCovariance: boolean): Read<'pose'> =>
  (wire, topic, received) => ({
    type: 'pose',
    topic,
    received,
    stamp: wire.stamp(),
    frame: wire.frame(),
    pose: wire.pose(),
    covariance: withCovariance ? wire.float64s(36) : null,
  })

function stampedTransform(wire: Wire): StampedTransform {
  return { stamp: wire.stamp(), parent: wire.frame(), child: wire.frame(), parentFromChild: wire.pose() }
}

// A detection becomes a transform from the camera to a frame that is named by the tag's number.

function duckietownTag(wire: Wire): StampedTransform[] {
  const seen = { stamp: wire.stamp(), parent: wire.frame(), parentFromChild: wire.pose() }
  return [{ ...seen, child: String(wire.uint32()) }]
}

function aprilTagDetections(wire: Wire): StampedTransform[] {
  const [stamp, frame] = [wire.stamp(), wire.frame()]
  const detections = wire.list(() => {
    const ids = wire.list(() => wire.uint32())
    wire.float64s(wire.length()) // Sizes.
    const [ownStamp, ownFrame, parentFromChild] = [wire.stamp(), wire.frame(), wire.pose()]
    wire.float64s(36) // The covariance is never filled in.
    const seen = { stamp: stamp || ownStamp, parent: frame || ownFrame, parentFromChild }
    // Several ids are a bundle, whose pose is that of none of its tags.
    return ids.length === 1 ? [{ ...seen, child: String(ids[0]) }] : []
  })
  return detections.flat()
}

const transforms =
  (single: boolean, read: (wire: Wire) => StampedTransform[]): Read<'transforms'> =>
  (wire, topic, received) => {
    const list = read(wire)
    return {
      type: 'transforms',
      topic,
      received,
      stamp: list[0]?.stamp ?? 0,
      frame: list[0]?.parent ?? '',
      transforms: list,
      static: topic.endsWith('tf_static'),
      single,
    }
  }

const tfMessage = transforms(false, (wire) => wire.list(() => stampedTransform(wire)))

interface Layout {
  kind: MessageType
  read(wire: Wire, topic: string, received: number): Message
}

const LAYOUTS = new Map<string, Layout>([
  ['nav_msgs/Odometry', { kind: 'odometry', read: odometry }],
  ['nav_msgs/OccupancyGrid', { kind: 'grid', read: grid }],
  ['sensor_msgs/Imu', { kind: 'imu', read: imu }],
  ['sensor_msgs/JointState', { kind: 'joints', read: joints }],
  ['sensor_msgs/LaserScan', { kind: 'scan', read: scan }],
  ['geometry_msgs/PoseStamped', { kind: 'pose', read: pose(false) }],
  ['geometry_msgs/PoseWithCovarianceStamped', { kind: 'pose', read: pose(true) }],
  [
    'geometry_msgs/TransformStamped',
    { kind: 'transforms', read: transforms(true, (wire) => [stampedTransform(wire)]) },
  ],
  ['tf2_msgs/TFMessage', { kind: 'transforms', read: tfMessage }],
  ['tf/tfMessage', { kind: 'transforms', read: tfMessage }],
  ['duckietown_msgs/AprilTagExtended', { kind: 'transforms', read: transforms(true, duckietownTag) }],
  [
    'apriltag_ros/AprilTagDetectionArray',
    { kind: 'transforms', read: transforms(false, aprilTagDetections) },
  ],
  [
    'apriltags2_ros/AprilTagDetectionArray',
    { kind: 'transforms', read: transforms(false, aprilTagDetections) },
  ],
  ['wheelwright_msgs/EncoderCounts', { kind: 'counts', read: counts }],
])

function layoutOf(typeName: string): Layout | undefined {
  return LAYOUTS.get(typeName.replace('/msg/', '/'))
}

/** What a type is decoded to, by its ROS 1 or ROS 2 name; null if it is not decoded. */
export function messageKind(typeName: string): MessageType | null {
  return layoutOf(typeName)?.kind ?? null
}

/** Null for a type that is not decoded. */
export function createDecoder({ topic, type, encoding }: TopicDescription): Decoder | null {
  const layout = layoutOf(type)
  if (!layout) return null
  const wire = new Wire(encoding)
  return (bytes, received) => {
    wire.begin(bytes)
    return layout.read(wire, topic, received)
  }
}
