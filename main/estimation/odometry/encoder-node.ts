import { fromPose2 } from '../../math/se3'
import type { CountsMessage, Message, Topic } from '../../messages'
import { radiansPerCount } from './counter'
import { anglesOf, TYPICAL_SLIP_SIGMA } from './odometry'
import { createWheelTracker, type WheelSettings } from './wheel-tracker'

export interface EncoderNodeSettings extends WheelSettings {
  frames: { odom: string; base: string }
}

export const ENCODER_NODE_TOPICS: Topic[] = [
  { name: '/joint_states', type: 'sensor_msgs/msg/JointState', kind: 'joints' },
  { name: '/odom', type: 'nav_msgs/msg/Odometry', kind: 'odometry' },
]

/** Readings may come at 1 kHz; filters and recordings need no more than 50 Hz. */
const SHORTEST_PERIOD = 0.019
/** For the axes that a robot on a floor does not move along. */
const FIXED_AXIS_VARIANCE = 1e-6
const PLANAR_AXES = [0, 1, 5]

function sixBySix(entry: (row: number, column: number) => number): Float64Array {
  const matrix = new Float64Array(36)
  PLANAR_AXES.forEach((row, i) =>
    PLANAR_AXES.forEach((column, j) => (matrix[6 * row + column] = entry(i, j))),
  )
  for (let axis = 0; axis < 6; axis++) matrix[7 * axis] = Math.max(matrix[7 * axis], FIXED_AXIS_VARIANCE)
  return matrix
}

/** Gives bare encoder counts the topics that a robot's driver would publish. */
export function createEncoderNode(settings: () => EncoderNodeSettings): (counts: CountsMessage) => Message[] {
  const track = createWheelTracker(settings)
  let lastStamp = -Infinity

  return (counts) => {
    const state = track(counts)
    if (!state || Math.abs(state.stamp - lastStamp) < SHORTEST_PERIOD) return []
    const period = Math.min(1, Math.abs(state.stamp - lastStamp))
    lastStamp = state.stamp

    const { geometry, encoders, joints, frames } = settings()
    const { linear, angular } = state.twist
    const speeds = anglesOf({ distance: linear, turn: angular }, geometry)
    // One wheel's speed: the rounding of two readings, and slip over the distance rolled.
    const rolled = (Math.abs(linear) + (Math.abs(angular) * geometry.baseline) / 2) * period
    const rounding = (radiansPerCount(encoders) * geometry.leftRadius) ** 2 / 6
    const wheelVariance = (rounding + TYPICAL_SLIP_SIGMA ** 2 * rolled) / period ** 2
    const twistVariances = [wheelVariance / 2, 0, (2 * wheelVariance) / geometry.baseline ** 2]
    const times = { stamp: state.stamp, received: counts.received }
    return [
      {
        type: 'joints',
        topic: '/joint_states',
        ...times,
        frame: '',
        names: [joints.left ?? 'left_wheel_joint', joints.right ?? 'right_wheel_joint'],
        positions: [state.angles.left, state.angles.right],
        velocities: [speeds.left, speeds.right],
      },
      {
        type: 'odometry',
        topic: '/odom',
        ...times,
        frame: frames.odom,
        childFrame: frames.base,
        pose: fromPose2(state.pose),
        poseCovariance: sixBySix((i, j) => state.covariance[3 * i + j]),
        linear: [linear, 0, 0],
        angular: [0, 0, angular],
        twistCovariance: sixBySix((i, j) => (i === j ? twistVariances[i] : 0)),
      },
    ]
  }
}
