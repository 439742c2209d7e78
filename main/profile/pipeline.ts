import { isDerived, SLAM_POSE_TOPIC, TAG_POSE_TOPIC } from '../estimation/derived-topics'
import type { FilterSource, ResolvedFilter } from '../estimation/fusion/config'
import { plainSource, resolveFilter } from '../estimation/fusion/resolve'
import type { WheelSettings } from '../estimation/odometry/wheel-tracker'
import type { PipelineSettings } from '../estimation/pipeline'
import { mayCarryTags } from '../estimation/tags/listener'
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

/** The poses that the studio is to work out itself from these topics, or has recorded among them. */
function derivedTopics(profile: Profile, topics: Topic[], moreMayCome: boolean): Topic[] {
  const mayHaveTags =
    moreMayCome || topics.some((topic) => mayCarryTags(topic) || topic.name === TAG_POSE_TOPIC.name)
  return profile.tags.robot && mayHaveTags ? [TAG_POSE_TOPIC] : []
}

/** In sigmas. Beyond it the global filter takes SLAM's pose at once, rather than creeping towards it. */
const SLAM_JUMP = 4

/** Other localisers have map frames of their own, so only their steps could be fused beside SLAM. */
function slamSources(listed: FilterSource[]): FilterSource[] {
  const { name } = SLAM_POSE_TOPIC
  const own = listed.find(({ topic }) => topic === name) ?? plainSource('pose', name, ['x', 'y', 'yaw'])
  const steps = listed.filter((source) => source !== own && source.differential)
  return [...steps, { ...own, gate: { pose: SLAM_JUMP, ...own.gate } }]
}

/** `moreMayCome` is for a source whose topics appear one by one. */
export function pipelineSettingsOf(profile: Profile, topics: Topic[], moreMayCome = false): PipelineSettings {
  const { filter, frames, map } = profile
  const derived = derivedTopics(profile, topics, moreMayCome).map(({ name }) => name)
  const roles = proposeRoles(
    topics.filter(({ name }) => !isDerived(name)),
    profile.topics,
  )
  const present = (name: string): string | null => findTopic(name, topics)?.name ?? null
  const resolved = resolveFilter(filter, topics, roles)
  const unlisted = derived.filter((name) => !resolved.map_sources.some(({ topic }) => topic === name))
  resolved.map_sources.push(...unlisted.map((name) => plainSource('pose', name, ['x', 'y', 'yaw'])))
  const slam = map.slam && (moreMayCome || roles.scan !== null)
  if (slam) resolved.map_sources = slamSources(resolved.map_sources)
  const costmap = slam ? null : map.costmap_topic
  const localiser = present(filter.broadcaster.pose_topic) ?? derived.at(-1) ?? null
  return {
    ...wheelSettingsOf(profile),
    frames,
    topics: roles,
    filter: resolved,
    map: { ...map, slam, costmap_topic: costmap && (present(costmap) ?? costmap) },
    mapPoses: {
      from: mapPosesFrom(slam ? { ...resolved, map_sources: [] } : resolved, topics, roles),
      corrected: true,
    },
    inputs: {
      slamPose: slam ? SLAM_POSE_TOPIC.name : localiser,
      odometry: present(filter.broadcaster.odometry_topic),
      utm: present(filter.utm_topic),
    },
  }
}
