import type { ResolvedFilter } from '../estimation/fusion/config'
import { resolveFilter } from '../estimation/fusion/resolve'
import type { WheelSettings } from '../estimation/odometry/wheel-tracker'
import type { PipelineSettings } from '../estimation/pipeline'
import { findTopic, proposeRoles, type Roles } from '../estimation/topics'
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

/** The filter, unless it has nothing that moves the robot, or could only blur a log's own poses. */
function mapPosesFrom(
  { odom_sources, map_sources }: ResolvedFilter,
  topics: Topic[],
  roles: Roles,
): PipelineSettings['mapPoses']['from'] {
  const sources = odom_sources.filter(({ topic }) => findTopic(topic, topics))
  const moves = sources.some(({ fuse }) => fuse.includes('x') || fuse.includes('vx'))
  const onlyPoses = sources.every(
    ({ topic }) => topic === roles.odometry && findTopic(topic, topics)?.poseOnly,
  )
  if (moves && (!onlyPoses || map_sources.length > 0)) return 'filter'
  return roles.odometry ? 'odometry' : 'wheels'
}

export function pipelineSettingsOf(profile: Profile, topics: Topic[]): PipelineSettings {
  const { filter, frames, map } = profile
  const roles = proposeRoles(topics, profile.topics)
  const present = (name: string): string | null => findTopic(name, topics)?.name ?? null
  const resolved = resolveFilter(filter, topics, roles)
  return {
    ...wheelSettingsOf(profile),
    frames,
    topics: roles,
    filter: resolved,
    map: { ...map, costmap_topic: map.costmap_topic && (present(map.costmap_topic) ?? map.costmap_topic) },
    mapPoses: { from: mapPosesFrom(resolved, topics, roles), corrected: true },
    inputs: {
      slamPose: present(filter.broadcaster.pose_topic),
      odometry: present(filter.broadcaster.odometry_topic),
      utm: present(filter.utm_topic),
    },
  }
}
