import type { DenseMap } from '../../../main/estimation/mapping/types'
import type { Pose2 } from '../../../main/math/se2'
import type { SceneView, TrailName } from '../../../main/studio/map/types'
import { intoFrame } from '../../scene/camera'
import { cornersOf, ellipseAround, flatten } from '../../scene/outlines'
import { cellAt, createTileSet, putDense, UNKNOWN } from '../../scene/tile-set'
import type { Layer, Point, TileLayer } from '../../scene/types'
import { LEGEND, type LayerId } from './legend'
import type { ShownMap } from './mirror'

/** In drawing order. The legend lists the groups that are there. */
export type LayerGroups = Partial<Record<LayerId, Layer[]>>

const ORIGIN: Pose2 = { x: 0, y: 0, yaw: 0 }
/** One set for every costmap, so that its texture is reused. */
const costTiles = createTileSet()

export function occupancyLayer({ tiles, resolution, origin, bounds }: ShownMap): TileLayer {
  return { kind: 'tiles', style: 'occupancy', colour: LEGEND.map.colour, tiles, resolution, origin, bounds }
}

export function edgeLayer(map: ShownMap): Layer {
  return { kind: 'line', points: flatten(cornersOf(map)), closed: true, colour: 'line-strong', width: 1 }
}

export function differenceGroups(map: ShownMap, other: ShownMap): LayerGroups {
  const only = (own: ShownMap, { tiles }: ShownMap, style: TileLayer['style'], id: LayerId): Layer[] => [
    { ...occupancyLayer(own), against: tiles, style, colour: LEGEND[id].colour },
  ]
  return {
    onlyHere: only(map, other, 'solid-difference', 'onlyHere'),
    onlyThere: only(other, map, 'striped-difference', 'onlyThere'),
  }
}

/** Each frame's name has a place of its own, since frames often coincide. */
export function frameLayers(text: string, pose = ORIGIN, offset: [number, number] = [-24, 14]): Layer[] {
  return [
    { kind: 'marker', shape: 'axes', colour: LEGEND.frames.colour, ...pose },
    { kind: 'label', text, x: pose.x, y: pose.y, offset },
  ]
}

function costLayer(costmap: DenseMap): Layer {
  const { resolution, origin, width, height } = costmap
  putDense(costTiles, costmap)
  const bounds = { left: 0, bottom: 0, right: width, top: height }
  const { colour } = LEGEND.costmap
  return { kind: 'tiles', style: 'cost', colour, tiles: costTiles, resolution, origin, bounds }
}

export function sceneGroups({ robot, ellipse, mapFromOdom, scan, trails, costmap }: SceneView): LayerGroups {
  const groups: LayerGroups = {}
  if (costmap) groups.costmap = [costLayer(costmap)]
  for (const [name, points] of Object.entries(trails) as [TrailName, Float32Array][]) {
    const { colour, width, dash } = LEGEND[name]
    if (points.length > 0) groups[name] = [{ kind: 'line', points, colour, width, dash }]
  }
  if (scan.length > 0) groups.scan = [{ kind: 'points', points: scan, colour: LEGEND.scan.colour }]
  groups.frames = [...frameLayers('map'), ...frameLayers('odom', mapFromOdom, [-28, -8])]
  if (!robot) return groups
  const { colour } = LEGEND.robot
  groups.frames.push(...frameLayers('base', robot, [20, 24]))
  groups.robot = [{ kind: 'marker', shape: 'arrow', colour, ...robot }]
  if (ellipse) {
    const points = ellipseAround(robot, ellipse.major, ellipse.minor, ellipse.angle)
    groups.robot.unshift({ kind: 'line', points, colour, closed: true, width: 1, fill: 0.08 })
  }
  return groups
}

export function describeCell(map: ShownMap, at: Point): string {
  const inGrid = intoFrame(map.origin, at)
  const [x, y] = [Math.floor(inGrid.x / map.resolution), Math.floor(inGrid.y / map.resolution)]
  const { left, right, bottom, top } = map.bounds
  if (x < left || x >= right || y < bottom || y >= top) return 'Outside the map'
  const value = cellAt(map.tiles, x, y)
  if (value === UNKNOWN) return 'Unknown'
  return value === 0 ? 'Free (0)' : value === 100 ? 'Occupied (100)' : `Cost ${value}`
}
