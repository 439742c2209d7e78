import type { Sink, Source } from '../source'
import { openRecording } from './open'
import { checkSpeed, playRecording, type ReplayControls, type ReplayOptions } from './replay-player'

export type { ReplayControls, ReplayOptions, ReplayState } from './replay-player'

/** A recording as a source. By default it plays at once, in real time. */
export async function openReplay(
  path: string,
  sink: Sink,
  options: ReplayOptions = {},
): Promise<Source & ReplayControls> {
  checkSpeed(options.speed ?? 1)
  return playRecording(await openRecording(path), sink, options)
}
