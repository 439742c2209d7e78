import { normalize } from '../../math/quaternion'
import type { Message, Topic } from '../../messages'
import type { TagsConfig } from './config'
import { tagOfFrame } from './frames'
import type { Observation } from './types'

const POSES = /(^|\/)poses?_acquisition\/poses$/
const ODOMETRY = /(^|\/)poses?_acquisition\/odometry$/
const TF = /(^|\/)tf$/

/** Whether a topic shows that tags are in use. apriltag_ros in ROS 2 puts their poses on /tf, which does not. */
export function isTagTopic(topic: string | Pick<Topic, 'name' | 'type'>): boolean {
  const { name, type } = typeof topic === 'string' ? { name: topic, type: '' } : topic
  return POSES.test(name) || ODOMETRY.test(name) || /\/AprilTag(DetectionArray|Extended)$/.test(type)
}

export const mayCarryTags = (topic: Topic): boolean => isTagTopic(topic) || TF.test(topic.name)

/** Give it every message, /tf included. Of the config it reads only the tags' own frames. */
export function createTagListener({ list }: TagsConfig): (message: Message) => Observation[] {
  const named = new Map(list.flatMap(({ id, frame }) => (frame ? [[frame.replace(/^\//, ''), id]] : [])))
  const lastIncrement = new Map<string, number>()
  // apriltag_ros in ROS 1 can send each sighting twice, as a detection and on /tf.
  const detecting = new Set<string>()

  return (message) => {
    if (message.type !== 'transforms' || message.static) return []
    const [isOdometry, isTf] = [ODOMETRY.test(message.topic), TF.test(message.topic)]
    return message.transforms.flatMap((transform): Observation[] => {
      const { parent: observer, child, parentFromChild } = transform
      const tag =
        named.get(child) ?? tagOfFrame(child) ?? (POSES.test(message.topic) ? trailing(child) : null)
      if (tag === null && !isOdometry) return []
      const stamp = transform.stamp || message.received
      const orientation = normalize(parentFromChild.orientation)
      if (!observer || !orientation || ![stamp, ...parentFromChild.position].every(Number.isFinite)) return []
      const pose = { position: parentFromChild.position, orientation }

      if (isOdometry) {
        // The first increment began at a time that nobody knows.
        const since = Math.min(lastIncrement.get(observer) ?? stamp, stamp)
        lastIncrement.set(observer, stamp)
        return [{ type: 'increment', stamp, since, observer, motion: pose }]
      }
      if (!isTf) detecting.add(observer)
      if (tag === null || (isTf && detecting.has(observer))) return []
      return [{ type: 'sighting', stamp, observer, tag, cameraFromTag: pose }]
    })
  }
}

/** Everything on the topic of sightings is a tag, however it is spelt: tag402, apriltag_402. */
function trailing(frame: string): number | null {
  const found = /tag\D?(\d{1,9})$/i.exec(frame)
  return found && Number(found[1])
}
