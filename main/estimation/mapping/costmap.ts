import { LIMITS } from '../../limits'
import { inverse } from '../../math/se2'
import type { MapConfig } from './config'
import { type Rays, raysOnGrid, walkOf } from './rays'
import { FREE, OCCUPIED, UNKNOWN } from './tiled-map'
import type { DenseMap } from './types'

type CostmapConfig = Pick<MapConfig, 'resolution' | 'costmap_size' | 'inflation_radius' | 'inflation_max'>

/** A square around the robot, in the robot's frame. */
export function costmapOf(rays: Rays, config: CostmapConfig): DenseMap {
  const { resolution } = config
  const side = Math.min(LIMITS.costmapSide, Math.max(1, Math.round(config.costmap_size / resolution)))
  const origin = { x: (-side * resolution) / 2, y: (-side * resolution) / 2, yaw: 0 }
  const cells = new Int8Array(side * side).fill(UNKNOWN)
  const onGrid = raysOnGrid(rays, inverse(origin), resolution)
  const { from, ends, hits } = onGrid
  const indexAt = (x: number, y: number): number =>
    x >= 0 && x < side && y >= 0 && y < side ? (y | 0) * side + (x | 0) : -1

  const obstacles = new Set<number>()
  for (let ray = 0; ray < hits.length; ray++) {
    const { steps, dx, dy } = walkOf(onGrid, ray)
    // Only a wild transform or motion makes a ray so long.
    if (steps > 2 * LIMITS.mapSide) continue
    for (let step = 0; step < steps; step++) {
      const index = indexAt(from.x + step * dx, from.y + step * dy)
      if (index >= 0) cells[index] = FREE
    }
    const end = indexAt(ends[2 * ray], ends[2 * ray + 1])
    if (hits[ray] && end >= 0) obstacles.add(end)
  }
  for (const index of obstacles) cells[index] = OCCUPIED
  const costmap = { resolution, width: side, height: side, origin, cells }
  for (const index of obstacles) inflate(costmap, index % side, Math.floor(index / side), config)
  return costmap
}

/** Raises the cells that were seen around one obstacle to max · (1 − distance / radius). */
function inflate({ width, height, cells }: DenseMap, atX: number, atY: number, config: CostmapConfig): void {
  const radius = config.inflation_radius / config.resolution
  const reach = Math.floor(radius)
  for (let y = Math.max(0, atY - reach); y <= Math.min(height - 1, atY + reach); y++)
    for (let x = Math.max(0, atX - reach); x <= Math.min(width - 1, atX + reach); x++) {
      const old = cells[y * width + x]
      if (old === UNKNOWN) continue
      const distance = Math.sqrt((x - atX) ** 2 + (y - atY) ** 2)
      const cost = Math.round(config.inflation_max * (1 - distance / radius))
      if (cost > old) cells[y * width + x] = cost
    }
}
