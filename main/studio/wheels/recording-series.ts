import { inTimeOrder, type PoseSeries, type WheelSeries } from '../../calibration/wheels/series'
import { UserError } from '../../errors'
import { createWheelReader } from '../../estimation/odometry/joints'
import type { Recording } from '../../io/recording/types'
import { toPose2 } from '../../math/se3'
import { median } from '../../math/statistics'
import type { Message, Pose3 } from '../../messages'
import type { Profile } from '../../profile/schema'
import { encodersOf } from '../../profile/wheels'

export interface RecordedSeries {
  wheels: WheelSeries
  poses: PoseSeries
  /** The frame in which the poses are given. */
  frame: string
  /** When the wheels' clock says that the recording began. */
  start: number
  /** The time offset if both topics reached the recorder equally fast. */
  clockOffset: number
}

function poseOf(message: Message): { pose: Pose3; child: string } | null {
  if (message.type === 'pose') return { pose: message.pose, child: '' }
  if (message.type === 'odometry') return { pose: message.pose, child: message.childFrame }
  if (message.type !== 'transforms') return null
  const [{ parentFromChild, child }] = message.transforms
  return { pose: parentFromChild, child }
}

/** One pass over two topics, keeping only their numbers. */
export async function readSeries(
  recording: Recording,
  topics: { wheels: string; reference: string },
  profile: Profile,
  warn: (note: string) => void,
): Promise<RecordedSeries> {
  const { left_joint, right_joint } = profile.encoders
  const readWheels = createWheelReader(encodersOf(profile), { left: left_joint, right: right_joint })
  const wheels = { t: [] as number[], left: [] as number[], right: [] as number[], lag: [] as number[] }
  const poses: PoseSeries & { lag: number[] } = { t: [], x: [], y: [], yaw: [], lag: [] }
  const joints = new Set<string>()
  const links = new Set<string>()
  let frame = ''

  for await (const batch of recording.read({ topics: [topics.wheels, topics.reference] })) {
    for (const message of batch) {
      if (message.type === 'notice') {
        warn(message.message)
      } else if (message.type === 'joints' || message.type === 'counts') {
        const step = readWheels(message)
        if (!step) {
          if (message.type === 'joints') message.names.forEach((name) => joints.add(name))
          continue
        }
        wheels.t.push(step.stamp)
        wheels.left.push((wheels.left.at(-1) ?? 0) + step.left)
        wheels.right.push((wheels.right.at(-1) ?? 0) + step.right)
        wheels.lag.push(message.received - step.stamp)
      } else {
        const seen = poseOf(message)
        if (!seen?.pose.position.every(Number.isFinite)) continue
        const { x, y, yaw } = toPose2(seen.pose)
        const stamp = message.stamp || message.received
        poses.t.push(stamp)
        poses.x.push(x)
        poses.y.push(y)
        poses.yaw.push(seen.pose.orientation.some(Boolean) ? yaw : NaN)
        poses.lag.push(message.received - stamp)
        frame = message.frame
        links.add(seen.child ? `${frame} → ${seen.child}` : frame)
      }
    }
  }

  const where = (topic: string): string => `${topic} in ${recording.path}`
  if (wheels.t.length < 2) {
    throw new UserError(
      `${where(topics.wheels)} has no readings of a left and a right wheel. Its joints: ${[...joints].join(', ') || 'none'}. Name the two as encoders.left_joint and encoders.right_joint in the profile.`,
    )
  }
  if (poses.t.length < 2)
    throw new UserError(
      `${where(topics.reference)} has fewer than two valid poses. Choose another reference.`,
    )
  if (links.size > 1) {
    throw new UserError(
      `${where(topics.reference)} mixes frames, such as ${[...links].slice(0, 2).join(' and ')}. Choose a reference that follows this robot alone, in one frame.`,
    )
  }
  // A position-only source leaves its orientation at one value.
  if (poses.yaw.every((yaw) => yaw === poses.yaw[0]) && poses.y.some((y) => y !== poses.y[0]))
    poses.yaw.fill(NaN)
  const wheelLag = median(wheels.lag)
  return {
    wheels: inTimeOrder(wheels),
    poses: inTimeOrder(poses),
    frame,
    start: recording.start - wheelLag,
    clockOffset: wheelLag - median(poses.lag),
  }
}
