// Faults as real robots have them. Each begins within the first seconds, so a short drive shows it.

import { compose, fromPose2, fromRollPitchYaw, IDENTITY, type Pose3, type Vector3 } from '../../math/se3'
import type { Message, MessageOf, MessageType, StampedTransform, TransformsMessage } from '../../messages'
import { type Body, STILL } from './body'
import { EPOCH } from './sensor'
import { TICKS_PER_REV } from './truth'

export interface Fault {
  /** It shows only in motion, so the robot sets off at once, and weaves. */
  needsMotion?: true
  /** What becomes of a step of the body. */
  move?(next: Body, last: Body, seconds: number): Body
  /** What the encoders count for each radian of their wheels. */
  counts?: { left: number; right: number }
  /** What is sent in place of a message. */
  send?(message: Message): Message[]
}

/** Seconds of driving in which every fault shows. */
export const SHORTEST_FAULTY_DRIVE = 6

const EPISODES = { first: 2.5, every: 40 }
const COUNTER_RANGE = (2 ** 16 / TICKS_PER_REV) * 2 * Math.PI
const ROBOT_TAG = '402'

const inEpisode = (seconds: number, length: number): boolean =>
  seconds >= EPISODES.first && (seconds - EPISODES.first) % EPISODES.every < length
/** True for one in `count` of the messages that come every `period` seconds. */
const oneIn = (count: number, period: number, { stamp }: Message): boolean =>
  Math.round((stamp - EPOCH) / period) % count === count - 1
const scaled = (vector: Vector3, factor: number): Vector3 => vector.map((value) => value * factor) as Vector3
const rolled = (angle: number): Pose3 => ({ ...IDENTITY, orientation: fromRollPitchYaw(angle, 0, 0) })

function on<Type extends MessageType>(
  type: Type,
  change: (message: MessageOf<Type>) => Message | Message[],
): Fault {
  return {
    send: (message) => (message.type === type ? [change(message as MessageOf<Type>)].flat() : [message]),
  }
}

/** `change` gives the transforms that are sent, each as a message, in place of one to this child. */
function onLink(
  child: string,
  change: (link: StampedTransform, message: TransformsMessage) => StampedTransform[],
): Fault {
  return on('transforms', (message) =>
    message.transforms[0].child === child
      ? change(message.transforms[0], message).map((link) => ({
          ...message,
          frame: link.parent,
          transforms: [link],
        }))
      : message,
  )
}

const moved = (link: StampedTransform, by: Pose3): StampedTransform => ({
  ...link,
  parentFromChild: compose(link.parentFromChild, by),
})

/** By the code of the finding that each should raise. */
export const FAULTS = {
  'wheel-reversed': { needsMotion: true, counts: { left: -1, right: 1 } },
  'wheel-scale': { needsMotion: true, counts: { left: 1.5, right: 1.5 } },
  'counter-wrap': {
    needsMotion: true,
    // Signed 16-bit counters that start 3 rad below their top.
    ...on('joints', (joints) => ({
      ...joints,
      positions: Float64Array.from(joints.positions, (angle) => {
        const count = angle + COUNTER_RANGE / 2 - 3
        return count - COUNTER_RANGE * Math.round(count / COUNTER_RANGE)
      }),
    })),
  },
  'wheel-slip': {
    needsMotion: true,
    move: (next, { mapFromBase }, seconds) =>
      inEpisode(seconds, 3) ? { ...next, mapFromBase, actual: STILL, acceleration: 0 } : next,
  },
  'covariance-zero': on('odometry', (odometry) => ({
    ...odometry,
    poseCovariance: new Float64Array(36),
    twistCovariance: new Float64Array(36),
  })),
  'covariance-huge': on('odometry', (odometry) => ({
    ...odometry,
    twistCovariance: Float64Array.from(odometry.twistCovariance, (_, i) => (i % 7 ? 0 : Number.MAX_VALUE)),
  })),
  'stamp-missing': on('imu', (imu) => ({ ...imu, stamp: 0 })),
  'stamp-backwards': on('imu', (imu) => (oneIn(100, 0.01, imu) ? { ...imu, stamp: imu.stamp - 0.25 } : imu)),
  'clock-mismatch': on('scan', (scan) => ({ ...scan, stamp: scan.stamp - EPOCH + 100 })),
  'message-gap': on('imu', (imu) => (inEpisode(imu.stamp - EPOCH, 1.5) ? [] : imu)),
  'imu-gravity': on('imu', (imu) => ({ ...imu, acceleration: scaled(imu.acceleration, 1 / 9.80665) })),
  'imu-units': {
    needsMotion: true,
    ...on('imu', (imu) => ({ ...imu, angular: scaled(imu.angular, 180 / Math.PI) })),
  },
  'tf-two-parents': onLink('base_link', (link, message) =>
    oneIn(5, 0.02, message) ? [link, { ...link, parent: 'map' }] : [link],
  ),
  'tf-conflict': onLink('base_link', (link) => [link, moved(link, fromPose2({ x: 0.25, y: 0.1, yaw: 0.1 }))]),
  'tf-missing': on('transforms', (message) => ({
    ...message,
    transforms: message.transforms.filter(({ child }) => child !== 'laser'),
  })),
  // A stray tag on the robot's load, with an id that no list of an autolab can have.
  'tag-unknown': onLink(ROBOT_TAG, (link) => [
    link,
    { ...moved(link, fromPose2({ x: 0.15, y: 0, yaw: 0 })), child: '731' },
  ]),
  // A spare print of the robot's tag lies under the first watchtower.
  'tag-duplicate': onLink(ROBOT_TAG, (link) =>
    link.parent === 'watchtower01'
      ? [link, { ...link, parentFromChild: { ...IDENTITY, position: [1, 1, 2.6] } }]
      : [link],
  ),
  'tag-flip': onLink(ROBOT_TAG, (link, message) => [
    oneIn(5, 0.08, message) ? moved(link, rolled(0.9)) : link,
  ]),
} satisfies Record<string, Fault>

export type FaultName = keyof typeof FAULTS
export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[]
