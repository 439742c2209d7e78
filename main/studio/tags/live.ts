import { messageOf } from '../../errors'
import { derivedPose, TAG_POSE_TOPIC } from '../../estimation/derived-topics'
import type { TagsConfig } from '../../estimation/tags/config'
import { createTagListener } from '../../estimation/tags/listener'
import type { Observation, TagSolution } from '../../estimation/tags/types'
import { createTagWindow, type TagsOutput, type TagWindowJob } from '../../estimation/tags/window'
import type { Message, Notice } from '../../messages'

export interface LiveTagsHost {
  /** Off the main thread. Null where the job was cancelled. */
  solve(job: TagWindowJob): Promise<TagSolution | null>
  /** Hands the pipeline a message that no source sent. */
  feed(message: Message): void
  tell(event: TagsOutput | Notice): void
}

/** Seconds of data between two solutions. */
const PERIOD = 1
/** A solution's last pose has sightings on one side only; these are about its errors in a real lab. */
const SIGMAS = [0.02, 0.02, 0.02, 0.03, 0.03, 0.03]

/** Solves the last seconds of sightings again and again. A solve that is still running is never queued behind. */
export function followTags(
  config: TagsConfig,
  mapFrame: string,
  host: LiveTagsHost,
): { push(message: Message): void; stop(): void } {
  const listen = createTagListener(config)
  const window = createTagWindow(config)
  let solvedAt = -Infinity
  let fedAt = -Infinity
  let received = 0
  let busy = false
  let stopped = false

  function feedPose({ robots }: TagSolution): void {
    const robot = robots.find(({ name }) => name === config.robot)
    const [stamp, pose] = [robot?.stamps.at(-1), robot?.poses.at(-1)]
    if (stamp === undefined || !pose || stamp <= fedAt) return
    fedAt = stamp
    host.feed(derivedPose(TAG_POSE_TOPIC, SIGMAS, { frame: mapFrame, stamp, received, pose }))
  }

  async function solve({ stamp }: Observation): Promise<void> {
    busy = true
    solvedAt = stamp
    try {
      const solved = await host.solve(window.job())
      if (!solved || stopped) return
      const solution = window.accept(solved)
      feedPose(solution)
      host.tell({ type: 'tags', stamp, solution })
    } catch (error) {
      if (!stopped)
        host.tell({
          type: 'notice',
          level: 'warning',
          message: `The tags could not be solved: ${messageOf(error)}`,
        })
    } finally {
      busy = false
    }
  }

  return {
    push: (message) => {
      received = message.received
      for (const observation of listen(message)) {
        window.add(observation)
        if (!busy && Math.abs(observation.stamp - solvedAt) >= PERIOD) void solve(observation)
      }
    },
    stop: () => (stopped = true),
  }
}
