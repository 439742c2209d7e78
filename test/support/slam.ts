import { scanPoints } from '../../main/estimation/laser/points'
import { createSlam, type SlamScan, type SlamSettings } from '../../main/estimation/laser/slam'
import { openRecording } from '../../main/io/recording/open'
import { TOPICS } from '../../main/io/simulator/sensors'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { seededRandom } from '../../main/math/random'
import { between, compose, IDENTITY, type Pose2, wrapAngle } from '../../main/math/se2'
import { toPose2 } from '../../main/math/se3'
import { pipelineSettingsOf } from '../../main/profile/pipeline'
import { newProfile } from '../../main/profile/store'
import { collectScans } from '../../main/studio/map/recording/sightings'
import { slamScanOf } from '../../main/studio/map/recording/slam'
import { laserIn } from './laser'

export type LoggedScan = SlamScan & { odomFromBase: Pose2 }

/** The scans of a CARMEN log with their poses. With a stride of 2, every second beam. */
export async function readLog(path: string, stride = 1) {
  const scans: LoggedScan[] = []
  const recording = await openRecording(path)
  let odomFromBase
  for await (const batch of recording.read())
    for (const message of batch) {
      if (message.type === 'odometry') odomFromBase = toPose2(message.pose)
      if (message.type !== 'scan') continue
      const ranges = message.ranges.filter((_, beam) => beam % stride === 0)
      const points = scanPoints({ ...message, ranges, angleIncrement: stride * message.angleIncrement })
      scans.push({ stamp: message.stamp, points, odomFromBase })
    }
  await recording.close()
  return scans
}

/**
 * The same drive with odometry that is too long by a factor, turns too far by one, and veers in rad/m.
 * `sigma` is its noise after a metre, in metres and radians.
 */
export function withBias(scans: LoggedScan[], { length = 1, turn = 1, veer = 0, sigma = 0 }) {
  const random = seededRandom(1)
  let pose = scans[0].odomFromBase
  return scans.map((scan, i) => {
    const { x, y, yaw } = between(scans[Math.max(0, i - 1)].odomFromBase, scan.odomFromBase)
    const noise = () => random.normal(sigma * Math.sqrt(Math.hypot(x, y) + 0.3 * Math.abs(wrapAngle(yaw))))
    pose = compose(pose, {
      x: length * x + noise(),
      y: length * y + noise(),
      yaw: turn * wrapAngle(yaw) + veer * x + noise(),
    })
    return { ...scan, odomFromBase: pose }
  })
}

export function runSlam(scans: SlamScan[], settings?: SlamSettings) {
  const slam = createSlam(settings)
  const results = scans.map((scan) => slam.add(scan))
  slam.finish()
  return { slam, results }
}

/**
 * A corridor 2.4 m wide round a block, driven for `laps` with a 180° laser. Alcoves come every `spacing`
 * metres: on average, or exactly and all alike where `regular`.
 */
export function ringDrive({
  width = 60,
  depth = 30,
  spacing = 6,
  regular = false,
  step = 1,
  laps = 1.3,
  reach = 30,
  sigma = 0.015,
  seed = 1,
}) {
  const random = seededRandom(seed)
  const walls: number[][] = []
  const truth: Pose2[] = []
  let corner: Pose2 = IDENTITY
  for (const length of [width, depth, width, depth]) {
    const at = (x, y, yaw = 0) => compose(corner, { x, y, yaw })
    for (const side of [1, -1]) {
      const [y, end] = [1.2 * side, length - 1.2 * side]
      const line = [at(1.2 * side, y)]
      const vary = (size) => size * (regular ? 1 : random.uniform(0.4, 1.6))
      for (let x = 2 + vary(spacing); x < end - 3; x += 1.6 + vary(spacing)) {
        const [wide, back] = [vary(0.9), y + side * vary(0.3)]
        line.push(at(x, y), at(x, back), at(x + wide, back), at(x + wide, y))
      }
      line.push(at(end, y))
      walls.push(...line.slice(1).map(({ x, y }, i) => [line[i].x, line[i].y, x, y]))
    }
    for (let x = 0; x < length; x += step) truth.push(at(x, 0.2 * Math.sin(x / 2), 0.1 * Math.cos(x / 2)))
    for (let yaw = 0; yaw < 1.5; yaw += step / 2) truth.push(at(length, 0, yaw))
    corner = at(length, 0, Math.PI / 2)
  }
  const path = Array.from({ length: Math.round(laps * truth.length) }, (_, i) => truth[i % truth.length])
  const see = laserIn(walls, { beams: 180, view: Math.PI, sigma, reach })
  let odomFromBase = path[0]
  const scans = path.map((pose, stamp) => {
    const { x, y, yaw } = between(path[Math.max(0, stamp - 1)], pose)
    const noise = () => random.normal(0.02 * Math.sqrt(step))
    odomFromBase = compose(odomFromBase, { x: x + noise(), y: y + noise(), yaw: wrapAngle(yaw) + noise() })
    return { stamp, points: see(pose), odomFromBase }
  })
  return { scans: withBias(scans, { length: 1.02, turn: 1.05, veer: 0.01 }), truth: path }
}

/** The simulator's tour, with its true pose at each scan. */
export function simulatedDrive(duration: number) {
  const { messages } = simulateMessages({ duration, tags: false })
  const scans = collectScans(
    { ...pipelineSettingsOf(newProfile().profile, TOPICS), mapPoses: { from: 'odometry', corrected: false } },
    () => {},
  )
  const truth = new Map<number, Pose2>()
  const tick = (stamp) => Math.round(stamp * 50)
  for (const message of messages) {
    if (message.type === 'pose' && message.topic === '/ground_truth')
      truth.set(tick(message.stamp), toPose2(message.pose))
    if (['/scan', '/odom', '/tf_static'].includes(message.topic)) scans.push(message)
  }
  const sighted = scans.finish().filter(({ stamp }) => truth.has(tick(stamp)))
  return { scans: sighted.map(slamScanOf), truth: sighted.map(({ stamp }) => truth.get(tick(stamp))!) }
}
