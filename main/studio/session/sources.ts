import { basename } from 'node:path'
import { z } from 'zod'
import { UserError } from '../../errors'
import { createEncoderNode, ENCODER_NODE_TOPICS } from '../../estimation/odometry/encoder-node'
import { completeUrl } from '../../io/bridge/address'
import { openBridge } from '../../io/bridge/source'
import { openReplay } from '../../io/recording/replay'
import { openRos, type RosSource } from '../../io/ros/source'
import { openSerial } from '../../io/serial/source'
import { FAULT_NAMES } from '../../io/simulator/faults'
import { openSimulator } from '../../io/simulator/source'
import type { Sink, Source } from '../../io/source'
import { wheelSettingsOf } from '../../profile/pipeline'
import { rosOptionsOf } from '../../profile/ros'
import type { Profile } from '../../profile/schema'
import { serialOptionsOf } from '../../profile/serial'
import { filePath } from '../method'
import { joinSinks } from '../ros/join'

export const playbackSpeed = z.number().positive().max(1000)

/** `until` ends the source after so many seconds of its own time. */
const pacing = { speed: playbackSpeed.default(1), until: z.number().positive().optional() }

export const sourceRequest = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('simulator'),
    seed: z.number().int().default(1),
    driver: z.enum(['route', 'manual']).default('route'),
    fault: z.enum(FAULT_NAMES).optional(),
    ...pacing,
  }),
  /** The port and protocol are the profile's. With `ros`, the encoders join the ROS 2 graph. */
  z.object({ kind: z.literal('serial'), ros: z.boolean().optional() }),
  /** By the profile's `ros` section. */
  z.object({ kind: z.literal('ros') }),
  z.object({ kind: z.literal('bridge'), url: z.string().min(1) }),
  z.object({ kind: z.literal('replay'), path: filePath, ...pacing }),
])
export type SourceRequest = z.output<typeof sourceRequest>

/** Whether its topics come from a live ROS graph. */
export const isGraph = (request: SourceRequest): boolean =>
  request.kind === 'ros' || request.kind === 'bridge' || (request.kind === 'serial' && request.ros === true)

export type OpenSource = { label: string; ros?: RosSource } & (
  | { kind: 'ros' | 'bridge'; source: Source }
  | { kind: 'simulator'; source: ReturnType<typeof openSimulator> }
  | { kind: 'serial'; source: Awaited<ReturnType<typeof openSerial>> }
  | { kind: 'replay'; source: Awaited<ReturnType<typeof openReplay>>; path: string }
)

/** A simulator or a replay waits while `isHeld`; a real robot cannot. */
export async function openSource(
  request: SourceRequest,
  profile: () => Profile,
  sink: Sink,
  isHeld?: () => boolean,
): Promise<OpenSource> {
  switch (request.kind) {
    case 'simulator':
      return {
        kind: 'simulator',
        label: 'Simulator',
        source: openSimulator({ ...request, isHeld }, endingAfter(request.until, sink)),
      }
    case 'serial':
      return request.ros ? openEncodersOnRos(profile, sink) : openEncoders(profile, sink)
    case 'ros': {
      const ros = await openRos(rosOptionsOf(profile().ros), sink)
      return { kind: 'ros', label: 'ROS 2', source: ros, ros }
    }
    case 'bridge':
      return {
        kind: 'bridge',
        label: completeUrl(request.url),
        source: await openBridge({ url: request.url }, sink),
      }
    case 'replay': {
      const { path, speed } = request
      return {
        kind: 'replay',
        label: basename(path),
        path,
        source: await openReplay(path, endingAfter(request.until, sink), { speed, playing: true, isHeld }),
      }
    }
  }
}

type OpenEncoders = Extract<OpenSource, { kind: 'serial' }>

async function openEncoders(profile: () => Profile, sink: Sink): Promise<OpenEncoders> {
  const source = await openSerial(serialOptionsOf(profile()), withEncoderNode(profile, sink))
  return { kind: 'serial', label: profile().serial.port ?? '', source }
}

async function openEncodersOnRos(profile: () => Profile, sink: Sink): Promise<OpenEncoders> {
  const options = rosOptionsOf(profile().ros)
  if (options.simTime)
    throw new UserError("Encoders on a serial port run on this computer's clock. Turn off ros.use_sim_time.")
  const sinks = joinSinks(sink)
  const ros = await openRos(options, sinks.ros)
  try {
    const open = await openEncoders(profile, sinks.serial)
    const close = async (): Promise<void> => void (await Promise.all([open.source.close(), ros.close()]))
    return { ...open, source: { ...open.source, close }, ros }
  } catch (error) {
    await ros.close()
    throw error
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
