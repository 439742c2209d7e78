import { basename } from 'node:path'
import { z } from 'zod'
import { createEncoderNode, ENCODER_NODE_TOPICS } from '../../estimation/odometry/encoder-node'
import { openReplay } from '../../io/recording/replay'
import { openSerial } from '../../io/serial/source'
import { openSimulator } from '../../io/simulator/source'
import type { Sink } from '../../io/source'
import { wheelSettingsOf } from '../../profile/pipeline'
import type { Profile } from '../../profile/schema'
import { serialOptionsOf } from '../../profile/serial'
import { filePath } from '../method'

export const playbackSpeed = z.number().positive().max(1000)

/** `until` ends the source after so many seconds of its own time. */
const pacing = { speed: playbackSpeed.default(1), until: z.number().positive().optional() }

export const sourceRequest = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('simulator'),
    seed: z.number().int().default(1),
    driver: z.enum(['route', 'manual']).default('route'),
    ...pacing,
  }),
  /** The port and protocol are the profile's. */
  z.object({ kind: z.literal('serial') }),
  z.object({ kind: z.literal('replay'), path: filePath, ...pacing }),
])
export type SourceRequest = z.output<typeof sourceRequest>

export type OpenSource = { label: string } & (
  | { kind: 'simulator'; source: ReturnType<typeof openSimulator> }
  | { kind: 'serial'; source: Awaited<ReturnType<typeof openSerial>> }
  | { kind: 'replay'; source: Awaited<ReturnType<typeof openReplay>>; path: string }
)

export async function openSource(
  request: SourceRequest,
  profile: () => Profile,
  sink: Sink,
): Promise<OpenSource> {
  switch (request.kind) {
    case 'simulator':
      return {
        kind: 'simulator',
        label: 'Simulator',
        source: openSimulator(request, endingAfter(request.until, sink)),
      }
    case 'serial': {
      const source = await openSerial(serialOptionsOf(profile()), withEncoderNode(profile, sink))
      return { kind: 'serial', label: profile().serial.port ?? '', source }
    }
    case 'replay': {
      const { path, speed } = request
      return {
        kind: 'replay',
        label: basename(path),
        path,
        source: await openReplay(path, endingAfter(request.until, sink), { speed, playing: true }),
      }
    }
  }
}

function endingAfter(seconds: number | undefined, sink: Sink): Sink {
  if (seconds === undefined) return sink
  let start: number | undefined
  let ended = false
  return (event) => {
    if (ended) return
    ended = 'received' in event && event.received - (start ??= event.received) > seconds
    sink(ended ? { type: 'link', state: 'ended' } : event)
  }
}

function withEncoderNode(profile: () => Profile, sink: Sink): Sink {
  const derive = createEncoderNode(() => ({ ...wheelSettingsOf(profile()), frames: profile().frames }))
  return (event) => {
    sink(event.type === 'topics' ? { ...event, topics: [...event.topics, ...ENCODER_NODE_TOPICS] } : event)
    if (event.type === 'counts') derive(event).forEach((message) => sink(message))
  }
}
