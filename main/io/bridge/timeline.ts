import type { Message } from '../../messages'
import type { Sink } from '../source'

// In seconds.
/** A smaller step back is the bridge's threads overtaking each other, or its clock being trimmed. */
const JUMP = 2
const LONGEST_WAIT = 0.3

/**
 * Gives messages their `received` from the bridge's clock, which agrees with their stamps however wrong the
 * laptop's is, and knows nothing of the network's delays.
 */
export interface Timeline {
  /** The bridge announces the time where it is simulated. That then overrides the times on messages. */
  announce(time: number): void
  /** `current` is false for what may have been latched long ago, and so does not tell the time. */
  deliver(message: Message, current: boolean): void
  /** Hands over what is waiting. The next connection may have another kind of clock. */
  interrupt(): void
}

export function createTimeline(sink: Sink): Timeline {
  let now: number | null = null
  let announced = false
  let interrupted = false
  /** Whether this connection has told the time yet. Until then, messages wait a moment. */
  let settled = false
  let waiting: Message[] = []
  let timer: NodeJS.Timeout | undefined

  function release(): void {
    clearTimeout(timer)
    timer = undefined
    for (const message of waiting) now = Math.max(now ?? 0, message.received)
    flush()
  }

  function flush(): void {
    const messages = waiting
    waiting = []
    for (const message of messages) sink({ ...message, received: now as number })
  }

  function advance(time: number): void {
    if (now !== null && time < now - JUMP) {
      const message = `The robot's clock went back by ${(now - time).toFixed(1)} s, as when a simulation or the robot restarts. Estimates start afresh.`
      sink({ type: 'notice', level: 'warning', message })
      sink({ type: 'restart' })
      now = time
    } else if (now !== null && interrupted && time > now + JUMP) {
      const message = `${(time - now).toFixed(0)} s of the robot's data were missed. If it moved meanwhile, the pose may be off and the map may show walls twice.`
      sink({ type: 'notice', level: 'warning', message })
    }
    interrupted = false
    now = Math.max(now ?? time, time)
    settled = true
    if (waiting.length) flush()
  }

  return {
    announce: (time) => {
      announced = true
      advance(time)
    },
    deliver: (message, current) => {
      if (current && !announced) {
        advance(message.received)
      }
      if (settled) {
        if (!announced) now = Math.max(now as number, message.received)
        message.received = now as number
        return sink(message)
      }
      waiting.push(message)
      timer ??= setTimeout(release, 1000 * LONGEST_WAIT)
    },
    interrupt: () => {
      release()
      announced = settled = false
      interrupted = true
    },
  }
}
