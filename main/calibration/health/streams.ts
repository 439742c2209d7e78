// A topic may carry several senders, each with stamps of its own. Time is checked sender by sender.
import { tagOfFrame } from '../../estimation/tags/frames'
import type { Message, MessageType } from '../../messages'
import { entryOf, type Family, type Report } from './family'
import { isCommand } from './robots'

export interface Stream {
  topic: string
  kind: MessageType
  /** The topic, with the two frames where it is one transform of many. */
  name: string
  /** A transform from an odometry frame to a robot's base. */
  odometric?: boolean
  /** A tag's sightings come only while it is in view. */
  sighting: boolean
}

export interface StreamWatcher {
  /** Called once for each stream; what it gives is called for each of its messages. */
  follow(stream: Stream): (stamp: number, time: number, message: Message) => void
  report(into: Report, now: number): void
}

export const linkName = (topic: string, parent: string, child: string): string =>
  `${topic} (${parent} → ${child})`

export function watchStreams(watchers: StreamWatcher[]): Family {
  const topics = new Map<string, Map<string, ReturnType<StreamWatcher['follow']>[]>>()
  const follow = (stream: Stream): ReturnType<StreamWatcher['follow']>[] =>
    watchers.map((watcher) => watcher.follow(stream))
  return {
    push(message, time) {
      const { topic, type: kind } = message
      const streams = entryOf(topics, topic, () => new Map())
      if (kind === 'transforms') {
        if (message.static) return
        for (const { parent, child, stamp } of message.transforms) {
          const followers = entryOf(streams, `${parent} ${child}`, () => {
            const sighting = tagOfFrame(child) !== null
            const odometric = /odom/.test(parent) && /base/.test(child)
            return follow({ topic, kind, name: linkName(topic, parent, child), odometric, sighting })
          })
          for (const take of followers) take(stamp, time, message)
        }
      } else if (kind !== 'grid' && !isCommand(topic)) {
        const sender = kind === 'joints' ? (message.names[0] ?? '') : message.frame
        for (const take of entryOf(streams, sender, () =>
          follow({ topic, kind, name: topic, sighting: false }),
        ))
          take(message.stamp, time, message)
      }
    },
    report: (into, now) => watchers.forEach((watcher) => watcher.report(into, now)),
  }
}
