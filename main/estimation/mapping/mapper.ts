import { LIMITS, pastLimit } from '../../limits'
import { compose, type Pose2 } from '../../math/se2'
import { compose as compose3, toPose2 } from '../../math/se3'
import type { GridMessage, Notice } from '../../messages'
import type { MapConfig } from './config'
import { costmapOf } from './costmap'
import { FARTHEST_CELL } from './extent'
import { addScan } from './log-odds'
import { mergeCostmap, takeOut } from './memory'
import type { Placed } from './placer'
import { raysOf } from './rays'
import { createTiledMap, isEmpty } from './tiled-map'
import type { DenseMap, TiledMap } from './types'

export type MapperOutput =
  /** One for each scan. `costmap` has its origin in `frame`, the robot's, and is worked out when first read. */
  | { type: 'costmap'; stamp: number; frame: string; mapFromBase: Pose2; readonly costmap: DenseMap }
  /** The map has changed. With `newFromOld`, all of it has moved from the odom frame into the map frame. */
  | { type: 'map'; stamp: number; map: TiledMap; newFromOld: Pose2 | null }

export interface Mapper {
  map: TiledMap
  /** The newest, with its origin in the map frame. */
  costmap(): DenseMap | null
  /** Gives null, or why it could not be used. */
  add(placed: Placed): string | null
}

function once<T>(work: () => T): () => T {
  let result: T | undefined
  return () => (result ??= work())
}

function isSound({ width, height, cells, resolution }: GridMessage): boolean {
  return resolution > 0 && Number.isFinite(resolution) && cells.length === width * height
}

/** Turns placed scans or costmaps into the map. Without `draws` it gives the costmaps alone. */
export function createMapper(
  config: MapConfig,
  baseFrame: string,
  emit: (output: MapperOutput | Notice) => void,
  draws = true,
): Mapper {
  const map = createTiledMap(config.resolution)
  let newest: () => DenseMap | null = () => null
  let lastUpdate: Pose2 | null = null
  let nextTick = -Infinity

  /** The timer runs on the stamps, so that a replay gives the same map. */
  function isDue(stamp: number, { x, y }: Pose2): boolean {
    const period = config.update_period
    if (lastUpdate && stamp < nextTick && stamp >= nextTick - 2 * period) return false
    nextTick = (Math.abs(stamp - nextTick) < period ? nextTick : stamp) + period
    return !lastUpdate || Math.hypot(x - lastUpdate.x, y - lastUpdate.y) >= config.update_distance
  }

  /** Coordinates such as UTM's lie beyond the reach of a grid that starts at zero. */
  function anchor({ x, y }: Pose2): void {
    const far = Math.hypot(x, y) > (FARTHEST_CELL * map.resolution) / 2
    map.origin = { x: far ? Math.round(x) : 0, y: far ? Math.round(y) : 0, yaw: 0 }
  }

  function add({ message, stamp, mapFromBase, baseFromSensor, motion, newFromOld }: Placed): string | null {
    const { version } = map
    const earlier = newFromOld && takeOut(map, newFromOld)
    if (draws && isEmpty(map.bounds)) anchor(mapFromBase)
    if (earlier) mergeCostmap(map, earlier)

    let local: () => DenseMap
    let fits = true
    const remembers = message.type === 'grid' || config.mode === 'memory'
    if (message.type === 'grid') {
      if (!isSound(message))
        return `${message.topic} has a grid whose size or resolution makes no sense. Check the node that publishes it.`
      const { resolution, width, height, cells } = message
      const origin = toPose2(compose3(baseFromSensor, message.origin))
      local = () => ({ resolution, width, height, origin, cells })
    } else {
      const rays = raysOf(message, baseFromSensor, config.max_range, motion)
      local = once(() => costmapOf(rays, config))
      if (draws && !remembers) fits = addScan(map, rays, mapFromBase)
    }
    const inMap = once(() => ({ ...local(), origin: compose(mapFromBase, local().origin) }))
    newest = inMap
    if (draws && remembers && isDue(stamp, mapFromBase)) {
      fits = mergeCostmap(map, inMap())
      if (fits && !isEmpty(map.bounds)) lastUpdate = mapFromBase
    }

    if (map.version !== version || newFromOld) emit({ type: 'map', stamp, map, newFromOld })
    emit({
      type: 'costmap',
      stamp,
      frame: baseFrame,
      mapFromBase,
      get costmap() {
        return local()
      },
    })
    return fits
      ? null
      : `Some of ${message.topic} lies too far from the rest of the map, and is left out: the map would have ${pastLimit(LIMITS.mapCells, 'cells')}, or ${LIMITS.mapSide.toLocaleString('en')} on a side. Check the robot's pose for jumps, or choose a coarser resolution.`
  }

  return { map, costmap: () => newest(), add }
}
