import { resolve, sep } from 'node:path'
import { messageOf, UserError } from '../../errors'
import {
  createPipeline,
  type Pipeline,
  type PipelineOutput,
  type PipelineSettings,
} from '../../estimation/pipeline'
import { findTopic } from '../../estimation/topics'
import { startRecorder } from '../../io/recording/recorder'
import type { LinkState, SourceEvent } from '../../io/source'
import type { Message, Topic, TransformsMessage } from '../../messages'
import type { Profile } from '../../profile/schema'
import { type Aliases, FIXED_TOPICS, lateTopics } from '../ros/late-topics'
import { createRosNodes, type RosNodes, type RosView } from '../ros/nodes'
import type { Jobs } from '../jobs/runner'
import type { TagsOutput } from '../../estimation/tags/window'
import type { LiveSlam } from '../map/slam/live'
import { createSolvers } from './solvers'
import { createRateMeter } from './rates'
import { isGraph, openSource, type OpenSource, type SourceRequest } from './sources'

/** 'reconfiguring' comes just before a restart that the settings have caused, while the old pipeline is still there. */
export type SessionEvent = SourceEvent | PipelineOutput | TagsOutput | { type: 'reconfiguring' }

export interface RecordingState {
  path: string
  bytes: number
  seconds: number
}

/** One source feeding the pipeline and, while asked to, a recording. The window and `run` both use it. */
export interface Session {
  /** With `recordTo`, the recording has the very first message; it is begun only if the source opens. */
  connect(request: SourceRequest, recordTo?: string): Promise<void>
  /** Also ends the recording. The pipeline keeps its last state. */
  disconnect(): Promise<void>
  record(path: string): Promise<void>
  stopRecording(): Promise<RecordingState | null>
  /** Restarts the pipeline if the profile has changed in a way that concerns it. */
  reconfigure(): void
  /** Listeners hear each event after the pipeline has, and a 'restart' whenever it starts afresh. */
  observe(listener: (event: SessionEvent) => void): () => void
  source(): OpenSource | null
  link(): { state: LinkState; detail?: string }
  topics(): (Topic & { count: number; rate: number })[]
  /** The transforms that the source sent once, for whoever starts later. */
  statics(): Set<TransformsMessage>
  settings(): PipelineSettings
  pipeline(): Pipeline
  /** Null while it is switched off. */
  slam(): LiveSlam | null
  /** Gives up SLAM's graph, and leaves the filters running. */
  restartSlam(): void
  recording(): RecordingState | null
  /** Null unless the session is on a ROS 2 graph. */
  ros(): RosView | null
}

export function createSession(profile: () => Profile, jobs: Jobs): Session {
  const listeners = new Set<(event: SessionEvent) => void>()
  let nodes: RosNodes | null = null
  function tell(event: SessionEvent): void {
    if (event.type === 'sighted') solvers.slam()?.add(event.scan)
    if (event.type !== 'reconfiguring') nodes?.hear(event)
    listeners.forEach((listener) => listener(event))
  }
  /** By child frame. Sent once by the source, but needed by each new pipeline and each recording. */
  const statics = new Map<string, TransformsMessage>()
  let open: OpenSource | null = null
  let link: ReturnType<Session['link']> = { state: 'ended' }
  let topics: Topic[] = []
  let rates = createRateMeter()
  let clock = { received: 0, wall: 0 }
  let wiring = FIXED_TOPICS
  let settings = wiring.settings(profile(), topics)
  let built = settings
  let aliases: Aliases = new Map()
  let pipeline = createPipeline(settings, tell)
  let recording: {
    path: string
    start: number | null
    recorder: Awaited<ReturnType<typeof startRecorder>>
  } | null = null
  const solvers = createSolvers(profile, jobs, {
    tell,
    // A recording that has the poses already is replayed as it was.
    feed: (message) => findTopic(message.topic, topics) ?? take(message),
    isRecorded: ({ name }) => findTopic(name, topics) !== undefined,
    adopt: (update) => pipeline.adopt(update),
    waits: () => open?.kind === 'simulator' || open?.kind === 'replay',
  })
  let queue: Promise<unknown> = Promise.resolve()

  /** Opening and closing take time; a second click must not leave a port open with no owner. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = queue.then(work)
    queue = result.catch(() => {})
    return result
  }

  function restart(): void {
    settings = wiring.settings(profile(), topics)
    built = wiring.prepare(settings, profile())
    aliases = new Map()
    pipeline = createPipeline(built, tell)
    solvers.restartSlam(built)
    for (const message of new Set(statics.values())) pipeline.push(message)
    solvers.restart()
    tell({ type: 'restart' })
  }

  function reconfigure(): void {
    nodes?.reconfigure()
    solvers.reconfigure()
    settings = wiring.settings(profile(), topics)
    const fitted = wiring.aliases(built, wiring.prepare(settings, profile()))
    if (fitted) aliases = fitted
    else {
      tell({ type: 'reconfiguring' })
      restart()
    }
  }

  function take(message: Message): void {
    clock = { received: message.received, wall: performance.now() }
    rates.add(message.topic, message.received)
    if (recording) {
      if (recording.start === null) {
        for (const held of new Set(statics.values()))
          recording.recorder.write({ ...held, received: message.received })
      }
      recording.start ??= message.received
      recording.recorder.write(message)
    }
    if (message.type === 'transforms' && (message.static || message.topic === settings.inputs.utm)) {
      for (const { child } of message.transforms) statics.set(child, message)
    }
    try {
      pipeline.push(message)
      aliases.get(message.topic)?.forEach((topic) => pipeline.push({ ...message, topic }))
    } catch (error) {
      // The recording must go on, whatever an estimator makes of the data.
      tell({
        type: 'notice',
        level: 'error',
        message: `A message on ${message.topic} was skipped: ${messageOf(error)}`,
      })
    }
  }

  function receive(event: SourceEvent): void {
    if (event.type === 'restart') return restart()
    if (event.type === 'link' && event.state === 'ended') {
      pipeline.finish()
      solvers.slam()?.finish()
    }
    if (event.type === 'link') link = { state: event.state, detail: event.detail }
    else if (event.type === 'topics') {
      topics = event.topics
      reconfigure()
    } else if (event.type !== 'notice') {
      take(event)
      solvers.push(event)
    }
    tell(event)
  }

  const recordingState = (): RecordingState | null =>
    recording && {
      path: recording.path,
      bytes: recording.recorder.bytes(),
      seconds: clock.received - (recording.start ?? clock.received),
    }

  async function stopRecording(): Promise<RecordingState | null> {
    const [last, state] = [recording, recordingState()]
    recording = null
    await last?.recorder.close()
    return state && last && { ...state, bytes: last.recorder.bytes() }
  }

  async function closeSource(): Promise<void> {
    if (!open) return
    nodes?.close()
    nodes = null
    await open.source.close()
    // Its last poses belong in the recording.
    solvers.slam()?.finish()
    await solvers.slam()?.solved()
    solvers.restart()
    open = null
    link = { state: 'ended' }
    await stopRecording()
  }

  async function connect(request: SourceRequest, recordTo?: string): Promise<void> {
    await closeSource()
    statics.clear()
    topics = []
    wiring = isGraph(request) ? lateTopics() : FIXED_TOPICS
    rates = createRateMeter()
    link = { state: 'connecting' }
    restart()
    let early: SourceEvent[] | null = []
    open = await openSource(
      request,
      profile,
      (event) => (early ? early.push(event) : receive(event)),
      () => solvers.slam()?.isBehind() ?? false,
    )
    try {
      if (recordTo) await record(recordTo)
    } catch (error) {
      await closeSource()
      throw error
    }
    if (open.ros)
      nodes = createRosNodes(open.ros, profile, {
        encoders: open.kind === 'serial',
        advance: (now) => pipeline.advance(now),
        warn: (message) => tell({ type: 'notice', level: 'warning', message }),
      })
    early.forEach(receive)
    early = null
  }

  async function record(path: string): Promise<void> {
    if (recording) throw new UserError(`A recording to ${recording.path} is running. Stop it first.`)
    if (open?.kind === 'replay') refuseToOverwrite(open.path, path)
    const recorder = await startRecorder(path, {
      onStop: (message) => {
        if (recording?.path === path) recording = null
        tell({ type: 'notice', level: 'error', message })
      },
    })
    recording = { path, start: null, recorder }
  }

  return {
    connect: (request, recordTo) => inTurn(() => connect(request, recordTo)),
    disconnect: () => inTurn(closeSource),
    record: (path) => inTurn(() => record(path)),
    stopRecording: () => inTurn(stopRecording),
    reconfigure,
    observe: (listener) => {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },
    source: () => open,
    link: () => link,
    topics: () => {
      const now = clock.received + (performance.now() - clock.wall) / 1000
      return topics.map((topic) => ({ ...topic, ...rates.read(topic.name, now) }))
    },
    statics: () => new Set(statics.values()),
    settings: () => settings,
    pipeline: () => pipeline,
    slam: solvers.slam,
    restartSlam: () => solvers.restartSlam(built),
    recording: recordingState,
    ros: () => nodes?.view() ?? null,
  }
}

function refuseToOverwrite(replayed: string, target: string): void {
  if (!(resolve(target) + sep).startsWith(resolve(replayed) + sep)) return
  throw new UserError(`${target} is part of the recording that is being replayed. Record to another file.`)
}
