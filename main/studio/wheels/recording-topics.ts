import { UserError } from '../../errors'
import {
  candidatesFor,
  chooseTopic,
  findTopic,
  proposeRoles,
  proposeTopic,
  type Role,
} from '../../estimation/topics'
import type { RecordedTopic, Recording } from '../../io/recording/types'
import type { Profile } from '../../profile/schema'

export interface TopicChoice {
  candidates: RecordedTopic[]
  /** Null where the user has to choose. */
  proposed: string | null
}

export type TopicChoices = Record<'wheels' | 'reference', TopicChoice>

/** The topics that could give the wheels and the reference. The profile's own come first where they exist. */
export function topicChoices(recorded: RecordedTopic[], profile: Profile): TopicChoices {
  const topics = recorded.filter(({ count }) => count > 1)
  const wheels = candidatesFor('wheels', topics) as RecordedTopic[]
  const single = topics.filter(({ type }) => type.endsWith('/TransformStamped'))
  const poses = [...(candidatesFor('reference', topics) as RecordedTopic[]), ...single]
  const asPoses = poses.map((topic) => (single.includes(topic) ? { ...topic, kind: 'pose' as const } : topic))
  const named = (name: string | null, candidates: RecordedTopic[]): string | undefined =>
    name ? findTopic(name, candidates)?.name : undefined
  const proposed = (role: Role, candidates: RecordedTopic[]): string | null =>
    named(profile.topics[role], candidates) ?? proposeTopic(role, candidates)
  const scans = candidatesFor('scan', topics) as RecordedTopic[]
  // Against a laser, odometry can stand in for the wheels.
  const odometry = scans.length > 0 ? (candidatesFor('odometry', topics) as RecordedTopic[]) : []
  const hasPose = asPoses.some((topic) => proposeTopic('reference', [topic]))
  return {
    wheels: {
      candidates: [...wheels, ...odometry],
      proposed: wheels.length > 0 ? proposed('wheels', wheels) : proposed('odometry', odometry),
    },
    reference: {
      candidates: [...poses, ...scans],
      proposed:
        named(profile.topics.reference, scans) ??
        proposed('reference', asPoses) ??
        (hasPose ? null : proposed('scan', scans)),
    },
  }
}

/** As a reference, the word `scan` stands for the laser, whatever its topic is called. */
export function referenceName(
  wanted: string | undefined,
  { topics, path }: Pick<Recording, 'topics' | 'path'>,
  profile: Profile,
): string | undefined {
  if (wanted !== 'scan') return wanted
  const filled = topics.filter(({ count }) => count > 1)
  const scan = proposeRoles(filled, profile.topics).scan ?? chooseTopic('scan', filled, null, path)
  if (scan) return scan
  throw new UserError(`${path} has no laser scans. Record a LaserScan topic, or choose another reference.`)
}

const ROLES = {
  wheels: { noun: 'wheel', needs: 'a JointState with both wheels' },
  reference: { noun: 'reference', needs: 'a laser scan, or a pose from motion capture, tags or a localiser' },
}

export function pickTopic(
  role: keyof TopicChoices,
  choices: TopicChoices,
  wanted: string | undefined,
  path: string,
): RecordedTopic {
  const { candidates, proposed } = choices[role]
  const { noun, needs } = ROLES[role]
  const topic = findTopic(wanted ?? proposed ?? '', candidates)
  if (topic) return topic
  if (candidates.length === 0) throw new UserError(`${path} has no ${noun} topic. Record ${needs}.`)
  const listed = `Its candidates: ${candidates.map(({ name }) => name).join(', ')}.`
  if (wanted !== undefined) throw new UserError(`${path} has no ${noun} topic ${wanted}. ${listed}`)
  const caution = candidates.some(({ kind }) => kind === 'odometry')
    ? ' Odometry made from the same wheels only gives back the values that the robot uses today.'
    : ''
  throw new UserError(`${path} has no clear ${noun} topic. ${listed} Choose one with --${role}.${caution}`)
}
