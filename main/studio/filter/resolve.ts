import type { ResolvedFilter } from '../../estimation/fusion/config'
import { resolveFilter } from '../../estimation/fusion/resolve'
import { chooseTopic } from '../../estimation/topics'
import type { Recording } from '../../io/recording/types'
import type { Profile } from '../../profile/schema'

/** The profile's filter on a recording's topics. Throws where a source must be chosen and several could be. */
export function resolveForRecording(profile: Profile, { path, topics }: Recording): ResolvedFilter {
  const filled = topics.filter(({ count }) => count > 0)
  const choose = (role: 'odometry' | 'imu'): string | null =>
    profile.filter.odom_sources ? null : chooseTopic(role, filled, profile.topics[role], path)
  return resolveFilter(profile.filter, filled, { odometry: choose('odometry'), imu: choose('imu') })
}
