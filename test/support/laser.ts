import { seededRandom } from '../../main/math/random'
import { between, compose, type Pose2 } from '../../main/math/se2'
import { mean, rootMeanSquare } from '../../main/math/statistics'

/** A closed outline as walls: x, y, x, y each. */
export const outline = (...corners: number[]) =>
  Array.from({ length: corners.length / 2 }, (_, i) => [...corners, ...corners].slice(2 * i, 2 * i + 4))

export const box = (x, y, width, depth) => outline(x, y, x + width, y, x + width, y + depth, x, y + depth)

export const ROOM = [
  ...outline(-4, -3, 5, -3, 6, 1, 3, 4, -4, 3),
  ...box(2, 1.5, 0.6, 0.5),
  ...box(-3, -2, 1, 0.4),
]

export function rangeTo(walls: number[][], { x, y, yaw }: Pose2) {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)]
  let nearest = Infinity
  for (const wall of walls) {
    const [dx, dy] = [wall[2] - wall[0], wall[3] - wall[1]]
    const cross = cos * dy - sin * dx
    const share = ((wall[0] - x) * sin - (wall[1] - y) * cos) / cross
    const range = ((wall[0] - x) * dy - (wall[1] - y) * dx) / cross
    if (share >= 0 && share <= 1 && range > 0) nearest = Math.min(nearest, range)
  }
  return nearest
}

/** Gives the points that a laser sees from a pose. */
export function laserIn(
  walls: number[][],
  { beams = 360, view = 2 * Math.PI, sigma = 0.01, reach = 30 } = {},
) {
  const random = seededRandom(1)
  return (pose: Pose2) => {
    const points: number[] = []
    for (let beam = 0; beam < beams; beam++) {
      const angle = view * (beam / beams - 0.5)
      const range = rangeTo(walls, { ...pose, yaw: pose.yaw + angle }) + sigma * random.normal()
      if (range < reach) points.push(range * Math.cos(angle), range * Math.sin(angle))
    }
    return Float64Array.from(points)
  }
}

/** The RMS distance between two paths after the best rigid alignment. */
export function alignedError(path: Pose2[], truth: Pose2[]) {
  const [a, b] = [path, truth].map((poses) => {
    const centre = { x: mean(poses.map(({ x }) => x)), y: mean(poses.map(({ y }) => y)), yaw: 0 }
    return poses.map((pose) => between(centre, pose))
  })
  const sin = mean(a.map(({ x, y }, i) => x * b[i].y - y * b[i].x))
  const cos = mean(a.map(({ x, y }, i) => x * b[i].x + y * b[i].y))
  const turned = a.map((pose) => compose({ x: 0, y: 0, yaw: Math.atan2(sin, cos) }, pose))
  return rootMeanSquare(turned.map(({ x, y }, i) => Math.hypot(x - b[i].x, y - b[i].y)))
}
