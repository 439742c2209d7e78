import type { Message, TransformsMessage } from '../../messages'
import type { RecordedTopic, Recording } from './types'

/** What a seek has to send again, found in one pass over the few topics that can hold it. */
export interface Latched {
  /** Those that changed something. */
  statics: TransformsMessage[]
  /** When each topic's grids were received. The grids themselves are too large to keep. */
  gridTimes: Map<string, number[]>
}

function isLatchedTopic({ name, kind, count }: RecordedTopic): boolean {
  return count > 0 && (kind === 'grid' || (kind === 'transforms' && name.endsWith('tf_static')))
}

export async function findLatched(recording: Recording, isClosed: () => boolean): Promise<Latched> {
  const latched: Latched = { statics: [], gridTimes: new Map() }
  const topics = recording.topics.filter(isLatchedTopic)
  let remaining = topics.reduce((sum, { count }) => sum + count, 0)
  if (remaining === 0) return latched

  const placements = new Map<string, string>()
  for await (const batch of recording.read({ topics: topics.map(({ name }) => name) })) {
    for (const message of batch) {
      if (message.type !== 'notice') remaining--
      if (message.type === 'grid') {
        const times = latched.gridTimes.get(message.topic) ?? []
        times.push(message.received)
        latched.gridTimes.set(message.topic, times)
      } else if (message.type === 'transforms') {
        let changed = false
        for (const { parent, child, parentFromChild } of message.transforms) {
          const placement = JSON.stringify([parent, parentFromChild])
          changed ||= placements.get(child) !== placement
          placements.set(child, placement)
        }
        if (changed) latched.statics.push(message)
      }
    }
    if (remaining <= 0 || isClosed()) break
  }
  return latched
}

async function gridAt(recording: Recording, topic: string, received: number): Promise<Message[]> {
  for await (const batch of recording.read({ topics: [topic], from: received })) {
    const grid = batch.find((message) => message.type === 'grid')
    if (grid) return [grid]
  }
  return []
}

/**
 * The static transforms and the newest grids at a time, as if they had just been received.
 * A static transform holds at all times, so one that is first sent later counts too.
 */
export async function latchedAt(recording: Recording, latched: Latched, time: number): Promise<Message[]> {
  const past = latched.statics.filter(({ received }) => received <= time)
  const placed = new Set(past.flatMap(({ transforms }) => transforms.map(({ child }) => child)))
  const messages: Message[] = [...past]
  for (const message of latched.statics) {
    const transforms = message.transforms.filter(({ child }) => !placed.has(child))
    if (transforms.length === 0) continue
    for (const { child } of transforms) placed.add(child)
    messages.push({ ...message, transforms, stamp: transforms[0].stamp, frame: transforms[0].parent })
  }
  for (const [topic, times] of latched.gridTimes) {
    const received = times.filter((candidate) => candidate <= time).pop()
    if (received !== undefined) messages.push(...(await gridAt(recording, topic, received)))
  }
  return messages.map((message) => ({ ...message, received: time }))
}
