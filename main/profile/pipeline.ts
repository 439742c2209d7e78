import { resolveFilter } from '../estimation/fusion/resolve'
import type { WheelSettings } from '../estimation/odometry/wheel-tracker'
import type { PipelineSettings } from '../estimation/pipeline'
import { findTopic, proposeRoles } from '../estimation/topics'
import type { Topic } from '../messages'
import type { Profile } from './schema'
import { encodersOf, geometryOf } from './wheels'

export function wheelSettingsOf(profile: Profile): WheelSettings {
  return {
    geometry: geometryOf(profile),
    encoders: encodersOf(profile),
    integration: profile.wheels.integration,
    joints: { left: profile.encoders.left_joint, right: profile.encoders.right_joint },
  }
}

export function pipelineSettingsOf(profile: Profile, topics: Topic[]): PipelineSettings {
  const { filter, frames } = profile
  const roles = proposeRoles(topics, profile.topics)
  const present = (name: string): string | null => findTopic(name, topics)?.name ?? null
  return {
    ...wheelSettingsOf(profile),
    frames,
    topics: roles,
    filter: resolveFilter(filter, topics, roles),
    inputs: {
      slamPose: present(filter.broadcaster.pose_topic),
      odometry: present(filter.broadcaster.odometry_topic),
      utm: present(filter.utm_topic),
    },
  }
}
