import { setImmediate as nextTurn } from 'node:timers/promises'
import { messageOf, UserError } from '../../errors'
import type { Sink, Source } from '../source'
import { findLatched, type Latched, latchedAt } from './replay-latched'
import type { Recording } from './types'

/** The longest that playing keeps the event loop to itself. */
const SLICE_MS = 8
/** Further behind than this, as after the computer slept, it carries on instead of racing to catch up. */
const MAX_LAG_MS = 1000
/** setTimeout fires at once when asked to wait for weeks. */
const MAX_SLEEP_MS = 60_000

export interface ReplayOptions {
  speed?: number
  playing?: boolean
  /** Playing waits while this is true. */
  isHeld?(): boolean
}

export interface ReplayState {
  /** Seconds from the start. */
  position: number
  duration: number
  playing: boolean
  speed: number
}

export interface ReplayControls {
  /** At the end, it starts again. */
  play(): void
  pause(): void
  seek(secondsFromStart: number): void
  /** Infinity is as fast as possible. */
  setSpeed(factor: number): void
  state(): ReplayState
}

export function checkSpeed(factor: number): number {
  if (factor > 0) return factor
  throw new UserError(`Cannot replay at a speed of ${factor}. Give a factor above 0; 1 is real time.`)
}

/** Plays an open recording into a sink, and closes it with the source. */
export function playRecording(
  recording: Recording,
  sink: Sink,
  options: ReplayOptions = {},
): Source & ReplayControls {
  const duration = recording.end - recording.start
  let speed = checkSpeed(options.speed ?? 1)
  let playing = options.playing ?? true
  let ended = false
  let closed = false
  let seekTo: number | null = null
  let latched: Latched | undefined
  let wake = (): void => undefined

  /** The position lies between the message that was sent last and the one that is next. */
  let reached = 0
  let next = 0
  let clock = { position: 0, at: performance.now() }

  function position(): number {
    if (!playing || speed === Infinity) return reached
    const now = clock.position + ((performance.now() - clock.at) / 1000) * speed
    return Math.max(reached, Math.min(now, next))
  }

  function setClock(to: number): void {
    reached = to
    clock = { position: to, at: performance.now() }
    wake()
  }

  /** Ends early when a control is used. */
  function sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.min(milliseconds, MAX_SLEEP_MS))
      wake = () => {
        clearTimeout(timer)
        resolve()
      }
    })
  }

  const interrupted = (): boolean => closed || seekTo !== null

  function untilNext(): number {
    if (!playing) return Infinity
    if (options.isHeld?.()) return 1
    return speed === Infinity ? 0 : clock.at + ((next - clock.position) / speed) * 1000 - performance.now()
  }

  async function stream(from: number): Promise<void> {
    let sliceEnd = 0
    let started = false
    for await (const batch of recording.read(from > 0 ? { from: recording.start + from } : {})) {
      // The time spent finding the place is not playing time.
      if (!started && !interrupted()) setClock(reached)
      started = true
      for (const event of batch) {
        if (performance.now() > sliceEnd) {
          await nextTurn()
          sliceEnd = performance.now() + SLICE_MS
        }
        if (interrupted()) return
        if (event.type !== 'notice')
          next = Math.max(reached, Math.min(event.received - recording.start, duration))
        let wait: number
        while ((wait = untilNext()) > 0) {
          await sleep(wait)
          if (interrupted()) return
        }
        if (wait < -MAX_LAG_MS) setClock(next)
        reached = next
        sink(event)
      }
      if (interrupted()) return
    }
  }

  async function restart(from: number): Promise<void> {
    latched ??= await findLatched(recording, () => closed)
    if (interrupted()) return
    const again = await latchedAt(recording, latched, recording.start + from)
    if (interrupted()) return
    const wasEnded = ended
    ended = false
    sink({ type: 'restart' })
    if (wasEnded && !closed) sink({ type: 'link', state: 'live' })
    for (const message of again) if (!closed) sink(message)
  }

  /** One pass at a time, so that however fast seeks come, the recording has one reader. */
  async function run(): Promise<void> {
    await nextTurn()
    while (!closed) {
      const from = seekTo
      seekTo = null
      let detail: string | undefined
      try {
        if (from !== null) await restart(from)
        if (!interrupted()) await stream(from ?? 0)
      } catch (error) {
        detail = `The replay of ${recording.path} stopped: ${messageOf(error)}`
        if (!closed) sink({ type: 'notice', level: 'error', message: detail })
      }
      if (interrupted()) continue
      ended = true
      playing = false
      reached = duration
      sink({ type: 'link', state: 'ended', ...(detail && { detail }) })
      while (!interrupted()) await sleep(Infinity)
    }
    await recording.close()
  }

  function seek(secondsFromStart: number): void {
    if (Number.isNaN(secondsFromStart))
      throw new UserError('Cannot seek: give the time as a number of seconds.')
    seekTo = next = Math.max(0, Math.min(secondsFromStart, duration))
    setClock(seekTo)
  }

  sink({
    type: 'topics',
    topics: recording.topics.map(({ name, type, kind, poseOnly }) => ({
      name,
      type,
      kind,
      ...(poseOnly && { poseOnly }),
    })),
  })
  for (const message of recording.warnings) sink({ type: 'notice', level: 'warning', message })
  sink({ type: 'link', state: 'live' })
  const running = run()

  return {
    seek,
    play() {
      if (playing) return
      playing = true
      if (reached >= duration && (ended || duration > 0)) seek(0)
      else setClock(reached)
    },
    pause() {
      setClock(position())
      playing = false
    },
    setSpeed(factor) {
      checkSpeed(factor)
      setClock(position())
      speed = factor
    },
    state: () => ({ position: position(), duration, playing, speed }),
    close() {
      closed = true
      playing = false
      wake()
      return running
    },
  }
}
