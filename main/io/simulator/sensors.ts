import { startOdometry, stepOdometry } from '../../estimation/odometry/odometry'
import { compose, IDENTITY, type Pose2 } from '../../math/se2'
import { fromPose2 } from '../../math/se3'
import type { Message, Pose3, StampedTransform, Topic } from '../../messages'
import { STEP } from './body'
import { header, type Sensor, timeOf } from './sensor'
import { TAG_TOPICS } from './tags'
import { BASE_FROM_LASER, NOMINAL, randomStream, TICKS_PER_REV, type Truth } from './truth'
import { castRay } from './world'

export const TOPICS: Topic[] = [
  { name: '/ground_truth', type: 'geometry_msgs/msg/PoseStamped', kind: 'pose' },
  { name: '/imu', type: 'sensor_msgs/msg/Imu', kind: 'imu' },
  { name: '/joint_states', type: 'sensor_msgs/msg/JointState', kind: 'joints' },
  { name: '/map_pose', type: 'geometry_msgs/msg/PoseWithCovarianceStamped', kind: 'pose' },
  { name: '/odom', type: 'nav_msgs/msg/Odometry', kind: 'odometry' },
  ...TAG_TOPICS,
  { name: '/scan', type: 'sensor_msgs/msg/LaserScan', kind: 'scan' },
  { name: '/tf', type: 'tf2_msgs/msg/TFMessage', kind: 'transforms' },
  { name: '/tf_static', type: 'tf2_msgs/msg/TFMessage', kind: 'transforms' },
]

const GRAVITY = 9.80665
const STEPS_PER = { wheels: 2, scan: 10, mapPose: 20 }
const LASER = { beams: 360, rangeMin: 0.1, rangeMax: 12, height: 0.2 }
const TICK = (2 * Math.PI) / TICKS_PER_REV
/** For the axes that a level floor fixes. Zero would read as "not filled in". */
const FLOOR_VARIANCE = 1e-6

export interface SensorSetup {
  seed: number
  truth: Truth
  zeroCovariances: boolean
}

function mountedAt({ x, y, yaw }: Pose2, height: number): Pose3 {
  return { ...fromPose2({ x, y, yaw }), position: [x, y, height] }
}

function diagonal(variances: number[]): Float64Array {
  const matrix = new Float64Array(variances.length ** 2)
  variances.forEach((variance, i) => (matrix[i * (variances.length + 1)] = variance))
  return matrix
}

/** ROS's 6×6 from a 3×3 of x, y and yaw. */
function planarCovariance(planar: ArrayLike<number>): Float64Array {
  const matrix = diagonal([0, 0, FLOOR_VARIANCE, FLOOR_VARIANCE, FLOOR_VARIANCE, 0])
  const axes = [0, 1, 5]
  axes.forEach((row, i) => axes.forEach((column, j) => (matrix[6 * row + column] = planar[3 * i + j])))
  return matrix
}

function stated(setup: SensorSetup, covariance: Float64Array): Float64Array {
  return setup.zeroCovariances ? covariance.fill(0) : covariance
}

function tf(topic: string, step: number, links: Omit<StampedTransform, 'stamp'>[]): Message {
  return {
    type: 'transforms',
    ...header(topic, links[0].parent, step),
    transforms: links.map((link) => ({ stamp: timeOf(step), ...link })),
    static: topic === '/tf_static',
    single: false,
  }
}

const mounts: Sensor = (step) => {
  if (step > 0) return []
  return [
    tf('/tf_static', step, [
      { parent: 'base_link', child: 'laser', parentFromChild: mountedAt(BASE_FROM_LASER, LASER.height) },
      { parent: 'base_link', child: 'imu_link', parentFromChild: mountedAt(IDENTITY, 0.08) },
    ]),
  ]
}

const groundTruth: Sensor = (step, { mapFromBase }) =>
  step % STEPS_PER.wheels
    ? []
    : [
        {
          type: 'pose',
          ...header('/ground_truth', 'map', step),
          pose: fromPose2(mapFromBase),
          covariance: null,
        },
      ]

function wheels(setup: SensorSetup): Sensor {
  const period = STEPS_PER.wheels * STEP
  const { slipSigma } = setup.truth.noise
  const speedVariance = (angle: number, radius: number): number =>
    (slipSigma ** 2 * Math.abs(angle * radius) + (TICK * radius) ** 2 / 6) / period ** 2
  let last = { left: 0, right: 0 }
  let odometry = startOdometry()
  return (step, body) => {
    if (step % STEPS_PER.wheels) return []
    const left = Math.floor(body.wheels.left / TICK + 0.5) * TICK
    // The two encoders are not in phase.
    const right = Math.floor(body.wheels.right / TICK + 0.2) * TICK
    const turned = { left: left - last.left, right: right - last.right }
    last = { left, right }
    odometry = stepOdometry(odometry, turned, period, NOMINAL, { slipSigma })
    const both =
      speedVariance(turned.left, NOMINAL.leftRadius) + speedVariance(turned.right, NOMINAL.rightRadius)
    const twistVariances = [both / 4, FLOOR_VARIANCE, both / NOMINAL.baseline ** 2]
    const poseCovariance = odometry.covariance.map((value, i) => value + (i % 4 ? 0 : FLOOR_VARIANCE))
    return [
      {
        type: 'joints',
        ...header('/joint_states', 'base_link', step),
        names: ['left_wheel_joint', 'right_wheel_joint'],
        positions: Float64Array.of(left, right),
        velocities: Float64Array.of(turned.left / period, turned.right / period),
      },
      {
        type: 'odometry',
        ...header('/odom', 'odom', step),
        childFrame: 'base_link',
        pose: fromPose2(odometry.pose),
        poseCovariance: stated(setup, planarCovariance(poseCovariance)),
        linear: [odometry.twist.linear, 0, 0],
        angular: [0, 0, odometry.twist.angular],
        twistCovariance: stated(setup, planarCovariance(diagonal(twistVariances))),
      },
      tf('/tf', step, [{ parent: 'odom', child: 'base_link', parentFromChild: fromPose2(odometry.pose) }]),
    ]
  }
}

function imu(setup: SensorSetup): Sensor {
  const random = randomStream(setup.seed, 'imu')
  const { gyroBias, noise } = setup.truth
  const gyro = (axis: number, rate: number): number => rate + gyroBias[axis] + random.normal(noise.gyroSigma)
  const felt = (acceleration: number): number => acceleration + random.normal(noise.accelerationSigma)
  const covariance = (sigma: number): Float64Array => stated(setup, diagonal(Array(3).fill(sigma ** 2)))
  return (step, { actual, acceleration }) => [
    {
      type: 'imu',
      ...header('/imu', 'imu_link', step),
      orientation: [0, 0, 0, 1],
      orientationCovariance: diagonal([-1, 0, 0]),
      angular: [gyro(0, 0), gyro(1, 0), gyro(2, actual.angular)],
      angularCovariance: covariance(noise.gyroSigma),
      acceleration: [felt(acceleration), felt(actual.linear * actual.angular), felt(GRAVITY)],
      accelerationCovariance: covariance(noise.accelerationSigma),
    },
  ]
}

function laser({ seed, truth }: SensorSetup): Sensor {
  const random = randomStream(seed, 'scan')
  const { beams, rangeMin, rangeMax } = LASER
  const beamsPerStep = beams / STEPS_PER.scan
  const scanTime = STEPS_PER.scan * STEP
  const angleMin = Math.fround(-Math.PI)
  const angleIncrement = Math.fround((2 * Math.PI) / beams)
  let ranges = new Float32Array(beams)
  return (step, { mapFromBase, actual }) => {
    if (step === 0) return []
    for (let i = 0; i < beamsPerStep; i++) {
      const beam = ((step - 1) % STEPS_PER.scan) * beamsPerStep + i
      const ago = (1 - i / beamsPerStep) * STEP
      const then = compose(mapFromBase, { x: -actual.linear * ago, y: 0, yaw: -actual.angular * ago })
      const { x, y, yaw } = compose(then, BASE_FROM_LASER)
      const range =
        castRay(x, y, yaw + angleMin + beam * angleIncrement) + random.normal(truth.noise.rangeSigma)
      ranges[beam] = range > rangeMax ? Infinity : range < rangeMin ? -Infinity : range
    }
    if (step % STEPS_PER.scan) return []
    const swept = ranges
    ranges = new Float32Array(beams)
    return [
      {
        type: 'scan',
        ...header('/scan', 'laser', step - STEPS_PER.scan, step),
        angleMin,
        angleIncrement,
        // As on the wire, so that a recording gives back the same numbers.
        timeIncrement: Math.fround(scanTime / beams),
        scanTime: Math.fround(scanTime),
        rangeMin: Math.fround(rangeMin),
        rangeMax,
        ranges: swept,
      },
    ]
  }
}

function mapPose(setup: SensorSetup): Sensor {
  const random = randomStream(setup.seed, 'mapPose')
  const { mapPositionSigma, mapYawSigma } = setup.truth.noise
  const variances = [mapPositionSigma ** 2, mapPositionSigma ** 2, mapYawSigma ** 2]
  const underway: Message[] = []
  return (step, { mapFromBase: { x, y, yaw } }) => {
    if (step % STEPS_PER.mapPose === 0) {
      underway.push({
        type: 'pose',
        ...header('/map_pose', 'map', step, step + Math.round(random.uniform(0.2, 0.4) / STEP)),
        pose: fromPose2({
          x: x + random.normal(mapPositionSigma),
          y: y + random.normal(mapPositionSigma),
          yaw: yaw + random.normal(mapYawSigma),
        }),
        covariance: stated(setup, planarCovariance(diagonal(variances))),
      })
    }
    return underway.splice(0, underway.filter(({ received }) => received <= timeOf(step)).length)
  }
}

export function createSensors(setup: SensorSetup, scans = true): Sensor[] {
  return [mounts, wheels(setup), groundTruth, imu(setup), ...(scans ? [laser(setup)] : []), mapPose(setup)]
}
