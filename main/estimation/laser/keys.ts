import { between, type Pose2 } from '../../math/se2'
import type { Matrix } from './covariance'
import type { Points } from './points'
import { mergeSurfaces, PATCH, type Surface } from './surface'

/** A scan that is a node of the graph. */
export interface Key {
  stamp: number
  /** mapFromBase. */
  pose: Pose2
  /** Of the pose, in the map frame. */
  covariance: Matrix
  points: Points
  surface: Surface
  /** How far the laser saw in each direction; 0 where it did not. */
  clearance: Float32Array
}

const SECTORS = 120
/** A wall must lie this far inside the free space to contradict it. */
const MARGIN = 0.3

function sectorOf(x: number, y: number): number {
  return Math.floor((Math.atan2(y, x) / (2 * Math.PI) + 1) * SECTORS) % SECTORS
}

export function clearanceOf(points: Points): Float32Array {
  const nearest = new Float32Array(SECTORS)
  for (let i = 0; i < points.length; i += 2) {
    const sector = sectorOf(points[i], points[i + 1])
    nearest[sector] = Math.min(nearest[sector] || Infinity, Math.hypot(points[i], points[i + 1]))
  }
  return nearest.map((range, k) => Math.min(range, nearest[(k + 1) % SECTORS], nearest[(k || SECTORS) - 1]))
}

/** What these keys saw, in the frame whose pose in the map is `frame`. */
export function submapOf(keys: Key[], frame: Pose2, cell?: number): Surface {
  return mergeSurfaces(
    keys.map(({ surface, pose }) => ({ surface, pose: between(frame, pose) })),
    cell,
  )
}

/** The share of a surface, placed in the map at `frame`, that several of these keys looked straight through. */
export function seenThrough(surface: Surface, frame: Pose2, keys: Key[]): number {
  const votes = new Uint8Array(surface.length / PATCH)
  const stride = Math.ceil(votes.length / 200)
  for (const { pose, clearance } of keys) {
    const { x, y, yaw } = between(pose, frame)
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)]
    for (let k = 0; k < votes.length; k += stride) {
      const px = x + cos * surface[PATCH * k] - sin * surface[PATCH * k + 1]
      const py = y + sin * surface[PATCH * k] + cos * surface[PATCH * k + 1]
      if (Math.sqrt(px * px + py * py) + MARGIN < clearance[sectorOf(px, py)]) votes[k]++
    }
  }
  return (votes.filter((count) => count >= 2).length * stride) / votes.length
}
