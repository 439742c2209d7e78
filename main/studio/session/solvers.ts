import type { Message } from '../../messages'
import type { Profile } from '../../profile/schema'
import type { Jobs } from '../jobs/runner'
import { followTags, type LiveTagsHost } from '../tags/live'

/** The estimators that follow a session from a worker thread. */
export interface Solvers {
  push(message: Message): void
  restart(): void
  /** Restarts those whose settings have changed. */
  reconfigure(): void
}

export function createSolvers(
  profile: () => Profile,
  jobs: Jobs,
  host: Omit<LiveTagsHost, 'solve'>,
): Solvers {
  const tagSettings = (): string => JSON.stringify(profile().tags)
  const startTags = (): ReturnType<typeof followTags> =>
    followTags(profile().tags, profile().frames.map, { ...host, solve: (job) => jobs.run('tagWindow', job) })
  let tags = { settings: tagSettings(), follower: startTags() }

  function restart(): void {
    tags.follower.stop()
    tags = { settings: tagSettings(), follower: startTags() }
  }

  return {
    push: (message) => tags.follower.push(message),
    restart,
    reconfigure: () => tagSettings() !== tags.settings && restart(),
  }
}
