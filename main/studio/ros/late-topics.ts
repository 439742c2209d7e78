import { TAG_POSE_TOPIC } from '../../estimation/derived-topics'
import { plainSource } from '../../estimation/fusion/resolve'
import { ENCODER_NODE_TOPICS } from '../../estimation/odometry/encoder-node'
import type { PipelineSettings } from '../../estimation/pipeline'
import { findTopic, proposeRoles, type Role, type Roles } from '../../estimation/topics'
import type { Topic } from '../../messages'
import { pipelineSettingsOf } from '../../profile/pipeline'
import { resolveName } from '../../profile/ros'
import type { Profile } from '../../profile/schema'

/** By topic: the further names under which a pipeline is to get its messages. */
export type Aliases = Map<string, string[]>

/** How a pipeline is fitted to a source's topics. */
export interface Wiring {
  settings(profile: Profile, topics: Topic[]): PipelineSettings
  /** What to build a pipeline from. */
  prepare(settings: PipelineSettings, profile: Profile): PipelineSettings
  /** Null where a pipeline that was built as `built` cannot do what one built as `wanted` would. */
  aliases(built: PipelineSettings, wanted: PipelineSettings): Aliases | null
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)

/** For a source that lists all its topics at the start. */
export const FIXED_TOPICS: Wiring = {
  settings: pipelineSettingsOf,
  prepare: (settings) => settings,
  aliases: (built, wanted) => (same(built, wanted) ? new Map() : null),
}

/** The names of inputs that have no topic yet. No topic has a space, and notices read well with these. */
const STAND_INS = {
  wheels: 'the wheels',
  imu: 'the IMU',
  scan: 'the laser',
  reference: 'the reference',
  localiser: 'the localiser',
  slamPose: 'the SLAM pose',
  utm: 'the UTM transform',
}

function withStandIns(settings: PipelineSettings, { filter: chosen }: Profile): PipelineSettings {
  const { topics, inputs, filter } = settings
  const runs = filter.odom_sources.length > 0
  const gyro =
    runs && !chosen.odom_sources && !topics.imu ? [plainSource('imu', STAND_INS.imu, ['vyaw'])] : []
  const awaitsLocaliser =
    runs && !chosen.map_sources && filter.map_sources.every(({ topic }) => topic === TAG_POSE_TOPIC.name)
  const broadcasts = filter.map_to_odom === 'broadcaster'
  return {
    ...settings,
    topics: {
      ...topics,
      wheels: topics.wheels ?? STAND_INS.wheels,
      imu: topics.imu ?? STAND_INS.imu,
      scan: topics.scan ?? STAND_INS.scan,
      reference: topics.reference ?? STAND_INS.reference,
    },
    filter: {
      ...filter,
      // These names move into the namespace as their topics appear. The pipeline goes by `inputs`.
      broadcaster: chosen.broadcaster,
      utm_topic: chosen.utm_topic,
      odom_sources: [...filter.odom_sources, ...gyro],
      map_sources: awaitsLocaliser
        ? [plainSource('pose', STAND_INS.localiser, ['x', 'y', 'yaw']), ...filter.map_sources]
        : filter.map_sources,
    },
    inputs: {
      slamPose: (broadcasts ? inputs.slamPose : null) ?? STAND_INS.slamPose,
      odometry: broadcasts ? inputs.odometry : null,
      utm: inputs.utm ?? STAND_INS.utm,
    },
  }
}

function matchStandIns(built: PipelineSettings, wanted: PipelineSettings): Aliases | null {
  const standIns: unknown[] = Object.values(STAND_INS)
  const topicOf = new Map<string, string>()
  function matches(had: unknown, now: unknown): boolean {
    if (had === now) return true
    if (typeof had === 'string' && typeof now === 'string' && standIns.includes(had))
      return Boolean(topicOf.set(had, now))
    if (!had || !now || typeof had !== 'object' || typeof now !== 'object') return false
    const keys = Object.keys(had)
    return (
      keys.length === Object.keys(now).length &&
      keys.every((key) => matches(Reflect.get(had, key), Reflect.get(now, key)))
    )
  }
  if (!matches(built, wanted)) return null
  const aliases: Aliases = new Map()
  for (const [standIn, topic] of topicOf) aliases.set(topic, [...(aliases.get(topic) ?? []), standIn])
  return aliases
}

/**
 * For a live graph, whose nodes start one by one. The pipeline is built with a place for each input that may
 * still come, so that it keeps its filter and its map when one does.
 */
export function lateTopics(): Wiring {
  /** A role keeps its topic when a rival appears. */
  const kept: Partial<Roles> = {}

  function settings(profile: Profile, all: Topic[]): PipelineSettings {
    const { filter, ros } = profile
    const prefix = resolveName('/', ros.namespace).replace(/\/$/, '')
    const inside = (name: string): string => findTopic(prefix + resolveName('/', name), all)?.name ?? name
    const broadcaster = {
      ...filter.broadcaster,
      pose_topic: inside(filter.broadcaster.pose_topic),
      odometry_topic: inside(filter.broadcaster.odometry_topic),
    }
    const utm_topic = inside(filter.utm_topic)
    // Outside the namespace lie other robots, so a topic there is used only where it is named.
    const named = [
      ...Object.values(profile.topics),
      ...[...(filter.odom_sources ?? []), ...(filter.map_sources ?? [])].map(({ topic }) => topic),
      ...[broadcaster.pose_topic, broadcaster.odometry_topic, utm_topic, profile.map.costmap_topic],
    ].map((name) => name && findTopic(name, all))
    const fromPort = all.some(({ kind }) => kind === 'counts')
      ? ENCODER_NODE_TOPICS.map(({ name }) => name)
      : []
    const topics = all.filter(
      (topic) =>
        !prefix ||
        topic.name.startsWith(`${prefix}/`) ||
        named.includes(topic) ||
        topic.kind === 'counts' ||
        fromPort.includes(topic.name),
    )
    const proposed = proposeRoles(topics, profile.topics)
    const roles = { ...profile.topics }
    for (const role of Object.keys(roles) as Role[]) roles[role] ??= kept[role] ??= proposed[role]
    return pipelineSettingsOf(
      { ...profile, topics: roles, filter: { ...filter, broadcaster, utm_topic } },
      topics,
      true,
    )
  }

  return { settings, prepare: withStandIns, aliases: matchStandIns }
}
