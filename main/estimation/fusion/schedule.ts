import type { Message, Notice } from '../../messages'
import type { TransformTree } from '../frames/tree'
import { createClock, LONGEST_GAP } from './clock'
import type { ResolvedFilter } from './config'
import { createFeed, type Feed, type FeedContext } from './feed'
import { inOrder, type Measurement, sourcesOf } from './measurement'
import type { Frames } from './mounts'
import type { Step } from './runner'
import type { SensorMessage } from './sensor'

export interface ScheduleListeners {
  onStep(step: Step): void
  onNotice(notice: Notice): void
  /** A message that reaches no filter. */
  onSkip?(source: number, serial: number, why: 'tooLate' | 'invalid'): void
}

/** The stream is held back for at most this long, or this many messages, for a mount to arrive. */
const MOUNT_WAIT = 1.5
const MOST_WAITING = 5000
/** Stamps since 1970 are only this exact. */
const ROUNDING = 1e-6

/** Turns messages into ticks and their measurements. Nothing here depends on noise, gates or the state. */
export function createSchedule(
  filter: ResolvedFilter,
  frames: Frames,
  tree: TransformTree,
  { onStep, onNotice, onSkip }: ScheduleListeners,
): { push(message: Message): void; finish(): void; say: FeedContext['say']; feeds: Feed[] } {
  const said = new Set<string>()
  function say(level: Notice['level'], message: string): void {
    if (!said.has(message)) onNotice({ type: 'notice', level, message })
    said.add(message)
  }
  const feeds = sourcesOf(filter).map((_, number) => createFeed(number, { filter, frames, tree, say }))
  const hasOdom = filter.odom_sources.length > 0
  const wheels = filter.odom_sources.findIndex(({ type }) => type === 'odom' || type === 'twist')
  const period = 1 / filter.frequency
  const timeout = filter.sensor_timeout ?? period

  const lastStamps = feeds.map(() => -Infinity)
  const queues = { local: [] as Measurement[], global: [] as Measurement[] }
  let waiting: Message[] = []
  let [origin, ticks] = [NaN, 0]
  /** The local filter's time, and the last that was given out. */
  let [time, published] = [NaN, NaN]
  let restart: number | null = null
  let jumped = false
  const nextTick = (): number => origin + ticks * period

  function due(which: 'local' | 'global', now: number): Measurement[] {
    const queue = queues[which].sort(inOrder)
    const later = queue.findIndex(({ stamp }) => stamp > now + ROUNDING)
    return queue.splice(0, later < 0 ? queue.length : later)
  }

  /** As in robot_localization, the output has the last measurement's stamp until the sensors time out. */
  function tick(now: number): void {
    const [local, global] = [due('local', now), due('global', now)]
    const newest = (hasOdom ? local : global).at(-1)
    if (newest) time = time > newest.stamp ? time : newest.stamp
    else if (now - time >= timeout - ROUNDING && now < Infinity) time = now
    const publish = !Number.isNaN(time) && time !== published
    published = time
    if (!publish && local.length + global.length === 0) return
    onStep({ stamp: time, publish, restart, local, global })
    restart = null
  }

  function enqueue(feed: Feed, message: SensorMessage, stamp: number): void {
    const { number, topic } = feed
    feed.serial++
    if (!feed.isMap && stamp < lastStamps[number]) {
      say('warning', `Some stamps of ${topic} go backward. Those messages are skipped.`)
      return onSkip?.(number, feed.serial, 'tooLate')
    }
    const isAhead = stamp > nextTick() + LONGEST_GAP
    if (isAhead)
      say(
        'warning',
        `The stamps of ${topic} are far ahead of the odometry's, so its messages are skipped. Check that the clocks agree.`,
      )
    const parts = isAhead || !Number.isFinite(stamp) ? null : feed.read(message, stamp)
    if (!parts) return onSkip?.(number, feed.serial, 'invalid')
    lastStamps[number] = stamp
    if (number === wheels && message.type === 'odometry')
      for (const { gyro } of feeds) gyro?.seeWheels(message, stamp)
    queues.local.push(...parts.local)
    queues.global.push(...parts.global)
    // Without odometry, or with its stamps frozen, no tick empties the queues.
    if (queues.local.length + queues.global.length > MOST_WAITING) tick(Infinity)
  }

  const clock = createClock(
    (message) => feeds.some((feed) => feed.isMap !== hasOdom && feed.accepts(message)),
    {
      onMessage(message, stamp) {
        for (const feed of feeds) if (feed.accepts(message)) enqueue(feed, message, stamp)
      },
      onTime(now) {
        if (Number.isNaN(origin)) origin = now
        for (; nextTick() + ROUNDING < now; ticks++) tick(nextTick())
      },
      onJump(from, to) {
        tick(Infinity)
        if (!jumped) {
          const size = `${Math.abs(to - from).toFixed(1)} s ${to > from ? 'forward' : 'back'}`
          say(
            'warning',
            `The stamps jump ${size} at ${from.toFixed(2)}. The filter goes on from where it was, here and at any later jump.`,
          )
        }
        jumped = true
        lastStamps.fill(-Infinity)
        origin = restart = to
        ticks = 0
        time = published = NaN
      },
      onRestamp(topic, why) {
        if (!feeds.some((feed) => feed.topic === topic)) return
        const fault = why === 'missing' ? 'no stamps' : 'stamps that disagree with the rest'
        say(
          'warning',
          `${topic} has messages with ${fault}, so their time of arrival is used. Check its driver's clock.`,
        )
      },
    },
  )

  const isReady = (message: Message): boolean =>
    feeds.every((feed) => !feed.accepts(message) || feed.isReady(message))

  function release(): void {
    const [first, ...rest] = waiting
    waiting = []
    clock.push(first)
    rest.forEach(push)
  }

  /** Everything waits behind a message that lacks its mount, so that the order is kept. */
  function push(message: Message): void {
    if (waiting.length === 0 && isReady(message)) return clock.push(message)
    waiting.push(message)
    const isOverdue = Math.abs(message.received - waiting[0].received) > MOUNT_WAIT
    if (isOverdue || waiting.length > MOST_WAITING) giveUp(message.received)
    else if (message.type === 'transforms' && isReady(waiting[0])) release()
  }

  /** Stops waiting for the mounts that are overdue at `received`. */
  function giveUp(received: number): void {
    waiting.forEach((message, place) => {
      if (place > 0 && Math.abs(received - message.received) < MOUNT_WAIT / 2) return
      for (const feed of feeds) if (feed.accepts(message)) feed.settle(message)
    })
    release()
  }

  function finish(): void {
    while (waiting.length > 0) giveUp(Infinity)
    clock.finish()
    tick(Infinity)
    filter.odom_sources.forEach(({ topic, remove_gyro_bias }, number) => {
      if (remove_gyro_bias && feeds[number].gyro?.bias() === null)
        say(
          'warning',
          `The wheels never stand still, so the bias of ${topic} is not removed. Start with a few seconds at rest.`,
        )
    })
  }

  return { push, finish, say, feeds }
}
