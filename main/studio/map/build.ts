import { UserError } from '../../errors'
import type { SlamGraph } from '../../estimation/laser/slam'
import { isEmpty, toDense } from '../../estimation/mapping/tiled-map'
import type { DenseMap, TiledMap } from '../../estimation/mapping/types'
import { createOdometryRescaler } from '../../estimation/mapping/rescale'
import type { WheelGeometry } from '../../estimation/odometry/types'
import { createPipeline, type PipelineSettings } from '../../estimation/pipeline'
import { chooseTopic } from '../../estimation/topics'
import { openRecording } from '../../io/recording/open'
import type { Recording } from '../../io/recording/types'
import { compose, type Pose2 } from '../../math/se2'
import type { Message } from '../../messages'
import { pipelineSettingsOf } from '../../profile/pipeline'
import type { Profile } from '../../profile/schema'
import { geometryOf } from '../../profile/wheels'
import { resolveForRecording } from '../filter/resolve'
import { collectScans } from './recording/sightings'
import { mapWithSlam } from './recording/slam'

/** Of the time that SLAM takes on a recording. */
const READING_SHARE = 0.15

export interface MapRequest {
  profile: Profile
  path: string
  /**
   * 'slam' corrects the local filter's poses from the scans.
   * With a geometry, wheel odometry alone. `recordedWith` matters only where the recording has neither counts
   * nor joints: it is the geometry behind its odometry topic, and by default the profile's.
   */
  poses: 'filter' | 'slam' | { geometry: WheelGeometry; recordedWith?: WheelGeometry }
}

export interface BuiltMap {
  map: DenseMap
  /** mapFromBase for each scan that had a pose, at the scan's own stamp. */
  trajectory: (Pose2 & { stamp: number })[]
  /** Only from SLAM. */
  graph?: SlamGraph
  /** Only from SLAM: the map with these closures struck out, and no others. */
  without?(struck: number[]): Pick<BuiltMap, 'map' | 'graph'>
  warnings: string[]
}

/** Runs a recording through the pipeline, with the profile's `map` settings. */
export async function buildMap(
  request: MapRequest,
  onProgress: (fraction: number) => void = () => {},
): Promise<BuiltMap> {
  const recording = await openRecording(request.path)
  try {
    return await (request.poses === 'slam' ? slamRecording : mapRecording)(recording, request, onProgress)
  } finally {
    await recording.close()
  }
}

function settingsFor(recording: Recording, { profile, path, poses }: MapRequest): PipelineSettings {
  const topics = recording.topics.filter(({ count }) => count > 0)
  const settings = pipelineSettingsOf({ ...profile, map: { ...profile.map, slam: false } }, topics)
  const costmap = poses === 'slam' ? null : settings.map.costmap_topic
  const mappable = costmap
    ? topics.some(({ name, kind }) => name === costmap && kind === 'grid')
    : chooseTopic('scan', topics, profile.topics.scan, path)
  if (!mappable) {
    const wanted = costmap ? `costmap on ${costmap}, the profile's map.costmap_topic` : 'laser scans'
    const present = topics.map(({ name }) => name).join(', ') || 'none'
    throw new UserError(`${path} has no ${wanted}. Choose a recording that has. Its topics are: ${present}.`)
  }
  if (poses === 'slam') {
    const { from } = settings.mapPoses
    const filter = resolveForRecording(profile, recording)
    const sources = from === 'filter' ? filter.odom_sources : []
    return {
      ...settings,
      filter: { ...filter, odom_sources: sources, map_sources: [], map_to_odom: 'none' },
      map: { ...settings.map, costmap_topic: null },
      mapPoses: { from, corrected: false },
    }
  }
  if (poses === 'filter') {
    const filter = resolveForRecording(profile, recording)
    // A filter that nothing listens to would only add its warnings.
    const idle = settings.mapPoses.from !== 'filter' && filter.map_sources.length === 0
    return { ...settings, filter: idle ? { ...filter, odom_sources: [] } : filter }
  }
  return {
    ...settings,
    geometry: poses.geometry,
    filter: { ...settings.filter, odom_sources: [], map_sources: [], map_to_odom: 'none' },
    mapPoses: { from: settings.topics.wheels ? 'wheels' : 'odometry', corrected: false },
  }
}

function topicsToRead({ topics }: Recording, settings: PipelineSettings): string[] {
  const { topics: roles, filter, inputs, map, mapPoses } = settings
  const wanted = [
    map.costmap_topic ?? roles.scan,
    roles.odometry,
    mapPoses.from === 'wheels' ? roles.wheels : null,
    ...Object.values(inputs),
    ...[...filter.odom_sources, ...filter.map_sources].map(({ topic }) => topic),
  ]
  return topics
    .filter(({ name, kind }) => kind === 'transforms' || wanted.includes(name))
    .map(({ name }) => name)
}

async function play(
  recording: Recording,
  settings: PipelineSettings,
  push: (message: Message) => void,
  warnings: Set<string>,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const { start, end } = recording
  for await (const batch of recording.read({ topics: topicsToRead(recording, settings) })) {
    let reached = NaN
    for (const message of batch) {
      if (message.type === 'notice') warnings.add(message.message)
      else {
        push(message)
        reached = (message.received - start) / (end - start)
      }
    }
    if (reached >= 0 && reached <= 1) onProgress(reached)
  }
}

function checkedMap(map: TiledMap, path: string, reasons: (string | null)[]): DenseMap {
  if (isEmpty(map.bounds)) throw new UserError([`${path} gives no map.`, ...new Set(reasons)].join(' '))
  return toDense(map)
}

async function slamRecording(
  recording: Recording,
  request: MapRequest,
  onProgress: (fraction: number) => void,
): Promise<BuiltMap> {
  const settings = settingsFor(recording, request)
  const warnings = new Set(recording.warnings)
  const warn = (message: string): unknown => warnings.add(message)
  const scans = collectScans(settings, warn)
  await play(recording, settings, scans.push, warnings, (read) => onProgress(READING_SHARE * read))
  const solved = mapWithSlam(scans.finish(), settings, warn, (share) =>
    onProgress(READING_SHARE + (1 - READING_SHARE) * share),
  )
  const why = `${settings.topics.scan} has seen nothing. Check the sensor.`
  const dense = ({
    map,
    trajectory,
    graph,
  }: ReturnType<typeof solved.without>): Omit<BuiltMap, 'warnings'> => ({
    map: checkedMap(map, request.path, [why]),
    trajectory,
    graph,
  })
  return { ...dense(solved), without: (struck) => dense(solved.without(struck)), warnings: [...warnings] }
}

async function mapRecording(
  recording: Recording,
  request: MapRequest,
  onProgress: (fraction: number) => void,
): Promise<BuiltMap> {
  const { profile, path, poses } = request
  const settings = settingsFor(recording, request)
  const warnings = new Set(recording.warnings)
  let trajectory: BuiltMap['trajectory'] = []
  const pipeline = createPipeline(settings, (output) => {
    if (output.type === 'notice') warnings.add(output.message)
    if (output.type === 'costmap') trajectory.push({ stamp: output.stamp, ...output.mapFromBase })
    const newFromOld = output.type === 'map' && output.newFromOld
    if (newFromOld) trajectory = trajectory.map((pose) => ({ ...pose, ...compose(newFromOld, pose) }))
  })
  const rescale =
    typeof poses === 'object' && settings.mapPoses.from === 'odometry'
      ? createOdometryRescaler(poses.recordedWith ?? geometryOf(profile), poses.geometry)
      : null
  const adjusted = (message: Message): Message =>
    rescale && message.type === 'odometry' && message.topic === settings.topics.odometry
      ? { ...message, pose: rescale(message.pose) }
      : message

  await play(recording, settings, (message) => pipeline.push(adjusted(message)), warnings, onProgress)
  pipeline.finish()
  const { map, mappingWaits } = pipeline.state
  return { map: checkedMap(map, path, [mappingWaits, ...warnings]), trajectory, warnings: [...warnings] }
}
