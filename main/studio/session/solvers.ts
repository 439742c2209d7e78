import { SLAM_POSE_TOPIC } from '../../estimation/derived-topics'
import type { PipelineSettings } from '../../estimation/pipeline'
import type { Message, Topic } from '../../messages'
import type { Profile } from '../../profile/schema'
import type { Jobs } from '../jobs/runner'
import { followSlam, type LiveSlam, type LiveSlamHost } from '../map/slam/live'
import { followTags, type LiveTagsHost } from '../tags/live'

/** The estimators that follow a session from a worker thread. */
export interface Solvers {
  push(message: Message): void
  /** SLAM is left as it is: its graph outlasts the source, as the map does. */
  restart(): void
  /** For a new pipeline, or a new map. */
  restartSlam(settings: PipelineSettings): void
  /** Restarts those whose settings have changed. */
  reconfigure(): void
  /** Null while it is switched off. */
  slam(): LiveSlam | null
}

export type SolversHost = Omit<LiveTagsHost, 'solve'> &
  Pick<LiveSlamHost, 'adopt' | 'waits'> & { isRecorded(topic: Topic): boolean }

export function createSolvers(profile: () => Profile, jobs: Jobs, host: SolversHost): Solvers {
  const tagSettings = (): string => JSON.stringify(profile().tags)
  const startTags = (): ReturnType<typeof followTags> =>
    followTags(profile().tags, profile().frames.map, { ...host, solve: (job) => jobs.run('tagWindow', job) })
  let tags = { settings: tagSettings(), follower: startTags() }
  let slam: LiveSlam | null = null

  function restart(): void {
    tags.follower.stop()
    tags = { settings: tagSettings(), follower: startTags() }
  }

  function restartSlam(settings: PipelineSettings): void {
    slam?.stop()
    jobs.release('slam')
    const hasPoses = (): boolean => host.isRecorded(SLAM_POSE_TOPIC)
    slam = settings.map.slam
      ? followSlam(settings, { ...host, hasPoses, solve: (turn) => jobs.run('slam', turn) })
      : null
  }

  return {
    push(message) {
      tags.follower.push(message)
      slam?.push(message)
    },
    restart,
    restartSlam,
    reconfigure: () => tagSettings() !== tags.settings && restart(),
    slam: () => slam,
  }
}
