import { messageOf, UserError } from '../../errors'
import { LIMITS, MEGABYTE } from '../../limits'
import type { Message, Notice } from '../../messages'
import { createRateLimit } from '../rate-limit'
import { isLatched } from '../ros/encode'
import type { LinkState, Sink, Source } from '../source'
import { completeUrl, connectionProblem } from './address'
import { createChannels } from './channels'
import { keepLink, type LinkLimits, type LinkListener } from './link'
import { type Frame, readFrame, subscribeRequest } from './protocol'
import { createTimeline } from './timeline'

export type BridgeOptions = { url: string } & Partial<LinkLimits>

const SILENT_BEATS = 3
const LEVELS = ['info', 'warning', 'error'] as const
const LONGEST_STATUS = 500
/** A bridge in trouble can complain with every message. */
const MOST_NOTICES = 50

/** Listens to a robot through its foxglove_bridge, and sends it nothing but subscriptions and pings. */
export async function openBridge(options: BridgeOptions, sink: Sink): Promise<Source> {
  const { beat = 1, largestMessage = LIMITS.bridgeMessageBytes } = options
  const url = completeUrl(options.url)
  const channels = createChannels()
  const timeline = createTimeline(sink)
  const admits = createRateLimit(sink)
  const noticed = new Set<string>()
  let send: (text: string) => void
  let state: LinkState | null = null
  let listed = ''
  let quiet = 0

  function report(next: LinkState, detail?: string): void {
    if (next === state) return
    state = next
    sink({ type: 'link', state, ...(detail && { detail }) })
  }

  function noticeOnce(level: Notice['level'], message: string, subject = message): void {
    if (noticed.has(subject) || noticed.size >= MOST_NOTICES) return
    noticed.add(subject)
    sink({ type: 'notice', level, message })
  }

  function listTopics(): void {
    const topics = channels.topics()
    const before = listed
    listed = JSON.stringify(topics)
    if (listed !== before) sink({ type: 'topics', topics })
  }

  function takeMessage({ subscription: id, time, bytes }: Extract<Frame, { op: 'message' }>): void {
    const subscription = channels.hear(id)
    if (!subscription) return
    const { topic, decode, messages } = subscription
    if (!admits(topic, time)) return
    let message: Message
    try {
      message = decode(bytes, time || Date.now() / 1000)
    } catch (error) {
      const problem = `A message on ${topic} was skipped: ${messageOf(error)}. Check the node that publishes it.`
      return noticeOnce('warning', problem, topic)
    }
    quiet = 0
    report('live')
    timeline.deliver(message, messages > 1 && !isLatched(message))
  }

  function take(frame: Frame): void {
    switch (frame.op) {
      case 'message':
        return takeMessage(frame)
      case 'time':
        return timeline.announce(frame.time)
      case 'status':
        return noticeOnce(
          LEVELS[frame.level] ?? 'error',
          `The bridge says: ${frame.message.slice(0, LONGEST_STATUS)}`,
        )
      case 'unadvertise':
        channels.withdraw(frame.channelIds)
        return listTopics()
      case 'advertise': {
        const wanted = channels.advertise(frame.channels).map(({ id, channelId }) => ({ id, channelId }))
        if (wanted.length) send(subscribeRequest(wanted))
        return listTopics()
      }
    }
  }

  const listener: LinkListener = {
    opened: (sendText) => {
      send = sendText
      quiet = 0
      noticed.clear()
      report('connecting', `Connected to ${url}. Waiting for messages.`)
    },
    frame: (data, binary) => {
      let frame: Frame | null
      try {
        frame = readFrame(data, binary)
      } catch {
        return noticeOnce('warning', `A damaged frame from ${url} was skipped. Check the bridge's log.`)
      }
      if (frame) take(frame)
    },
    lost: (why) => {
      timeline.interrupt()
      channels.withdrawAll()
      if (why === 'oversize') {
        // Nothing else that is decoded grows so large, and a latched map would break every new connection.
        channels.leaveOut('grid')
        const limit = `${largestMessage / MEGABYTE} MiB`
        noticeOnce(
          'warning',
          `${url} sent a message of over ${limit}. The robot's own maps are left out now.`,
        )
      }
      const cause = why === 'dead' ? `${url} has stopped answering` : `The connection to ${url} was lost`
      report('reconnecting', `${cause}. Wheelwright carries on by itself when the robot is back in reach.`)
    },
  }

  function watch(): void {
    if (state === 'reconnecting' || ++quiet <= SILENT_BEATS) return
    const detail = channels.topics().some(({ kind }) => kind)
      ? "The bridge answers, but no messages come. Check that the robot's drivers are running."
      : 'The bridge offers no topic that Wheelwright reads. Check its ROS_DOMAIN_ID and its topic_whitelist.'
    report('silent', detail)
  }

  const closeLink = await keepLink(url, { beat, largestMessage }, listener).catch((error: unknown) => {
    throw new UserError(connectionProblem(url, error))
  })
  const watcher = setInterval(watch, 1000 * beat)
  return {
    close: () => {
      clearInterval(watcher)
      timeline.interrupt()
      return closeLink()
    },
  }
}
