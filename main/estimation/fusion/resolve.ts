import type { Topic } from '../../messages'
import { findTopic, type Roles } from '../topics'
import type { Axis, FilterConfig, FilterSource, ResolvedFilter } from './config'

/** Poses from a localiser, as opposed to a goal or a motion-capture reference. */
const LOCALISERS = /(amcl|map|slam)_pose$/

export function plainSource(type: FilterSource['type'], topic: string, fuse: Axis[]): FilterSource {
  return {
    type,
    topic,
    fuse,
    sigma: {},
    differential: false,
    relative: false,
    gravity_compensated: false,
    remove_gyro_bias: false,
    gate: {},
  }
}

/** A configuration's topic is relative to its node's namespace, which only the data knows. */
function nameIn(topics: Topic[], name: string): string {
  const inNamespace = name.startsWith('/') ? [] : topics.filter((topic) => topic.name.endsWith(`/${name}`))
  return findTopic(name, topics)?.name ?? (inNamespace.length === 1 ? inNamespace[0].name : name)
}

/** Where the profile lists no sources: the wheels' speeds, the gyro's yaw rate and a localiser's pose. */
export function resolveFilter(
  filter: FilterConfig,
  topics: Topic[],
  roles: Pick<Roles, 'odometry' | 'imu'>,
): ResolvedFilter {
  const named = (sources: FilterSource[] | null): FilterSource[] | undefined =>
    sources?.map((source) => ({ ...source, topic: nameIn(topics, source.topic) }))
  const poseOnly = topics.some(({ name, poseOnly }) => name === roles.odometry && poseOnly)
  const odomSources = [
    ...(roles.odometry
      ? [plainSource('odom', roles.odometry, poseOnly ? ['x', 'y', 'yaw'] : ['vx', 'vy', 'vyaw'])]
      : []),
    ...(roles.imu ? [plainSource('imu', roles.imu, ['vyaw'])] : []),
  ]
  const mapSources = topics
    .filter(({ name, kind }) => kind === 'pose' && LOCALISERS.test(name))
    .slice(0, 1)
    .map(({ name }) => plainSource('pose', name, ['x', 'y', 'yaw']))
  return {
    ...filter,
    odom_sources: named(filter.odom_sources) ?? odomSources,
    map_sources: named(filter.map_sources) ?? mapSources,
  }
}
