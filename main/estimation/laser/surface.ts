import type { Pose2 } from '../../math/se2'
import type { Points } from './points'

/** Five numbers a patch: x, y, the unit normal towards the laser (zero where unknown), and half its length. */
export type Surface = Float64Array
export const PATCH = 5

/** Farther returns are too sparse, and too often the floor. */
const FARTHEST = 50
const SPACING = 0.05
/** A line is fitted to the returns within this distance. */
const NEIGHBOURHOOD = 0.2
const ROUGHNESS = 0.03
const WIDEST_GAP = 2

type Normal = [x: number, y: number]

function gap(points: Points, a: number, b: number): number {
  return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2)
}

function fitLine(points: Points, first: number, last: number): Normal | null {
  const count = last - first + 1
  if (count < 3) return null
  let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0]
  for (let i = first; i <= last; i++) {
    const dx = points[2 * i] - points[2 * first]
    const dy = points[2 * i + 1] - points[2 * first + 1]
    x += dx / count
    y += dy / count
    xx += (dx * dx) / count
    xy += (dx * dy) / count
    yy += (dy * dy) / count
  }
  const [a, b, c] = [xx - x * x, xy - x * y, yy - y * y]
  const spread = Math.sqrt((a - c) ** 2 + 4 * b * b)
  const [across, along] = [(a + c - spread) / 2, (a + c + spread) / 2]
  if (across > ROUGHNESS ** 2 || !(across < 0.12 * along)) return null
  const angle = Math.atan2(2 * b, a - c) / 2
  return [-Math.sin(angle), Math.cos(angle)]
}

/** A far or slanting wall gives returns that are wide apart, but evenly so. The edge of a shadow does not. */
function fitSparse(points: Points, middle: number): Normal | null {
  if (middle < 1 || 2 * middle + 2 >= points.length) return null
  const [before, after] = [gap(points, middle - 1, middle), gap(points, middle, middle + 1)]
  const wider = Math.max(before, after)
  const even = wider < 2.5 * Math.min(before, after) && gap(points, middle - 1, middle + 1) > 1.2 * wider
  return even && wider < WIDEST_GAP ? fitLine(points, middle - 1, middle + 1) : null
}

function normalAt(points: Points, i: number): Normal {
  const end = points.length / 2 - 1
  let [first, last] = [i, i]
  while (first > 0 && gap(points, i, first - 1) < NEIGHBOURHOOD) first--
  while (last < end && gap(points, i, last + 1) < NEIGHBOURHOOD) last++
  const line =
    last - first < 2
      ? (fitSparse(points, i) ?? fitSparse(points, i - 1) ?? fitSparse(points, i + 1))
      : fitLine(points, first, last)
  const [x, y] = [points[2 * i], points[2 * i + 1]]
  if (line) return line[0] * x + line[1] * y > 0 ? [-line[0], -line[1]] : line
  // Something thin that stands in front of its neighbours, such as a post, faces the laser.
  const range = Math.hypot(x, y)
  const behind = (k: number): boolean => Math.hypot(points[2 * k], points[2 * k + 1]) > range + NEIGHBOURHOOD
  const post = gap(points, first, last) < NEIGHBOURHOOD && behind(first - 1) && behind(last + 1)
  return post ? [-x / range, -y / range] : [0, 0]
}

/** Returns that lie closer than `SPACING` are averaged, so that near walls do not outvote far ones. */
export function surfaceOf(points: Points): Surface {
  const patches: number[] = []
  const count = points.length / 2
  for (let first = 0, next = 0; first < count; first = next) {
    let [x, y] = [0, 0]
    do {
      x += points[2 * next]
      y += points[2 * next + 1]
    } while (++next < count && gap(points, first, next) < SPACING)
    const merged = next - first
    const range = Math.hypot(x, y) / merged
    if (!(range > 0 && range < FARTHEST)) continue
    const middle = (first + next - 1) >> 1
    const [nx, ny] = normalAt(points, middle)
    const along = (k: number): number => {
      const [dx, dy] = [points[2 * k] - x / merged, points[2 * k + 1] - y / merged]
      const length = Math.abs(dx * ny - dy * nx)
      return Math.abs(dx * nx + dy * ny) < 2 * ROUGHNESS && length < WIDEST_GAP ? length : 0
    }
    patches.push(x / merged, y / merged, nx, ny, Math.min(along(first - 1), along(next)) / 2)
  }
  return Float64Array.from(patches)
}

/** Surfaces in one frame. Of patches that share a cell and face the same way, the first is kept. */
export function mergeSurfaces(parts: { surface: Surface; pose: Pose2 }[], cell = SPACING): Surface {
  const merged = new Float64Array(parts.reduce((length, { surface }) => length + surface.length, 0))
  const taken = new Set<number>()
  let length = 0
  for (const { surface, pose } of parts) {
    const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)]
    for (let i = 0; i < surface.length; i += PATCH) {
      const x = pose.x + cos * surface[i] - sin * surface[i + 1]
      const y = pose.y + sin * surface[i] + cos * surface[i + 1]
      const nx = cos * surface[i + 2] - sin * surface[i + 3]
      const ny = sin * surface[i + 2] + cos * surface[i + 3]
      const facing = Math.abs(nx) > Math.abs(ny) ? (nx > 0 ? 1 : 2) : ny > 0 ? 3 : ny < 0 ? 4 : 0
      const key = ((Math.floor(x / cell) & 4095) << 15) | ((Math.floor(y / cell) & 4095) << 3) | facing
      if (taken.has(key)) continue
      taken.add(key)
      merged[length++] = x
      merged[length++] = y
      merged[length++] = nx
      merged[length++] = ny
      merged[length++] = surface[i + 4]
    }
  }
  return merged.subarray(0, length)
}
