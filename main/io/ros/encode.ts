import { CdrWriter } from '@foxglove/cdr'
import type { Message, Pose3, TransformsMessage } from '../../messages'

const isSingle = (message: TransformsMessage): boolean => message.single && message.transforms.length === 1

/** The ROS 2 type that a message is encoded as. */
export function rosTypeOf(message: Message): string {
  switch (message.type) {
    case 'counts':
      return 'wheelwright_msgs/msg/EncoderCounts'
    case 'joints':
      return 'sensor_msgs/msg/JointState'
    case 'odometry':
      return 'nav_msgs/msg/Odometry'
    case 'imu':
      return 'sensor_msgs/msg/Imu'
    case 'scan':
      return 'sensor_msgs/msg/LaserScan'
    case 'grid':
      return 'nav_msgs/msg/OccupancyGrid'
    case 'pose':
      return message.covariance
        ? 'geometry_msgs/msg/PoseWithCovarianceStamped'
        : 'geometry_msgs/msg/PoseStamped'
    case 'transforms':
      return isSingle(message) ? 'geometry_msgs/msg/TransformStamped' : 'tf2_msgs/msg/TFMessage'
  }
}

/** Whether a subscriber that joins late should still get it. */
export function isLatched(message: Message): boolean {
  return message.type === 'grid' || (message.type === 'transforms' && message.static)
}

/** Split before scaling: a date in nanoseconds has more digits than a number holds. */
export function splitSeconds(time: number): [seconds: number, nanoseconds: number] {
  if (!Number.isFinite(time)) return [0, 0]
  const seconds = Math.floor(time)
  const nanoseconds = Math.round((time - seconds) * 1e9)
  return nanoseconds === 1e9 ? [seconds + 1, 0] : [seconds, nanoseconds]
}

function writeTime(cdr: CdrWriter, time: number): void {
  const [seconds, nanoseconds] = splitSeconds(time)
  cdr.int32(seconds).uint32(nanoseconds)
}

/** CdrWriter.string counts characters instead of bytes, which would cut a name that is not ASCII. */
function writeText(cdr: CdrWriter, text: string): void {
  cdr.uint8Array(Buffer.from(`${text}\0`), true)
}

function writeFixed(cdr: CdrWriter, values: ArrayLike<number>, length = values.length): void {
  for (let i = 0; i < length; i++) cdr.float64(values[i] ?? 0)
}

function writeSequence(cdr: CdrWriter, values: ArrayLike<number>): void {
  cdr.sequenceLength(values.length)
  writeFixed(cdr, values)
}

function writePose(cdr: CdrWriter, pose: Pose3): void {
  writeFixed(cdr, pose.position)
  writeFixed(cdr, pose.orientation)
}

function writeTransforms(cdr: CdrWriter, message: TransformsMessage): void {
  if (!isSingle(message)) cdr.sequenceLength(message.transforms.length)
  for (const { stamp, parent, child, parentFromChild } of message.transforms) {
    writeTime(cdr, stamp)
    writeText(cdr, parent)
    writeText(cdr, child)
    writePose(cdr, parentFromChild)
  }
}

function writeStamped(cdr: CdrWriter, message: Exclude<Message, TransformsMessage>): void {
  writeTime(cdr, message.stamp)
  writeText(cdr, message.frame)
  switch (message.type) {
    case 'counts':
      cdr.int64(BigInt(Math.round(message.left))).int64(BigInt(Math.round(message.right)))
      break
    case 'joints':
      cdr.sequenceLength(message.names.length)
      for (const name of message.names) writeText(cdr, name)
      writeSequence(cdr, message.positions)
      writeSequence(cdr, message.velocities)
      cdr.sequenceLength(0) // effort
      break
    case 'odometry':
      writeText(cdr, message.childFrame)
      writePose(cdr, message.pose)
      writeFixed(cdr, message.poseCovariance, 36)
      writeFixed(cdr, message.linear)
      writeFixed(cdr, message.angular)
      writeFixed(cdr, message.twistCovariance, 36)
      break
    case 'imu':
      writeFixed(cdr, message.orientation)
      writeFixed(cdr, message.orientationCovariance, 9)
      writeFixed(cdr, message.angular)
      writeFixed(cdr, message.angularCovariance, 9)
      writeFixed(cdr, message.acceleration)
      writeFixed(cdr, message.accelerationCovariance, 9)
      break
    case 'scan': {
      const { angleMin, angleIncrement, ranges } = message
      const angleMax = angleMin + Math.max(ranges.length - 1, 0) * angleIncrement
      cdr.float32(angleMin).float32(angleMax).float32(angleIncrement)
      cdr.float32(message.timeIncrement).float32(message.scanTime)
      cdr.float32(message.rangeMin).float32(message.rangeMax)
      cdr.float32Array(ranges, true)
      cdr.sequenceLength(0) // intensities
      break
    }
    case 'grid':
      writeTime(cdr, message.stamp)
      cdr.float32(message.resolution).uint32(message.width).uint32(message.height)
      writePose(cdr, message.origin)
      cdr.int8Array(message.cells, true)
      break
    case 'pose':
      writePose(cdr, message.pose)
      if (message.covariance) writeFixed(cdr, message.covariance, 36)
  }
}

/** Little-endian CDR with its four-byte header. Stamps keep nanoseconds; ROS's float32 fields round. */
export function encodeMessage(message: Message): Uint8Array {
  const cdr = new CdrWriter({ size: 768 })
  if (message.type === 'transforms') writeTransforms(cdr, message)
  else writeStamped(cdr, message)
  return cdr.data
}
