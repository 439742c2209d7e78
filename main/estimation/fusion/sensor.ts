import { conjugate, multiply, normalize, rotate, yawOf } from '../../math/quaternion'
import {
  between,
  compose,
  fromRollPitchYaw,
  IDENTITY,
  inverse,
  log,
  type Pose3,
  type Quaternion,
  toRollPitchYaw,
  toRotationMatrix,
  type Vector3,
} from '../../math/se3'
import type { ImuMessage, MessageOf } from '../../messages'
import { LONGEST_GAP } from './clock'
import { AXES, type FilterSource, type ResolvedFilter } from './config'
import { turnCovariance } from './estimate'
import {
  type Kind,
  type Layout,
  layoutOf,
  type Measurement,
  type Noise,
  readNoise,
  UNKNOWN_VARIANCE,
} from './measurement'
import { ACCELERATION, type AxisSet, has, LINEAR, OFF_PLANE, POSE_AXES } from './model'
import { MODELS } from './settings'

export type SensorMessage = MessageOf<'odometry' | 'imu' | 'pose'>

export const axisSet = (fuse: FilterSource['fuse']): AxisSet =>
  fuse.reduce((set, axis) => set | (1 << AXES.indexOf(axis)), 0)

/** One way of reading a source. The two filters may read it differently. */
export interface Reading {
  source: number
  fused: AxisSet
  /** Pose axes that enter as velocities. */
  increments: AxisSet
  relative: boolean
  removeGravity: boolean
  baseFromSensor: Pose3
  worldFromFrame: Pose3
}

/** The parts of a message; null for one that holds no usable numbers. */
export type Sensor = (message: SensorMessage, stamp: number, serial: number) => (Measurement | null)[]

/** No robot's reading comes near these, in SI units. */
const LIMITS: Record<Kind, number> = { pose: 1e8, twist: 1e3, acceleration: 1e3 }
/** An acceleration is not taken to have lasted longer than this many seconds. */
const LONGEST_INTERVAL = 0.5
/** For a pose without a covariance: 5 cm and 0.02 rad. */
const PLAIN_POSE: Noise = { variances: [0.0025, 0.0025, 0.0025, 0.0004, 0.0004, 0.0004], covariance: null }

function turnNoise({ variances, covariance }: Noise, turn: Quaternion): Noise {
  const whole = covariance ?? Array.from({ length: 36 }, (_, at) => (at % 7 === 0 ? variances[at / 7] : 0))
  return readNoise(turnCovariance(whole, toRotationMatrix(turn)), 6)
}

export function createSensor(filter: ResolvedFilter, reading: Reading, isImu: boolean): Sensor {
  const { source, fused, increments, baseFromSensor, worldFromFrame } = reading
  const { bodyErrors } = MODELS[filter.model]
  const held = filter.two_d_mode ? OFF_PLANE : 0
  const mount = baseFromSensor.orientation
  const sensorFromBase = inverse(baseFromSensor)
  const lever = baseFromSensor.position.some((value) => value !== 0) ? baseFromSensor.position : null
  // An IMU's roll and pitch swap with its heading on the robot; its yaw is about the vertical anyway.
  const poseTurn = isImu ? fromRollPitchYaw(0, 0, yawOf(mount)) : worldFromFrame.orientation
  const part = (axes: AxisSet, first: number, to: number, turn: Quaternion): Layout | null =>
    (axes >> first) & POSE_AXES ? layoutOf(axes, first, to, toRotationMatrix(turn), held) : null
  const ofPose = part(fused & ~increments, 0, 0, poseTurn)
  const ofIncrement = part(fused & increments, 0, LINEAR, isImu ? poseTurn : IDENTITY.orientation)
  const ofTwist = part(fused, LINEAR, LINEAR, mount)
  const ofAcceleration = part(fused, ACCELERATION, ACCELERATION, mount)

  let origin: Pose3 | null = null
  let previous: { stamp: number; pose: Pose3; noise: Noise } | null = null
  let lastAcceleration = NaN
  let now = { stamp: 0, serial: 0 }
  let parts: (Measurement | null)[] = []

  /** `six` are in the robot's or the world's frame, in the order of the states. */
  function add(kind: Kind, layout: Layout, six: number[], noise: Noise, more?: Partial<Measurement>): void {
    const values = layout.axes.map((axis) => six[axis % 6])
    const { variances, covariance } = noise
    const { stamp, serial } = now
    // prettier-ignore
    const measurement: Measurement = {
      source, serial, stamp, kind, layout, values, variances, covariance,
      sigmaScale: more?.sigmaScale ?? 1, lever: more?.lever ?? null,
      gravity: more?.gravity ?? 0, interval: more?.interval ?? 0,
    }
    parts.push(values.every((value) => Math.abs(value) < LIMITS[kind]) ? measurement : null)
  }

  /** Rubbish on an axis that is not fused must not spread to the others when they are turned. */
  function clean(vector: Vector3, first: number): Vector3 {
    const isSpare = (i: number): boolean => !has(fused & ~(isImu ? 0 : held), first + i)
    return vector.map((value, i) => (isSpare(i) && !Number.isFinite(value) ? 0 : value)) as Vector3
  }

  function addIncrement(layout: Layout, pose: Pose3, noise: Noise): void {
    const dt = previous ? now.stamp - previous.stamp : 0
    if (previous && dt > 0 && dt <= LONGEST_GAP) {
      const moved = between(previous.pose, pose)
      const step = bodyErrors ? log(moved) : [...moved.position, ...toRollPitchYaw(moved.orientation)]
      const before = previous.noise
      // robot_localization's rule, kept so that its users' values mean the same here.
      const variances = noise.variances.map((variance, i) =>
        Math.max(variance, before.variances[i]) < UNKNOWN_VARIANCE
          ? (variance + before.variances[i]) * dt
          : UNKNOWN_VARIANCE,
      )
      const rates = step.map((value) => value / dt)
      add('twist', layout, rates, { variances, covariance: null }, { sigmaScale: 2 * dt })
    }
    if (dt !== 0 || !previous) previous = { stamp: now.stamp, pose, noise }
  }

  function addPose({ position, orientation }: Pose3, noise: Noise): void {
    const unit = normalize(orientation) ?? (fused & 0b111000 ? null : IDENTITY.orientation)
    const place = clean(position, 0)
    if (!unit || !place.every((value) => Math.abs(value) < LIMITS.pose)) return void parts.push(null)
    let pose: Pose3 = isImu
      ? { position: place, orientation: multiply(unit, conjugate(mount)) }
      : compose({ position: place, orientation: unit }, sensorFromBase)
    if (ofIncrement) addIncrement(ofIncrement, pose, noise)
    if (!ofPose) return
    if (reading.relative) pose = between((origin ??= pose), pose)
    if (worldFromFrame !== IDENTITY) pose = compose(worldFromFrame, pose)
    const six = [...pose.position, ...toRollPitchYaw(pose.orientation)]
    const isRound = !noise.covariance && noise.variances[0] === noise.variances[1]
    const toBody = bodyErrors && !isImu && !isRound && (fused & 0b100011) === 0b100011
    add('pose', ofPose, six, toBody ? turnNoise(noise, fromRollPitchYaw(0, 0, -six[5])) : noise)
  }

  function addTwist(layout: Layout, linear: Vector3, angular: Vector3, noise: Noise): void {
    const six = [...rotate(mount, clean(linear, LINEAR)), ...rotate(mount, clean(angular, LINEAR + 3))]
    add('twist', layout, six, noise, { lever: isImu ? null : lever })
  }

  function addAcceleration(layout: Layout, message: ImuMessage, attitude: Quaternion | null): void {
    let gravity = reading.removeGravity ? filter.gravity : 0
    let acceleration = clean(message.acceleration, ACCELERATION)
    if (attitude) {
      const felt = rotate(conjugate(attitude), [0, 0, gravity])
      acceleration = acceleration.map((value, i) => value - felt[i]) as Vector3
      gravity = 0
    }
    const since = now.stamp - lastAcceleration
    lastAcceleration = now.stamp
    const interval = since > 0 ? Math.min(since, LONGEST_INTERVAL) : 0
    const noise = readNoise(message.accelerationCovariance, 3)
    add('acceleration', layout, rotate(mount, acceleration), noise, { lever, gravity, interval })
  }

  function addImu(message: ImuMessage): void {
    const { orientation, orientationCovariance, angular, angularCovariance } = message
    const oriented = orientationCovariance[0] !== -1
    if (oriented && (ofPose || ofIncrement))
      addPose({ position: [0, 0, 0], orientation }, readNoise(orientationCovariance, 3, 3))
    if (ofTwist && angularCovariance[0] !== -1)
      addTwist(ofTwist, [0, 0, 0], angular, readNoise(angularCovariance, 3, 3))
    // Drivers without an orientation often send the identity, and do not say so.
    const attitude = oriented && orientation.slice(0, 3).some(Boolean) ? normalize(orientation) : null
    if (ofAcceleration && message.accelerationCovariance[0] !== -1)
      addAcceleration(ofAcceleration, message, attitude)
  }

  return (message, stamp, serial) => {
    now = { stamp, serial }
    parts = []
    if (message.type === 'imu') addImu(message)
    else if (ofPose || ofIncrement) {
      const covariance = message.type === 'pose' ? message.covariance : message.poseCovariance
      addPose(message.pose, covariance ? readNoise(covariance, 6) : PLAIN_POSE)
    }
    if (message.type === 'odometry' && ofTwist)
      addTwist(ofTwist, message.linear, message.angular, readNoise(message.twistCovariance, 6))
    return parts
  }
}
