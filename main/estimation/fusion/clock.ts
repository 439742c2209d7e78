import type { Message } from '../../messages'

/** The filter coasts through a silence of up to this many seconds. A longer one is a jump of the clock. */
export const LONGEST_GAP = 10

// A stamp is in doubt when it is this many seconds ahead of the rest, behind them, or behind its own topic.
const AHEAD = 1
const BEHIND = 5
const BACKWARD = 0.25
/** Doubtful stamps are believed once they have run for this long, or this often, with no sound one. */
const PROOF_SECONDS = 0.5
const PROOF_COUNT = 2000
/** Other topics move time on only when the sources have been silent for this long. */
const SILENCE = 0.5

export interface ClockListeners {
  /** A message with the stamp to use for it. */
  onMessage(message: Message, stamp: number): void
  /** Time has reached this. */
  onTime(now: number): void
  onJump(from: number, to: number): void
  /** The topic's stamps are missing or off, and the time of arrival stands in. */
  onRestamp(topic: string, why: 'missing' | 'off'): void
}

/** Finds the time in a stream whose stamps may be zero, stray or jump. Only `leads` messages set it. */
export function createClock(
  leads: (message: Message) => boolean,
  { onMessage, onTime, onJump, onRestamp }: ClockListeners,
): { push(message: Message): void; finish(): void } {
  const lastOf = new Map<string, number>()
  let now = NaN
  /** Stamp minus arrival, of the newest sound message. */
  let skew = 0
  let doubted: Message[] = []

  const isStamped = ({ stamp }: Message): boolean => stamp > 0 && stamp < 1e11
  const stampOf = (message: Message): number => (isStamped(message) ? message.stamp : message.received + skew)

  function pass(message: Message, stamp: number): void {
    if (!isStamped(message) && message.received !== 0) onRestamp(message.topic, 'missing')
    onMessage(message, stamp)
  }

  function accept(message: Message): void {
    const stamp = stampOf(message)
    lastOf.set(message.topic, stamp)
    if (!(stamp <= now)) {
      now = stamp
      if (Number.isFinite(message.received)) skew = stamp - message.received
      onTime(now)
    }
    pass(message, stamp)
  }

  function follow(message: Message): void {
    if (isStamped(message) && message.type !== 'transforms') {
      const reached = Math.min(message.stamp, message.received + skew) - SILENCE
      if (reached > now && reached < now + LONGEST_GAP) onTime(reached)
    }
    pass(message, stampOf(message))
  }

  /** The doubted stamps were strays. */
  function overrule(): void {
    for (const message of doubted.splice(0)) {
      if (!leads(message)) pass(message, stampOf(message))
      else {
        onRestamp(message.topic, 'off')
        const arrival = message.received + skew
        onMessage(message, Math.abs(arrival - now) < AHEAD ? arrival : now)
      }
    }
  }

  /** The doubted stamps were right. */
  function believe(): void {
    const [first, ...rest] = doubted
    const stamp = stampOf(first)
    doubted = []
    if (stamp < now || stamp > now + LONGEST_GAP) {
      onJump(now, stamp)
      lastOf.clear()
      now = NaN
    }
    accept(first)
    rest.forEach(push)
  }

  function push(message: Message): void {
    const stamp = stampOf(message)
    if (!leads(message)) {
      if (doubted.length === 0) follow(message)
      else if (doubted.push(message) > PROOF_COUNT) believe()
    } else if (!Number.isFinite(stamp)) onMessage(message, NaN)
    else if (
      stamp > now + AHEAD ||
      stamp < now - BEHIND ||
      stamp < (lastOf.get(message.topic) ?? NaN) - BACKWARD
    ) {
      doubted.push(message)
      if (Math.abs(stamp - stampOf(doubted[0])) >= PROOF_SECONDS || doubted.length > PROOF_COUNT) believe()
    } else {
      overrule()
      accept(message)
    }
  }

  function finish(): void {
    const isPlausible = (stamp: number): boolean => stamp > now && stamp <= now + LONGEST_GAP
    while (doubted.length > 0 && isPlausible(stampOf(doubted[0]))) believe()
    overrule()
  }

  return { push, finish }
}
