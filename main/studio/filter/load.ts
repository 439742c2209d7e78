import { stat } from 'node:fs/promises'
import type { Track } from '../../calibration/noise/reference'
import type { FilterData } from '../../calibration/noise/run'
import { UserError } from '../../errors'
import { derivedReferenceNotes } from '../../estimation/derived-topics'
import { type PreparedRun, prepareRun } from '../../estimation/fusion/batch'
import type { ResolvedFilter } from '../../estimation/fusion/config'
import { lookUpFixed } from '../../estimation/fusion/mounts'
import { findTopic } from '../../estimation/topics'
import type { Recording } from '../../io/recording/types'
import { normalize } from '../../math/quaternion'
import { compose, IDENTITY, type Pose3, toPose2 } from '../../math/se3'
import type { Message } from '../../messages'
import type { Profile } from '../../profile/schema'
import { withRecording } from '../wheels/load-recording'
import { resolveForRecording } from './resolve'

interface Cache {
  /** Changes with the file. */
  identity: string
  /** Closed: only its list of topics is used. */
  recording: Recording
  topics: string[]
  messages: Message[]
  warnings: string[]
  prepared?: { shape: string; run: PreparedRun }
}

/** The last recording, as sliders rerun it many times a second. */
let cache: Cache | null = null

async function cacheFor(path: string): Promise<Cache> {
  const info = await stat(path).catch(() => null)
  const identity = JSON.stringify([path, info?.size, info?.mtimeMs])
  if (cache?.identity === identity) return cache
  const recording = await withRecording(path, (opened) => opened)
  return (cache = { identity, recording, topics: [], messages: [], warnings: [] })
}

async function readTopics(held: Cache, wanted: string[]): Promise<void> {
  if (wanted.every((topic) => held.topics.includes(topic))) return
  const topics = [...new Set([...held.topics, ...wanted])]
  const messages: Message[] = []
  const warnings = new Set(held.recording.warnings)
  await withRecording(held.recording.path, async (recording) => {
    for await (const batch of recording.read({ topics }))
      for (const item of batch) {
        if (item.type === 'notice') warnings.add(item.message)
        else messages.push(item)
      }
  })
  Object.assign(held, { topics, messages, warnings: [...warnings] })
}

/** Everything that preparing depends on. */
function shapeOf(filter: ResolvedFilter, profile: Profile): string {
  const noise = ['sigma', 'gate', 'process_noise', 'initial_covariance']
  // Which axes have a sigma does count: it decides the warning about zero variances.
  return JSON.stringify([filter, profile.frames], (key, value) =>
    key === 'sigma' ? Object.keys(value) : noise.includes(key) ? undefined : value,
  )
}

function referenceTopic({ path, topics }: Recording, wanted: string): string {
  const candidates = topics.filter(({ kind, count }) => count > 0 && (kind === 'pose' || kind === 'odometry'))
  const found = findTopic(wanted, candidates)
  if (found) return found.name
  const names = candidates.map(({ name }) => name).join(', ') || 'none'
  throw new UserError(`${path} has no reference topic ${wanted}. Its candidates: ${names}.`)
}

/** Of the robot's base, where the reference follows another part of it. */
function referenceTrack(held: Cache, topic: string, mountOf: (frame: string) => Pose3): Track {
  const mounts = new Map<string, Pose3>()
  const track = held.messages.flatMap((message) => {
    if (message.topic !== topic || (message.type !== 'pose' && message.type !== 'odometry')) return []
    const { position } = message.pose
    const orientation = normalize(message.pose.orientation)
    if (!orientation || !position.every(Number.isFinite)) return []
    const frame = message.type === 'odometry' ? message.childFrame : ''
    const bodyFromBase = mounts.get(frame) ?? mounts.set(frame, mountOf(frame)).get(frame)!
    return [
      { t: message.stamp || message.received, ...toPose2(compose({ position, orientation }, bodyFromBase)) },
    ]
  })
  const [first] = track
  const headless =
    track.every(({ yaw }) => yaw === first.yaw) && track.some(({ x, y }) => x !== first.x && y !== first.y)
  if (track.length < 2 || headless) {
    throw new UserError(
      `${topic} in ${held.recording.path} gives too few poses with a heading. Choose another reference, or none.`,
    )
  }
  return track.sort((a, b) => a.t - b.t)
}

/** Reads only the topics that the filter and the reference need. */
export async function loadFilterData(
  profile: Profile,
  path: string,
  reference: string | null,
): Promise<FilterData> {
  const held = await cacheFor(path)
  const { recording } = held
  const filter = resolveForRecording(profile, recording)
  const topic = reference === null ? null : referenceTopic(recording, reference)
  const sources = [...filter.odom_sources, ...filter.map_sources].map((source) => source.topic)
  const needed = recording.topics.filter(
    ({ name, kind }) => kind === 'transforms' || name === topic || sources.includes(name),
  )
  await readTopics(
    held,
    needed.map(({ name }) => name),
  )

  const shape = shapeOf(filter, profile)
  if (held.prepared?.shape !== shape)
    held.prepared = { shape, run: prepareRun(held.messages, filter, profile.frames) }
  const prepared = held.prepared.run
  const mountOf = (frame: string): Pose3 =>
    (frame && lookUpFixed(filter, prepared.tree, [frame, profile.frames.base], 'static')) || IDENTITY
  const absent = sources
    .filter((source) => !needed.some(({ name, count }) => name === source && count > 0))
    .map((source) => `${path} has no messages on ${source}. Check the filter's topics.`)
  const circular = filter.odom_sources.some((source) => source.topic === topic)
    ? [`${topic} is one of the filter's own sources, so it cannot show drift. Choose another reference.`]
    : []
  return {
    filter,
    prepared,
    prepare: (other) => prepareRun(held.messages, other, profile.frames),
    reference: topic === null || circular.length ? null : referenceTrack(held, topic, mountOf),
    warnings: [...held.warnings, ...absent, ...circular, ...derivedReferenceNotes(topic ?? '')],
  }
}
