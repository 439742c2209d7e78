import type { WheelSettings } from '../estimation/odometry/wheel-tracker'
import type { PipelineSettings } from '../estimation/pipeline'
import { proposeRoles } from '../estimation/topics'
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
  return { ...wheelSettingsOf(profile), frames: profile.frames, topics: proposeRoles(topics, profile.topics) }
}
