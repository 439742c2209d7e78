import { createTransformTree } from '../../../estimation/frames/tree'
import type { JointNames } from '../../../estimation/odometry/joints'
import { rotate } from '../../../math/quaternion'
import { IDENTITY, type Pose2 } from '../../../math/se2'
import { fromRollPitchYaw, toRollPitchYaw } from '../../../math/se3'
import { median } from '../../../math/statistics'
import type { ImuMessage, Message, Pose3, ScanMessage } from '../../../messages'
import { countsAt } from '../series'
import type { MountFrame, WheelCalibration } from '../types'
import { calibrateWithMount } from './calibrate'
import { addGyroReading, emptyGyro } from './gyro'
import { sensorMotion } from './model'
import { createScanTracker, type ScanTracker } from './scan-motions'
import type { MountInput, MountRun } from './types'
import { createWheelLog, type WheelLog } from './wheel-log'

export interface LaserSettings extends Omit<MountInput, 'runs'> {
  /** Of the run, in the result. */
  name: string
  joints: JointNames
  baseFrame: string
  /** Where one is not named, the first topic of its kind is followed. */
  topics?: Partial<Record<'wheels' | 'odometry' | 'scan' | 'imu', string | null>>
}

export interface LaserCalibration {
  /** Takes messages of any kind as they arrive. Scans are matched here and never again. */
  push(message: Message): void
  /** The evidence so far. */
  run(): MountRun
  /** The message that the wheels were first read from; odometry only serves where nothing else does. */
  wheelSource(): WheelLog['first']
  /** Fits the evidence so far. Before there is enough, it holds no values and says what to drive. */
  result(): WheelCalibration
}

/** A laser whose roll or pitch changes by more radians than this is followed afresh. */
const SAME_LEVEL = 0.02

export function createLaserCalibration(settings: LaserSettings): LaserCalibration {
  const { name, encoders, joints, nominal } = settings
  const topics = { ...settings.topics }
  const tree = createTransformTree({ historySeconds: 2 })
  const [wheels, odometry] = [0, 1].map(() => createWheelLog(encoders, joints, nominal))
  const gyro = emptyGyro()
  const scanLags: number[] = []
  let frame: MountFrame | undefined
  let tracker: ScanTracker | undefined

  const source = (): WheelLog => (wheels.series.t.length > 1 || !odometry.first ? wheels : odometry)

  function place(child: string): { parent: string; pose: Pose3 } | null {
    const moving = odometry.first?.type === 'odometry' ? [odometry.first.childFrame] : []
    for (const parent of [settings.baseFrame, ...moving, 'base_footprint']) {
      const pose = parent === child ? null : tree.lookup(parent, child, 'latest')
      if (pose) return { parent, pose }
    }
    return null
  }

  function byWheels(from: number, to: number): Pose2 {
    const { series, lags } = source()
    if (series.t.length < 2) return IDENTITY
    const offset = lags[lags.length - 1] - scanLags[scanLags.length - 1]
    const shift = Math.abs(offset) > 1 ? offset : 0
    const [before, after] = [countsAt(series, from - shift), countsAt(series, to - shift)]
    const steps = Float64Array.of(after[0] - before[0], after[1] - before[1])
    return sensorMotion(steps, { ...nominal, baseFromSensor: frame?.stated ?? IDENTITY })
  }

  function pushScan(scan: ScanMessage): void {
    if (!frame?.stated) {
      const placed = place(scan.frame)
      const [roll, pitch, yaw] = placed ? toRollPitchYaw(placed.pose.orientation) : [0, 0, 0]
      const [x, y, z] = placed?.pose.position ?? [0, 0, 0]
      frame = { name: scan.frame, stated: placed && { parent: placed.parent, x, y, z, roll, pitch, yaw } }
      if (!tracker || Math.hypot(roll, pitch) > SAME_LEVEL)
        tracker = createScanTracker(
          { position: [0, 0, 0], orientation: fromRollPitchYaw(roll, pitch, 0) },
          byWheels,
        )
    }
    scanLags.push(scan.stamp && scan.received - scan.stamp)
    tracker?.push(scan)
  }

  function pushImu({ frame: imuFrame, stamp, received, angular, angularCovariance }: ImuMessage): void {
    if (angularCovariance[0] === -1) return
    const mount = place(imuFrame)?.pose.orientation
    addGyroReading(gyro, stamp || received, mount ? rotate(mount, angular) : angular)
  }

  function push(message: Message): void {
    const follows = (role: keyof typeof topics): boolean => (topics[role] ??= message.topic) === message.topic
    if (message.type === 'transforms') message.transforms.forEach((link) => tree.add(link, message.static))
    else if (message.type === 'scan' && follows('scan')) pushScan(message)
    else if (message.type === 'imu' && follows('imu')) pushImu(message)
    else if (message.type === 'odometry' && follows('odometry')) odometry.push(message)
    else if (message.type === 'counts' || message.type === 'joints') {
      if ((topics.wheels ?? message.topic) === message.topic) wheels.push(message)
    }
  }

  function run(): MountRun {
    const { series, lags, first } = source()
    const start = series.t[0] ?? 0
    return {
      name,
      start,
      duration: (series.t.at(-1) ?? 0) - start,
      wheels: series,
      counted: first?.type === 'counts',
      motions: series.t.length > 1 ? (tracker?.motions ?? []) : [],
      clockOffset: median(lags) - median(scanLags) || 0,
      gyro,
      frame,
    }
  }

  return {
    push,
    run,
    wheelSource: () => source().first,
    result: () => calibrateWithMount({ ...settings, runs: [run()] }).result,
  }
}
