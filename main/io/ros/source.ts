import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '../../errors'
import type { LinkState, Sink, Source } from '../source'
import { createInbox } from './inbox'
import { launchRos, type RosProcess } from './launch'
import {
  type FromChild,
  type GraphTopic,
  type LifecycleState,
  MOST_QUEUED,
  type PublisherSpec,
  type RosOptions,
} from './protocol'

export interface RosSource extends Source {
  options: RosOptions
  /** Makes these the only publishers. */
  advertise(publishers: PublisherSpec[]): void
  publish(id: string, cdr: Uint8Array): void
  /** The nodes, other than the studio's, that publish a topic. */
  publishersOf(topic: string): string[]
  lifecycle(): LifecycleState
  /** On the clock of `received`; null until a simulation has told the time. */
  now(): number | null
}

const SILENCE_MS = 3000
const RETRY_MS = { first: 200, longest: 10_000 }
const DROP_NOTICE_MS = 10_000

/** A ROS 2 graph, through a process that is replaced when it dies. */
export async function openRos(options: RosOptions, sink: Sink): Promise<RosSource> {
  const inbox = createInbox(options.simTime, sink)
  const closing = new AbortController()
  const latched = new Map<string, string>()
  let lifecycle: LifecycleState = options.autostart ? 'active' : 'unconfigured'
  let publishers: PublisherSpec[] = []
  let graph: GraphTopic[] = []
  let own: string[] = []
  let child: RosProcess
  let up = false
  let link: LinkState = 'connecting'
  let lastHeard = 0
  let queued = 0
  const dropped = { count: 0, told: -Infinity }

  function setLink(state: LinkState, detail?: string): void {
    if (state !== link) sink({ type: 'link', state, detail })
    link = state
  }

  function send(id: string, data: string): void {
    if (!up) return
    if (queued > MOST_QUEUED) return void dropped.count++
    queued += data.length
    child.send({ type: 'publish', id, data }, () => (queued -= data.length))
  }

  function hear(message: FromChild): void {
    if (closing.signal.aborted) return
    switch (message.type) {
      case 'ready':
        up = true
        lastHeard = performance.now()
        child.send({ type: 'publishers', publishers })
        for (const [id, data] of latched) send(id, data)
        return setLink('live')
      case 'graph':
        graph = message.topics
        own = message.own
        return inbox.graph(graph)
      case 'samples':
        dropped.count += message.dropped
        if (message.samples.filter(inbox.take).length === 0) return
        lastHeard = performance.now()
        return setLink('live')
      case 'lifecycle':
        // A node that is configured starts from nothing.
        if (lifecycle === 'unconfigured' && message.state === 'inactive') sink({ type: 'restart' })
        lifecycle = message.state
        return
      case 'warning':
        return sink({ type: 'notice', level: 'warning', message: message.message })
    }
  }

  function launch(): Promise<void> {
    child = launchRos({ type: 'start', options, lifecycle, own }, hear)
    return child.ready
  }

  async function keepAlive(): Promise<void> {
    const { signal } = closing
    for (let wait = RETRY_MS.first; ;) {
      const began = performance.now()
      const how = await child.ended
      up = false
      if (signal.aborted) return
      if (performance.now() - began > RETRY_MS.longest) wait = RETRY_MS.first
      setLink('reconnecting', `ROS 2 stopped: ${how}. It is being started again.`)
      await sleep(wait, null, { signal }).catch(() => {})
      if (signal.aborted) return
      wait = Math.min(2 * wait, RETRY_MS.longest)
      try {
        await launch()
      } catch (error) {
        if (!signal.aborted && wait < RETRY_MS.longest)
          sink({ type: 'notice', level: 'error', message: messageOf(error) })
      }
    }
  }

  function watch(): void {
    const now = performance.now()
    if (dropped.count > 0 && now - dropped.told > DROP_NOTICE_MS) {
      sink({
        type: 'notice',
        level: 'warning',
        message: `${dropped.count} ROS messages were dropped, as this computer did not keep up. Close other programs, or publish less.`,
      })
      Object.assign(dropped, { count: 0, told: now })
    }
    if (!up || now - lastHeard < SILENCE_MS) return
    setLink(
      'silent',
      inbox.now() === null
        ? 'ros.use_sim_time is on, but nothing publishes /clock. Start the simulation, or turn that setting off.'
        : "No sensor data comes from ROS 2. Check that the robot is running, and that ros.domain is the robot's.",
    )
  }

  await launch()
  void keepAlive()
  const watcher = setInterval(watch, 500)

  return {
    options,
    advertise(wanted) {
      publishers = wanted
      for (const id of latched.keys()) if (!wanted.some((spec) => spec.id === id)) latched.delete(id)
      if (up) child.send({ type: 'publishers', publishers })
    },
    publish(id, cdr) {
      const data = Buffer.from(cdr.buffer, cdr.byteOffset, cdr.length).toString('base64')
      if (publishers.some((spec) => spec.id === id && spec.latched)) latched.set(id, data)
      send(id, data)
    },
    publishersOf: (topic) => graph.find(({ name }) => name === topic)?.publishers ?? [],
    lifecycle: () => lifecycle,
    now: inbox.now,
    async close() {
      closing.abort()
      up = false
      clearInterval(watcher)
      await child.stop()
    },
  }
}
