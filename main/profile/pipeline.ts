import { TAG_POSE_TOPIC } from '../estimation/derived-topics'
import type { ResolvedFilter } from '../estimation/fusion/config'
import { plainSource, resolveFilter } from '../estimation/fusion/resolve'
import type { WheelSettings } from '../estimation/odometry/wheel-tracker'
import type { PipelineSettings } from '../estimation/pipeline'
import { isTagTopic } from '../estimation/tags/listener'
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

/** The poses that the studio is to work out itself from these topics. */
export function derivedTopics(profile: Profile, topics: Topic[]): Topic[] {
  return profile.tags.robot && topics.some(isTagTopic) ? [TAG_POSE_TOPIC] : []
}

export function pipelineSettingsOf(profile: Profile, topics: Topic[]): PipelineSettings {
  const { filter, frames, map } = profile
  const derived = derivedTopics(profile, topics).map(({ name }) => name)
  const roles = proposeRoles(
    topics.filter(({ name }) => !derived.includes(name)),
    profile.topics,
  )
  const present = (name: string): string | null => findTopic(name, topics)?.name ?? null
  const resolved = resolveFilter(filter, topics, roles)
  const unlisted = derived.filter((name) => !resolved.map_sources.some(({ topic }) => topic === name))
  resolved.map_sources.push(...unlisted.map((name) => plainSource('pose', name, ['x', 'y', 'yaw'])))
  return {
    ...wheelSettingsOf(profile),
    frames,
    topics: roles,
    filter: resolved,
    map: { ...map, costmap_topic: map.costmap_topic && (present(map.costmap_topic) ?? map.costmap_topic) },
    mapPoses: { from: mapPosesFrom(resolved, topics, roles), corrected: true },
    inputs: {
      slamPose: present(filter.broadcaster.pose_topic) ?? derived.at(-1) ?? null,
      odometry: present(filter.broadcaster.odometry_topic),
      utm: present(filter.utm_topic),
    },
  }
}
