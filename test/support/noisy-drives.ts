import { analyseFilter } from '../../main/calibration/noise/analyse'
import type { Track } from '../../main/calibration/noise/reference'
import type { FilterData } from '../../main/calibration/noise/run'
import { prepareRun } from '../../main/estimation/fusion/batch'
import type { ResolvedFilter } from '../../main/estimation/fusion/config'
import { EPOCH } from '../../main/io/simulator/sensor'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { seededRandom } from '../../main/math/random'
import { compose, type Pose2, wrapAngle } from '../../main/math/se2'
import { fromPose2, toPose2 } from '../../main/math/se3'
import { rootMeanSquare } from '../../main/math/statistics'
import type { Message } from '../../main/messages'
import { filterOf, FRAMES } from './fusion'

export const SPEEDS = [
  { type: 'odom', topic: '/odom', fuse: ['vx', 'vy', 'vyaw'] },
  { type: 'imu', topic: '/imu', fuse: ['vyaw'] },
]
export const MAP_POSE = [{ type: 'pose', topic: '/map_pose', fuse: ['x', 'y', 'yaw'] }]

export interface Drive {
  messages: Message[]
  /** Of the odometry's vx and vyaw and the gyro, then of any map pose. */
  sigmas: number[]
}

/** Forward speed and yaw rate at a time. */
type Speeds = (t: number) => [number, number]
const hash = (n: number) => Math.sin(12.9898 * n + 1)
export const MOTIONS = {
  waves: (t) => [0.5 + 0.3 * Math.sin(0.5 * t), 0.6 * Math.sin(0.3 * t) + 0.3 * Math.sin(1.1 * t)],
  steps: (t) => [0.4 + 0.3 * hash(Math.floor(t / 4)), 0.8 * hash(7 * Math.floor(t / 3))],
  stops: (t) => (t % 30 < 15 ? [0.6 * Math.sin((t % 30) / 4.775), 0.7 * Math.sin((t % 30) / 1.194)] : [0, 0]),
  straight: (t) => [0.5 + 0.3 * Math.sin(0.5 * t), 0],
  still: () => [0, 0],
} satisfies Record<string, Speeds>

const PLAIN = {
  seed: 1,
  duration: 120,
  motion: MOTIONS.waves as Speeds,
  /** Of odometry and gyro. Each divides 600. */
  rates: [20, 50],
  sigmas: [0.03, 0.08, 0.01],
  wheelBias: 0,
  gyroBias: 0,
  spikeShare: 0,
}

/** White noise of known size on known speeds, with zero covariances. Wheels at rest read exactly zero. */
export function plainDrive(options: Partial<typeof PLAIN> = {}): Drive {
  const { seed, duration, motion, rates, sigmas, wheelBias, gyroBias, spikeShare } = { ...PLAIN, ...options }
  const random = seededRandom(seed)
  const noise = (sigma: number) =>
    random.normal(sigma) + (random.uniform() < spikeShare ? random.normal(50 * sigma) : 0)
  const [nine, many] = [new Float64Array(9), new Float64Array(36)]
  const messages: Message[] = []
  let pose: Pose2 = { x: 30, y: -12, yaw: 2 }
  for (let step = 0; step <= 600 * duration; step++) {
    const [v, w] = motion(step / 600)
    const stamp = EPOCH + step / 600
    const times = { stamp, received: stamp }
    const rolls = Number(v !== 0 || w !== 0)
    // prettier-ignore
    if (step % (600 / rates[0]) === 0) messages.push({
      type: 'odometry', topic: '/odom', frame: 'odom', childFrame: 'base_link', ...times,
      pose: fromPose2({ x: 0, y: 0, yaw: 0 }), poseCovariance: many, twistCovariance: many,
      linear: [rolls * (v + noise(sigmas[0])), 0, 0], angular: [0, 0, rolls * (w + wheelBias + noise(sigmas[1]))],
    })
    // prettier-ignore
    if (step % (600 / rates[1]) === 0) messages.push({
      type: 'imu', topic: '/imu', frame: 'base_link', ...times,
      orientation: [0, 0, 0, 1], angular: [0, 0, w + gyroBias + noise(sigmas[2])], acceleration: [0, 0, 9.81],
      orientationCovariance: nine, angularCovariance: nine, accelerationCovariance: nine,
    })
    if (step % 60 === 0)
      messages.push({
        type: 'pose',
        topic: '/ground_truth',
        frame: 'world',
        ...times,
        pose: fromPose2(pose),
        covariance: null,
      })
    pose = compose(pose, { x: v / 600, y: 0, yaw: w / 600 })
  }
  return { messages, sigmas }
}

/**
 * The wheels' vx has the RMS of the sigmas that the simulator states. Their vyaw has its RMS error against the
 * true heading, since beside a gyro the error of the geometry shows too.
 */
export function simulatedDrive(seed: number, duration = 120): Drive {
  const { messages, truth } = simulateMessages({ seed, duration, zeroCovariances: true, scans: false })
  const stated = [...simulateMessages({ seed, duration, scans: false }).messages]
  const poses = stated.flatMap((one) => (one.type === 'pose' && one.topic === '/ground_truth' ? [one] : []))
  const errors = stated
    .filter((message) => message.type === 'odometry')
    .flatMap(({ linear, angular, twistCovariance }, i) => {
      if (i === 0 || (linear[0] === 0 && angular[2] === 0)) return []
      const turn = wrapAngle(toPose2(poses[i].pose).yaw - toPose2(poses[i - 1].pose).yaw)
      return [[Math.sqrt(twistCovariance[0]), angular[2] - turn / (poses[i].stamp - poses[i - 1].stamp)]]
    })
  const ofWheels = [0, 1].map((k) => rootMeanSquare(errors.map((error) => error[k])))
  const { gyroSigma, mapPositionSigma, mapYawSigma } = truth.noise
  return {
    messages: [...messages],
    sigmas: [...ofWheels, gyroSigma, mapPositionSigma, mapPositionSigma, mapYawSigma],
  }
}

export function dataOf({ messages }: Drive, settings: object = {}, withReference = false): FilterData {
  const filter = filterOf({ odom_sources: SPEEDS, ...settings })
  const reference: Track = messages.flatMap((message) =>
    message.type === 'pose' && message.topic === '/ground_truth'
      ? [{ t: message.stamp, ...toPose2(message.pose) }]
      : [],
  )
  return {
    filter,
    prepared: prepareRun(messages, filter, FRAMES),
    prepare: (other) => prepareRun(messages, other, FRAMES),
    reference: withReference ? reference : null,
    warnings: [],
  }
}

/** Each tuned sigma over the true one. */
export function sigmaRatios(
  { odom_sources: [wheels, gyro], map_sources }: ResolvedFilter,
  { sigmas }: Drive,
) {
  const ofMap = map_sources.flatMap(({ sigma }) => [sigma.x, sigma.y, sigma.yaw])
  return [wheels.sigma.vx, wheels.sigma.vyaw, gyro.sigma.vyaw, ...ofMap].map(
    (sigma, k) => (sigma ?? NaN) / sigmas[k],
  )
}

/** RMS distance from the truth over all the drives. */
export function driftOn(drives: Drive[], filter: ResolvedFilter) {
  const local = { ...filter, map_sources: [] }
  return rootMeanSquare(drives.map((drive) => analyseFilter(dataOf(drive, local, true), local).error!.rms))
}
