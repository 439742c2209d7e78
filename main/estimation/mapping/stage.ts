import type { Pose2 } from '../../math/se2'
import { compose, fromPose2, type Pose3, toPose2 } from '../../math/se3'
import type { Message, Notice } from '../../messages'
import type { TransformTree } from '../frames/tree'
import type { LocalisationOutput, LocalisationSettings } from '../localisation'
import type { Roles } from '../topics'
import type { MapConfig } from './config'
import { createMapper, type MapperOutput } from './mapper'
import { createPlacer } from './placer'
import { isEmpty } from './tiled-map'
import type { DenseMap, TiledMap } from './types'

export interface MappingSettings extends LocalisationSettings {
  topics: Roles
  map: MapConfig
  /** What tells the map how the robot moves, and whether map→odom then corrects that. */
  mapPoses: { from: 'filter' | 'odometry' | 'wheels'; corrected: boolean }
}

export interface MappingState {
  /** One object for the pipeline's whole life. */
  readonly map: TiledMap
  /** The newest, placed in the map frame. It is worked out when first read. */
  readonly costmap: DenseMap | null
  /** The newest of the poses that the map is drawn from. */
  readonly mapFromBase: Pose2 | null
  /** Why no map is being built, in words. */
  readonly mappingWaits: string | null
}

export interface Mapping {
  state: MappingState
  hear(output: LocalisationOutput | Notice): void
  hearWheels(wheels: { stamp: number; pose: Pose2 }): void
  /** Call it after the filters and the wheels have had the message. */
  push(message: Message): void
  finish(): void
}

/** The pipeline's last stage: feeds the placer its poses, and the mapper what has been placed. */
export function createMapping(
  settings: MappingSettings,
  tree: TransformTree,
  emit: (output: MapperOutput | Notice) => void,
): Mapping {
  const { topics, filter, inputs, mapPoses } = settings
  const topic = settings.map.costmap_topic ?? topics.scan
  const kind = settings.map.costmap_topic ? 'grid' : 'scan'
  const owner = mapPoses.corrected ? filter.map_to_odom : null
  /** map→odom holds for the odometry that it was solved against: this topic, or else the local pose. */
  const solvedAgainst = owner === 'broadcaster' ? inputs.odometry : owner === 'none' ? topics.odometry : null
  const expectsGlobal =
    owner === 'ekf' ? filter.map_sources.length > 0 : owner === 'broadcaster' && inputs.slamPose !== null
  let mapFromOdom: Pose3 | null = null
  let waits: string | null = topic
    ? `Waiting for the first message on ${topic}.`
    : 'A map needs a laser scan, and this source has none. If it has several, choose one as topics.scan in the profile.'

  const said = new Set<string>()
  function say(level: Notice['level'], message: string): void {
    if (!said.has(message)) emit({ type: 'notice', level, message })
    said.add(message)
  }

  const mapper = createMapper(settings.map, settings.frames.base, emit)
  const placer = createPlacer(settings, expectsGlobal, tree, {
    say,
    onWait: (why) => (waits = why),
    onPlaced(placed) {
      if (mapPoses.from === 'wheels' && mapPoses.corrected)
        say('info', "There is no odometry topic, so the map follows the wheels, with the profile's geometry.")
      waits = mapper.add(placed)
      if (waits) say('warning', waits)
      else if (isEmpty(mapper.map.bounds)) waits = `${topic} has seen nothing so far. Check the sensor.`
    },
  })
  const { local, global, reported } = placer.tracks

  function addGlobal(stamp: number, odomFromBase: Pose3): void {
    if (mapFromOdom) global.add(stamp, toPose2(compose(mapFromOdom, odomFromBase)))
  }

  function addLocal(from: typeof mapPoses.from, stamp: number, odomFromBase: Pose2): void {
    if (from !== mapPoses.from) return
    local.add(stamp, odomFromBase)
    if (owner !== 'ekf' && !solvedAgainst) addGlobal(stamp, fromPose2(odomFromBase))
  }

  let heard = false
  return {
    state: {
      map: mapper.map,
      get costmap() {
        return mapper.costmap()
      },
      get mapFromBase() {
        return global.at(global.end()) ?? local.at(local.end())
      },
      get mappingWaits() {
        return waits
      },
    },
    hear(output) {
      if (output.type === 'mapFromOdom' && owner) mapFromOdom = output.pose
      if (output.type !== 'fused') return
      const { stamp, local: inOdom, global: inMap } = output.output
      addLocal('filter', stamp, toPose2(inOdom.pose))
      if (owner === 'ekf' && inMap) global.add(stamp, toPose2(inMap.pose))
    },
    hearWheels: ({ stamp, pose }) => addLocal('wheels', stamp, pose),
    push(message) {
      if (message.type === 'odometry') {
        const stamp = message.stamp || message.received
        if (message.topic === solvedAgainst) addGlobal(stamp, message.pose)
        if (message.topic === topics.odometry) {
          const pose = toPose2(message.pose)
          reported.add(stamp, pose)
          addLocal('odometry', stamp, pose)
        }
      } else if (message.type === kind && message.topic === topic) {
        if (!heard) waits = `Waiting for the robot's pose at the stamps of ${topic}.`
        heard = true
        placer.push(message)
      }
      placer.work(message.received)
    },
    finish: () => placer.work(Infinity),
  }
}
