import { IDENTITY, type Pose2 } from '../../math/se2'
import { type Pose3, toRotationMatrix } from '../../math/se3'
import type { ScanMessage } from '../../messages'

/** A scan's usable beams, seen from above in the robot's frame. */
export interface Rays {
  from: { x: number; y: number }
  /** x, y pairs. */
  ends: Float64Array
  /** 0 where a beam was cut short at the greatest range, and so ends in free space. */
  hits: Uint8Array
}

/** Drivers that claim a slower sweep have their units wrong. */
const LONGEST_SWEEP = 0.5

/** Seconds from the first beam to the last; 0 where the scan does not say. */
export function sweepSeconds({ timeIncrement, ranges }: ScanMessage): number {
  const seconds = timeIncrement * (ranges.length - 1)
  return seconds > 0 && seconds <= LONGEST_SWEEP ? seconds : 0
}

/**
 * A beam without a return says nothing: glass and black cloth give none either.
 * `motion` is the robot's pose at the last beam, as seen from its pose at the first. `bend` is the radians by
 * which a turn that is speeding up is ahead of a steady one at both ends of the sweep.
 */
export function raysOf(
  scan: ScanMessage,
  baseFromLaser: Pose3,
  maxRange: number,
  motion: Pose2 = IDENTITY,
  bend = 0,
): Rays {
  const { ranges, angleMin, angleIncrement } = scan
  const nearest = scan.rangeMin > 0 ? scan.rangeMin : 0
  const farthest = scan.rangeMax > 0 ? scan.rangeMax : Infinity
  const [xx, xy, , yx, yy] = toRotationMatrix(baseFromLaser.orientation)
  const [laserX, laserY] = baseFromLaser.position
  const ends = new Float64Array(2 * ranges.length)
  const hits = new Uint8Array(ranges.length)
  let count = 0
  for (let beam = 0; beam < ranges.length; beam++) {
    const range = ranges[beam]
    const angle = angleMin + beam * angleIncrement
    if (!(range > 0 && range >= nearest && range < farthest && Number.isFinite(angle))) continue
    const length = Math.min(range, maxRange)
    const ahead = length * Math.cos(angle)
    const aside = length * Math.sin(angle)
    const x = laserX + xx * ahead + xy * aside
    const y = laserY + yx * ahead + yy * aside
    const share = beam / (ranges.length - 1 || 1)
    const turn = share * motion.yaw + bend * (2 * share - 1) ** 2
    const cos = Math.cos(turn)
    const sin = Math.sin(turn)
    ends[2 * count] = share * motion.x + cos * x - sin * y
    ends[2 * count + 1] = share * motion.y + sin * x + cos * y
    hits[count++] = range <= maxRange ? 1 : 0
  }
  return { from: { x: laserX, y: laserY }, ends: ends.subarray(0, 2 * count), hits: hits.subarray(0, count) }
}

/** The same rays on a grid, in units of its cells. */
export function raysOnGrid({ from, ends, hits }: Rays, gridFromBase: Pose2, resolution: number): Rays {
  const cos = Math.cos(gridFromBase.yaw) / resolution
  const sin = Math.sin(gridFromBase.yaw) / resolution
  const [x, y] = [gridFromBase.x / resolution, gridFromBase.y / resolution]
  const moved = new Float64Array(ends.length)
  for (let i = 0; i < ends.length; i += 2) {
    moved[i] = x + cos * ends[i] - sin * ends[i + 1]
    moved[i + 1] = y + sin * ends[i] + cos * ends[i + 1]
  }
  const start = { x: x + cos * from.x - sin * from.y, y: y + sin * from.x + cos * from.y }
  return { from: start, ends: moved, hits }
}

/** How to walk a ray on a grid: `steps` steps of at most one cell along either axis reach its end. */
export function walkOf({ from, ends }: Rays, ray: number): { steps: number; dx: number; dy: number } {
  const x = ends[2 * ray] - from.x
  const y = ends[2 * ray + 1] - from.y
  const steps = Math.ceil(Math.max(Math.abs(x), Math.abs(y)))
  return { steps, dx: x / steps, dy: y / steps }
}
