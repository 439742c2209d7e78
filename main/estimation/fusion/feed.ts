import { IDENTITY, type Pose3, toRotationMatrix } from '../../math/se3'
import type { Message, Notice } from '../../messages'
import type { TransformTree } from '../frames/tree'
import { AXES, type FilterSource, type ResolvedFilter } from './config'
import { type BiasLearner, createBiasLearner, withoutBias } from './gyro-bias'
import { type Measurement, sourcesOf, UNKNOWN_VARIANCE } from './measurement'
import { type AxisSet, POSE_AXES } from './model'
import { type Frames, lookUpFixed, mountAdvice } from './mounts'
import { axisSet, createSensor, type Reading, type Sensor, type SensorMessage } from './sensor'

export interface FeedContext {
  filter: ResolvedFilter
  frames: Frames
  tree: TransformTree
  /** Says each thing once. */
  say(level: Notice['level'], message: string): void
}

/** One source: from its messages to measurements for each filter. */
export interface Feed {
  number: number
  topic: string
  isMap: boolean
  accepts(message: Message): message is SensorMessage
  /** Whether its mount is known, or no longer worth waiting for. */
  isReady(message: SensorMessage): boolean
  /** Stops waiting for its mount. */
  settle(message: SensorMessage): void
  /** Null where the message cannot be used at all. */
  read(message: SensorMessage, stamp: number): { local: Measurement[]; global: Measurement[] } | null
  /** Of an IMU among the odom sources, whether or not its bias is removed. */
  gyro: BiasLearner | null
  /** Counts its messages. */
  serial: number
}

const YAW: AxisSet = 1 << AXES.indexOf('yaw')
const TWIST_AXES: AxisSet = POSE_AXES << 6
const TYPES: Record<FilterSource['type'], { messages: Message['type'][]; axes: AxisSet }> = {
  odom: { messages: ['odometry', 'pose'], axes: POSE_AXES | TWIST_AXES },
  pose: { messages: ['pose', 'odometry'], axes: POSE_AXES },
  twist: { messages: ['odometry'], axes: TWIST_AXES },
  imu: { messages: ['imu'], axes: 0b111_111_000_111_000 },
}
/** A mount that is missing is looked for again after this many messages. */
const RETRY = 20

/** How the global filter reads an odom source; null where it reads it just as the local one does. */
function globalReading(filter: ResolvedFilter, source: FilterSource, local: Reading): Reading | null {
  let fused = filter.global.map_sources_only || filter.map_sources.length === 0 ? 0 : local.fused
  for (const twin of filter.map_sources) if (twin.topic === source.topic) fused &= ~axisSet(twin.fuse)
  // Gravity fixes an IMU's roll and pitch in any frame. Its yaw holds in the map unless the map has its own.
  const mapHasYaw = filter.map_sources.some(({ fuse, differential }) => !differential && fuse.includes('yaw'))
  const drifting = source.type === 'imu' ? (mapHasYaw ? YAW : 0) : POSE_AXES
  const increments = local.increments | (drifting & fused)
  // An increment would only repeat a velocity that the source gives itself.
  fused &= ~(increments & ~local.increments & (fused >> 6))
  return fused === local.fused && increments === local.increments ? null : { ...local, fused, increments }
}

export function createFeed(number: number, { filter, frames, tree, say }: FeedContext): Feed {
  const { list, source } = sourcesOf(filter)[number]
  const { topic, type } = source
  const isMap = list === 'map_sources'
  const fused = axisSet(source.fuse) & TYPES[type].axes
  const mounts = new Map<string, Pose3 | null>()
  const sensors = new Map<string, [own: Sensor, global: Sensor | null]>()
  const faults = new Set<string>()

  function sensorFrame(message: SensorMessage): string {
    if (message.type === 'pose') return ''
    return source.frame ?? (message.type === 'imu' ? message.frame : message.childFrame)
  }

  function findMount(frame: string): Pose3 | null {
    return lookUpFixed(filter, tree, [frames.base, frame], 'all')
  }

  function mountOf(frame: string): Pose3 | null {
    const known = mounts.get(frame)
    if (known || (known === null && feed.serial % RETRY !== 0)) return known
    let mount = findMount(frame)
    if (!mount) {
      const missing = `No transform links ${frame}, the frame of ${topic}, to ${frames.base}`
      const advice = mountAdvice(frames.base, frame)
      if (type !== 'imu' || /(^|\/)base_(link|footprint)$/.test(frame)) {
        say('info', `${missing}, so the two are taken to be the same. If they are not, give it ${advice}`)
        mount = IDENTITY
      } else say('warning', `${missing}, so its messages are skipped. Give the mount ${advice}`)
    }
    mounts.set(frame, mount)
    return mount
  }

  function worldFrom(frame: string): Pose3 {
    const world = isMap ? frames.map : frames.odom
    const found = lookUpFixed(filter, tree, [world, frame], 'static')
    if (!found)
      say(
        'info',
        `The poses of ${topic} are in ${frame}, which no static transform links to ${world}, so the two are taken to be the same.`,
      )
    return found ?? IDENTITY
  }

  /** Masks are in the sensor's frame, so the yaw rate of an IMU on its side is not the robot's. */
  function checkUpright({ orientation }: Pose3): void {
    const upward = toRotationMatrix(orientation).slice(6).map(Math.abs)
    const axis = (['vroll', 'vpitch', 'vyaw'] as const)[upward.indexOf(Math.max(...upward))]
    if (source.fuse.includes('vyaw') && !source.fuse.includes(axis))
      say(
        'warning',
        `${topic} is mounted on its side, so the robot's turning is its ${axis}, which is not fused. Add ${axis} to the source's axes.`,
      )
  }

  function open(message: SensorMessage, baseFromSensor: Pose3): [Sensor, Sensor | null] {
    const isImu = type === 'imu'
    if (isImu) checkUpright(baseFromSensor)
    const frame = message.type === 'pose' ? (source.frame ?? message.frame) : message.frame
    const hasPose = !isImu && (fused & POSE_AXES) !== 0
    const drifts = isMap && hasPose && frame === frames.odom && frame !== frames.map && !source.differential
    if (drifts)
      say(
        'info',
        `The poses of ${topic} are in ${frame}, so they are fused as increments, not as places on the map.`,
      )
    const increments = source.differential || drifts ? POSE_AXES : 0
    const own: Reading = {
      source: number,
      fused,
      increments,
      relative: source.relative,
      removeGravity: !source.gravity_compensated,
      baseFromSensor,
      worldFromFrame: hasPose && !increments ? worldFrom(frame) : IDENTITY,
    }
    const other = isMap ? null : globalReading(filter, source, own)
    return [createSensor(filter, own, isImu), other && createSensor(filter, other, isImu)]
  }

  function checkVariances({ layout, variances }: Measurement): void {
    for (const axis of layout.sourceAxes) {
      const variance = variances[axis - layout.first]
      if ((variance > 0 && variance < UNKNOWN_VARIANCE) || source.sigma[AXES[axis]]) continue
      const fault =
        variance === 0
          ? 'zero variances, so the filter trusts it almost completely'
          : 'variances that are huge or not numbers, so those axes are left out'
      if (!faults.has(fault))
        say('warning', `${topic} has ${fault}. Give the source a sigma, or tune the filter.`)
      faults.add(fault)
    }
  }

  const feed: Feed = {
    number,
    topic,
    isMap,
    serial: 0,
    gyro: type === 'imu' && !isMap ? createBiasLearner() : null,
    accepts: (message): message is SensorMessage =>
      message.topic === topic && TYPES[type].messages.includes(message.type),
    isReady(message) {
      const frame = sensorFrame(message)
      return mounts.has(frame) || findMount(frame) !== null
    },
    settle: (message) => void mountOf(sensorFrame(message)),
    read(message, stamp) {
      if (feed.gyro && message.type === 'imu') {
        feed.gyro.seeGyro(message, stamp)
        if (source.remove_gyro_bias) message = withoutBias(message, feed.gyro.bias())
      }
      const frame = sensorFrame(message)
      const mount = mountOf(frame)
      if (!mount) return null
      const key = `${frame} ${message.frame}`
      const [own, other] = sensors.get(key) ?? sensors.set(key, open(message, mount)).get(key)!
      const parts = own(message, stamp, feed.serial)
      const usable = parts.filter((part) => part !== null)
      const forGlobal = other ? other(message, stamp, feed.serial).filter((part) => part !== null) : usable
      usable.forEach(checkVariances)
      if (usable.length < parts.length) {
        say(
          'warning',
          `${topic} has values that are not numbers, are absurdly large, or are an empty quaternion. They are skipped; check its driver.`,
        )
        if (usable.length === 0) return null
      }
      return { local: isMap ? [] : usable, global: forGlobal }
    },
  }
  return feed
}
