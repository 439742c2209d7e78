import { stat } from 'node:fs/promises'
import { UserError } from '../../errors'
import type { TagsConfig } from '../../estimation/tags/config'
import { createTagListener } from '../../estimation/tags/listener'
import { type SolvedTags, solveTags } from '../../estimation/tags/solve'
import type { Observation } from '../../estimation/tags/types'
import { openRecording } from '../../io/recording/open'
import type { Profile } from '../../profile/schema'

export interface RecordedTags extends SolvedTags {
  /** About the recording itself. */
  warnings: string[]
}

interface Heard {
  observations: Observation[]
  /** When the recording began, where its stamps are on the same clock. */
  origin?: number
  warnings: string[]
}

/** Seconds between a stamp and its arrival beyond which they are on different clocks. */
const SAME_CLOCK = 60
const READING_SHARE = 0.3

async function listen(
  path: string,
  config: TagsConfig,
  onProgress: (fraction: number) => void,
): Promise<Heard> {
  const recording = await openRecording(path)
  try {
    const { start, end } = recording
    const hear = createTagListener(config)
    const heard: Heard = { observations: [], warnings: [...recording.warnings] }
    const topics = recording.topics.filter(({ kind }) => kind === 'transforms').map(({ name }) => name)
    for await (const batch of recording.read({ topics }))
      for (const message of batch) {
        if (message.type === 'notice') {
          heard.warnings.push(message.message)
          continue
        }
        for (const observation of hear(message)) {
          heard.observations.push(observation)
          if (Math.abs(observation.stamp - message.received) < SAME_CLOCK) heard.origin = start
        }
        if (message === batch[0] && end > start) onProgress((message.received - start) / (end - start))
      }
    if (heard.observations.some(({ type }) => type === 'sighting')) return heard
    const present = recording.topics.map(({ name }) => name).join(', ') || 'none'
    throw new UserError(
      `${path} has no sightings of tags. Record /pose_acquisition/poses, or apriltag_ros's detections and /tf; where a tag has a frame of its own, name that in the list. Its topics are: ${present}.`,
    )
  } finally {
    await recording.close()
  }
}

/** Editing the list solves again and again, so the last recording is read only once. */
let last: { key: string; heard: Heard } | null = null

export async function solveRecordingTags(
  { profile: { tags: config }, path }: { profile: Pick<Profile, 'tags'>; path: string },
  onProgress: (fraction: number) => void = () => {},
): Promise<RecordedTags> {
  const file = await stat(path).catch(() => null)
  const frames = config.list.flatMap(({ id, frame }) => (frame ? [[id, frame]] : []))
  const key = JSON.stringify([path, file?.size, file?.mtimeMs, frames])
  const heard =
    last?.key === key ? last.heard : await listen(path, config, (done) => onProgress(done * READING_SHARE))
  last = { key, heard }
  const solved = solveTags(heard.observations, config, { origin: heard.origin }, (done) =>
    onProgress(READING_SHARE + done * (1 - READING_SHARE)),
  )
  return { ...solved, warnings: [...heard.warnings] }
}
