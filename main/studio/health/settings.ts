import type { HealthSettings } from '../../calibration/health/types'
import type { Topic } from '../../messages'
import type { Profile } from '../../profile/schema'
import { encodersOf, geometryOf, hasOwnRadii } from '../../profile/wheels'

/** For `createHealthCheck`. */
export function healthSettings(profile: Profile, topics: Topic[]): HealthSettings {
  return {
    topics,
    wanted: profile.topics,
    encoders: encodersOf(profile),
    joints: { left: profile.encoders.left_joint, right: profile.encoders.right_joint },
    geometry: hasOwnRadii(profile) ? geometryOf(profile) : null,
    baseFrame: profile.frames.base,
    tags: profile.tags,
  }
}
