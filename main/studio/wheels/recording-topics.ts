import { UserError } from '../../errors'
import { candidatesFor, findTopic, proposeTopic } from '../../estimation/topics'
import type { RecordedTopic } from '../../io/recording/types'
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
  return {
    wheels: {
      candidates: wheels,
      proposed: named(profile.topics.wheels, wheels) ?? proposeTopic('wheels', wheels),
    },
    reference: {
      candidates: poses,
      proposed: named(profile.topics.reference, poses) ?? proposeTopic('reference', asPoses),
    },
  }
}

const ROLES = {
  wheels: { noun: 'wheel', needs: 'a JointState with both wheels' },
  reference: { noun: 'reference', needs: 'a pose from motion capture, tags or a localiser' },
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
