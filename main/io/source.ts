import type { Message, Notice, Topic } from '../messages'

export type LinkState = 'connecting' | 'live' | 'silent' | 'reconnecting' | 'ended'

export type SourceEvent =
  | Message
  | Notice
  /** All topics that the source knows, whenever they change. */
  | { type: 'topics'; topics: Topic[] }
  /** `detail` says why, and what to do, in words for the user. */
  | { type: 'link'; state: LinkState; detail?: string }
  /** Time is about to jump, as in a seek: forget what was estimated. Static transforms are sent again. */
  | { type: 'restart' }

export type Sink = (event: SourceEvent) => void

/** Opening one gives it a sink, and throws a UserError where it cannot start. Later trouble is an event. */
export interface Source {
  close(): Promise<void>
}
