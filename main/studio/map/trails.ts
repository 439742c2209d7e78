import { createPoseTrack } from '../../estimation/mapping/pose-track'
import { compose, inverse, type Pose2 } from '../../math/se2'

const STEP = 0.05
export const TRAIL_POINTS = 4000

/** x, y pairs from one frame in another. */
export function movePoints(toFromFrom: Pose2, points: ArrayLike<number>): Float32Array {
  const [cos, sin] = [Math.cos(toFromFrom.yaw), Math.sin(toFromFrom.yaw)]
  const moved = new Float32Array(points.length)
  for (let i = 0; i < points.length; i += 2) {
    moved[i] = toFromFrom.x + cos * points[i] - sin * points[i + 1]
    moved[i + 1] = toFromFrom.y + sin * points[i] + cos * points[i + 1]
  }
  return moved
}

export interface Trail {
  /** The robot's newest pose in the map places the trail until `tie` does so exactly. */
  add(stamp: number, ownFromBase: Pose2, mapFromBase: Pose2 | null): void
  tie(stamp: number, mapFromBase: Pose2): void
  /** When the whole map moves into another frame. */
  shift(newFromOld: Pose2): void
  /** In the map frame. `known` is mapFromOwn, where it need not be guessed. */
  points(known?: Pose2): Float32Array
}

/** The latest stretch of a path that has a frame of its own. It is tied to the map once, so that its drift shows. */
export function createTrail(): Trail {
  const points: number[] = []
  const track = createPoseTrack()
  let mapFromOwn: Pose2 | null = null
  let tied = false

  return {
    add(stamp, ownFromBase, mapFromBase) {
      const { x, y, yaw } = ownFromBase
      if (!Number.isFinite(x + y + yaw)) return
      if (!tied) track.add(stamp, ownFromBase)
      mapFromOwn ??= mapFromBase && compose(mapFromBase, inverse(ownFromBase))
      if (Math.hypot(x - points[points.length - 2], y - points[points.length - 1]) < STEP) return
      if (points.push(x, y) > 2 * TRAIL_POINTS) points.splice(0, 2)
    },
    tie(stamp, mapFromBase) {
      const ownFromBase = tied ? null : track.at(stamp)
      if (!ownFromBase) return
      mapFromOwn = compose(mapFromBase, inverse(ownFromBase))
      tied = true
    },
    shift(newFromOld) {
      if (tied && mapFromOwn) mapFromOwn = compose(newFromOld, mapFromOwn)
    },
    points(known) {
      const placed = known ?? mapFromOwn
      return placed ? movePoints(placed, points) : new Float32Array()
    },
  }
}
