/** What every source yields. SI units; frames follow REP 103 and 105. */

import type { Pose3, Quaternion, Vector3 } from './math/se3'

export type { Pose3, Quaternion, Vector3 }

/** Row-major, in ROS's order: x, y, z, roll, pitch, yaw for 36 values. */
export type Covariance = ArrayLike<number>

interface Header {
  topic: string
  /** The message's own time in seconds; 0 where the sender set none. */
  stamp: number
  /** When it arrived or was logged, in seconds. Sources yield messages in this order. */
  received: number
  /** Without ROS 1's leading slash. */
  frame: string
}

/** Counts since the first reading, with the robot's own sides and signs. Wraps and resets are undone. */
export interface CountsMessage extends Header {
  type: 'counts'
  left: number
  right: number
}

export interface JointsMessage extends Header {
  type: 'joints'
  names: string[]
  /** Radians, and radians per second. Either may be empty. */
  positions: ArrayLike<number>
  velocities: ArrayLike<number>
}

export interface OdometryMessage extends Header {
  type: 'odometry'
  childFrame: string
  pose: Pose3
  poseCovariance: Covariance
  /** In the child frame. */
  linear: Vector3
  angular: Vector3
  twistCovariance: Covariance
}

/** Each covariance has 9 values; a first value of −1 says that the IMU does not give that quantity. */
export interface ImuMessage extends Header {
  type: 'imu'
  orientation: Quaternion
  orientationCovariance: Covariance
  angular: Vector3
  angularCovariance: Covariance
  acceleration: Vector3
  accelerationCovariance: Covariance
}

/** The stamp is that of the first beam. */
export interface ScanMessage extends Header {
  type: 'scan'
  angleMin: number
  angleIncrement: number
  timeIncrement: number
  scanTime: number
  rangeMin: number
  rangeMax: number
  ranges: Float32Array
}

/** Rows run from the origin upward; −1 is unknown, 0 free, 100 occupied. */
export interface GridMessage extends Header {
  type: 'grid'
  resolution: number
  width: number
  height: number
  origin: Pose3
  cells: Int8Array
}

/** PoseStamped, or with a covariance PoseWithCovarianceStamped. */
export interface PoseMessage extends Header {
  type: 'pose'
  pose: Pose3
  covariance: Covariance | null
}

export interface StampedTransform {
  stamp: number
  parent: string
  child: string
  parentFromChild: Pose3
}

/** A TF message, or one TransformStamped (`single`). Stamp and frame are those of the first transform. */
export interface TransformsMessage extends Header {
  type: 'transforms'
  transforms: StampedTransform[]
  static: boolean
  single: boolean
}

export type Message =
  | CountsMessage
  | JointsMessage
  | OdometryMessage
  | ImuMessage
  | ScanMessage
  | GridMessage
  | PoseMessage
  | TransformsMessage

export type MessageType = Message['type']
export type MessageOf<Type extends MessageType> = Extract<Message, { type: Type }>

/** Bad data, reported in the stream rather than thrown. */
export interface Notice {
  type: 'notice'
  level: 'info' | 'warning' | 'error'
  message: string
}

export interface Topic {
  name: string
  /** As the sender names it, such as nav_msgs/msg/Odometry. */
  type: string
  /** What it is decoded to; null for a topic that is only listed. */
  kind: MessageType | null
  /** Odometry that measures no speeds: those in its messages are differences of its poses. */
  poseOnly?: boolean
}
