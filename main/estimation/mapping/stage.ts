import { compose as compose2, IDENTITY, inverse, type Pose2 } from '../../math/se2'
import { compose, fromPose2, type Pose3, toPose2 } from '../../math/se3'
import type { Message, Notice } from '../../messages'
import type { TransformTree } from '../frames/tree'
import type { LocalisationOutput, LocalisationSettings } from '../localisation'
import type { Roles } from '../topics'
import type { MapConfig } from './config'
import { createGapBridge } from './gaps'
import { createMapper, type MapperOutput } from './mapper'
import { applyPatch, type MapPatch } from './patch'
import { createPlacer, type Placed } from './placer'
import { motionDuring, type Sighted } from './sighted'
import { odometryInTf } from './tf-odometry'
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

export type MappingOutput =
  | MapperOutput
  /** With `map.slam`, a scan for SLAM to place. The map is then drawn elsewhere, and comes back by `adopt`. */
  | { type: 'sighted'; scan: Sighted }
  | { type: 'matched'; scan: Sighted; mapFromBase: Pose2 }

/** What SLAM has made of the scans up to `scan`. */
export interface SlamUpdate {
  scan: Sighted
  /** Null where it has not changed. */
  mapFromBase: Pose2 | null
  patch: MapPatch
}

export interface Mapping {
  adopt(update: SlamUpdate): void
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
  emit: (output: MappingOutput | Notice) => void,
): Mapping {
  const { topics, filter, inputs, mapPoses } = settings
  const topic = settings.map.costmap_topic ?? topics.scan
  const kind = settings.map.costmap_topic ? 'grid' : 'scan'
  const { slam } = settings.map
  // SLAM's own poses place the scans, and it must not be fed what it has corrected.
  const owner = mapPoses.corrected && !slam ? filter.map_to_odom : null
  /** map→odom holds for the odometry that it was solved against: this topic, or else the local pose. */
  const solvedAgainst = owner === 'broadcaster' ? inputs.odometry : owner === 'none' ? topics.odometry : null
  const expectsGlobal =
    owner === 'ekf' ? filter.map_sources.length > 0 : owner === 'broadcaster' && inputs.slamPose !== null
  let mapFromOdom: Pose3 | null = null
  const bySlam = { mapFromOdom: IDENTITY as Pose2 | null, mapFromBase: null as Pose2 | null }
  let waits: string | null = topic
    ? `Waiting for the first message on ${topic}.`
    : 'A map needs a laser scan, and this source has none. If it has several, choose one as topics.scan in the profile.'

  const seenNothing = `${topic} has seen nothing so far. Check the sensor.`
  const lastResort = topics.wheels
    ? "the wheels, with the profile's geometry"
    : `the transform from ${settings.frames.odom} to ${settings.frames.base}`
  const said = new Set<string>()
  function say(level: Notice['level'], message: string): void {
    if (!said.has(message)) emit({ type: 'notice', level, message })
    said.add(message)
  }

  const mapper = createMapper(settings.map, settings.frames.base, emit, !slam)

  /** The costmap does not wait for SLAM: it takes the newest correction. */
  function sight(
    { message, stamp, baseFromSensor, motion }: Omit<Placed, 'mapFromBase' | 'newFromOld'>,
    odomFromBase: Pose2 | null,
  ): void {
    if (message.type !== 'scan') return
    const scan = { message, stamp, baseFromSensor, motion: motionDuring(message, motion), odomFromBase }
    mapper.add({ ...scan, mapFromBase: correctedBySlam(odomFromBase) ?? IDENTITY, newFromOld: null })
    if (isEmpty(mapper.map.bounds)) waits = 'SLAM is starting.'
    emit({ type: 'sighted', scan })
  }

  function correctedBySlam(odomFromBase: Pose2 | null): Pose2 | null {
    return bySlam.mapFromOdom && odomFromBase
      ? compose2(bySlam.mapFromOdom, odomFromBase)
      : bySlam.mapFromBase
  }

  function sightAlone(message: Sighted['message'], stamp: number, baseFromSensor: Pose3): void {
    say(
      'warning',
      'Some scans have no odometry at their stamps, and are placed by the laser alone, which cannot tell how far the robot went along a bare corridor. Check the odometry, and that the clocks agree.',
    )
    sight({ message, stamp, baseFromSensor, motion: IDENTITY }, null)
  }

  function adopt({ scan, mapFromBase, patch }: SlamUpdate): void {
    const { map } = mapper
    const { version } = map
    applyPatch(map, patch)
    waits = isEmpty(map.bounds) ? seenNothing : null
    if (map.version !== version) emit({ type: 'map', stamp: scan.stamp, map, newFromOld: null })
    if (!mapFromBase) return
    bySlam.mapFromBase = mapFromBase
    bySlam.mapFromOdom = scan.odomFromBase && compose2(mapFromBase, inverse(scan.odomFromBase))
    emit({ type: 'matched', scan, mapFromBase })
  }

  const placer = createPlacer(settings, expectsGlobal, tree, {
    say,
    onWait: (why) => (waits = why),
    isInGap: (stamp) => gaps?.covers(stamp) ?? false,
    onUnplaced: slam ? sightAlone : undefined,
    onPlaced(placed) {
      if (slam) return sight(placed, placed.mapFromBase)
      if (mapPoses.from === 'wheels' && mapPoses.corrected)
        say('info', `There is no odometry topic, so the map follows ${lastResort}.`)
      waits = mapper.add(placed)
      if (waits) say('warning', waits)
      else if (isEmpty(mapper.map.bounds)) waits = seenNothing
    },
  })
  const { local, global, reported } = placer.tracks
  const moving = filter.odom_sources.filter(({ fuse }) => fuse.includes('x') || fuse.includes('vx'))
  const bySpeeds = moving.every(
    (source) => source.topic === topics.odometry && (source.differential || !source.fuse.includes('x')),
  )
  const fixes = owner === 'ekf' ? filter.map_sources.map((source) => source.topic) : [inputs.slamPose]
  const awaitsFix = (): boolean => !solvedAgainst && global.end() > -Infinity
  const gaps = mapPoses.from === 'filter' && bySpeeds ? createGapBridge(placer.tracks, awaitsFix) : null

  function addGlobal(stamp: number, odomFromBase: Pose3): void {
    if (mapFromOdom) global.add(stamp, toPose2(compose(mapFromOdom, odomFromBase)))
  }

  function addLocal(from: typeof mapPoses.from, stamp: number, odomFromBase: Pose2): void {
    if (from !== mapPoses.from) return
    const mended = gaps ? gaps.mend(stamp, odomFromBase) : odomFromBase
    if (!mended) return
    local.add(stamp, mended)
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
        if (slam) return correctedBySlam(local.at(local.end()))
        return global.at(global.end()) ?? local.at(local.end())
      },
      get mappingWaits() {
        return waits
      },
    },
    adopt,
    hear(output) {
      if (output.type === 'mapFromOdom' && owner) mapFromOdom = output.pose
      if (output.type !== 'fused') return
      const { stamp, local: inOdom, global: inMap } = output.output
      addLocal('filter', stamp, toPose2(inOdom.pose))
      const coasts = gaps && local.end() < stamp
      if (owner === 'ekf' && inMap && !coasts) global.add(stamp, toPose2(inMap.pose))
    },
    hearWheels: ({ stamp, pose }) => addLocal('wheels', stamp, pose),
    push(message) {
      if (fixes.includes(message.topic)) gaps?.hearFix(message.stamp || message.received)
      // TF cannot be worked out again for other wheels, so a comparison of geometries does without it.
      const inTf = mapPoses.corrected && odometryInTf(message, tree, settings)
      if (inTf) addLocal('wheels', inTf.stamp, inTf.pose)
      if (message.type === 'odometry') {
        const stamp = message.stamp || message.received
        if (message.topic === solvedAgainst) addGlobal(stamp, message.pose)
        if (message.topic === topics.odometry) {
          const pose = toPose2(message.pose)
          gaps?.hearOdometry(stamp, pose)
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
