import { messageOf } from '../../errors'
import type { Message, Topic } from '../../messages'
import { createRateLimit } from '../rate-limit'
import type { Sink } from '../source'
import { createDecoder, type Decoder, messageKind } from './decode'
import { isLatched } from './encode'
import { CLOCK_TOPIC, type GraphTopic, type Sample } from './protocol'
import { Wire } from './wire'

export interface Inbox {
  graph(topics: GraphTopic[]): void
  /** Gives whether a message came of it. */
  take(sample: Sample): boolean
  /** On the clock of `received`; null until a simulation has told the time. */
  now(): number | null
}

/** A simulation whose clock goes back by more seconds than this has been reset. */
const RESET = 0.5
const MOST_HELD = 200

/** Turns what the ROS process hears into a source's events. */
export function createInbox(simTime: boolean, sink: Sink): Inbox {
  /** A topic stays when its publisher goes, so that a driver's restart changes nothing in the pipeline. */
  const read = new Map<string, { topic: Topic; decode: Decoder }>()
  const damaged = new Set<string>()
  const admits = createRateLimit(sink)
  const wire = new Wire('cdr')
  let listed = ''
  let clock: number | null = null
  /** Latched messages that came before the clock: they would not come again. */
  let held: Message[] = []

  function setClock(bytes: Uint8Array): void {
    wire.begin(bytes)
    const time = wire.time()
    if (clock !== null && time < clock - RESET) sink({ type: 'restart' })
    else if (clock !== null && time < clock) return
    clock = time
    for (const message of held.splice(0)) sink({ ...message, received: time })
  }

  function decode([topic, received, data]: Sample): Message | undefined {
    const bytes = Buffer.from(data, 'base64')
    try {
      if (simTime && topic === CLOCK_TOPIC) setClock(bytes)
      else if (admits(topic, received)) return read.get(topic)?.decode(bytes, clock ?? received)
    } catch (error) {
      if (!damaged.has(topic))
        sink({
          type: 'notice',
          level: 'warning',
          message: `Damaged messages on ${topic} are skipped: ${messageOf(error)}`,
        })
      damaged.add(topic)
    }
  }

  return {
    graph(graph) {
      for (const { name, type, subscribed } of graph) {
        const decode = subscribed && createDecoder({ topic: name, type, encoding: 'cdr' })
        if (decode) read.set(name, { topic: { name, type, kind: messageKind(type) }, decode })
      }
      const topics: Topic[] = [
        ...[...read.values()].map(({ topic }) => topic),
        ...graph.filter(({ name }) => !read.has(name)).map(({ name, type }) => ({ name, type, kind: null })),
      ].sort((a, b) => a.name.localeCompare(b.name))
      if (JSON.stringify(topics) !== listed) sink({ type: 'topics', topics })
      listed = JSON.stringify(topics)
    },
    take(sample) {
      const message = decode(sample)
      if (!message) return false
      const waits = simTime && clock === null
      if (!waits) sink(message)
      else if (isLatched(message) || (message.type === 'transforms' && message.single))
        held = [...held.slice(-MOST_HELD), message]
      return !waits
    },
    now: () => (simTime ? clock : Date.now() / 1000),
  }
}
