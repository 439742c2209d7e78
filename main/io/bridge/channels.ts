import type { MessageType, Topic } from '../../messages'
import { createDecoder, type Decoder, messageKind } from '../ros/decode'
import type { Channel } from './protocol'

export interface Subscription {
  id: number
  channelId: number
  topic: string
  decode: Decoder
  messages: number
}

export interface Channels {
  /** Returns the subscriptions to ask for. */
  advertise(channels: Channel[]): Subscription[]
  withdraw(channelIds: number[]): void
  /** Channel numbers hold for one connection only. */
  withdrawAll(): void
  /** From now on, topics of this kind are only listed. */
  leaveOut(kind: MessageType): void
  /** Counts a message. Undefined for one that was under way when its channel was withdrawn. */
  hear(subscriptionId: number): Subscription | undefined
  /** A topic that has been heard stays listed, or a node's restart would cost the user the map so far. */
  topics(): Topic[]
}

export function createChannels(): Channels {
  const advertised = new Map<number, Topic>()
  const subscriptions = new Map<number, Subscription>()
  const heard = new Map<string, Topic>()
  const leftOut = new Set<MessageType | null>()
  let nextId = 1

  function withdraw(channelIds: number[]): void {
    for (const id of channelIds) advertised.delete(id)
    for (const { id, channelId } of subscriptions.values())
      if (!advertised.has(channelId)) subscriptions.delete(id)
  }

  function add({ id: channelId, topic, encoding, schemaName: type }: Channel): Subscription[] {
    const known = advertised.get(channelId)
    if (known?.name === topic && known.type === type) return []
    if (known) withdraw([channelId])
    const kind = messageKind(type)
    const readable = (encoding === 'cdr' || encoding === 'ros1') && !leftOut.has(kind)
    const decode = readable ? createDecoder({ topic, type, encoding }) : null
    advertised.set(channelId, { name: topic, type, kind: decode && kind })
    if (!decode) return []
    const subscription = { id: nextId++, channelId, topic, decode, messages: 0 }
    subscriptions.set(subscription.id, subscription)
    return [subscription]
  }

  return {
    advertise: (channels) => channels.flatMap(add),
    withdraw,
    withdrawAll: () => withdraw([...advertised.keys()]),
    leaveOut: (kind) => void leftOut.add(kind),
    hear: (id) => {
      const subscription = subscriptions.get(id)
      if (subscription && subscription.messages++ === 0)
        heard.set(subscription.topic, advertised.get(subscription.channelId) as Topic)
      return subscription
    },
    topics: () => {
      const byName = new Map(heard)
      for (const topic of advertised.values())
        if (topic.kind || !byName.get(topic.name)?.kind) byName.set(topic.name, topic)
      return [...byName.values()].sort((a, b) => a.name.localeCompare(b.name))
    },
  }
}
