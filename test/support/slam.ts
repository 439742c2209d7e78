import { scanPoints } from '../../main/estimation/laser/points'
import { createSlam, type SlamScan, type SlamSettings } from '../../main/estimation/laser/slam'
import { openRecording } from '../../main/io/recording/open'
import { between, compose, type Pose2, wrapAngle } from '../../main/math/se2'
import { toPose2 } from '../../main/math/se3'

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

/** The same drive with odometry that is too long by a factor, turns too far by one, and veers in rad/m. */
export function withBias(scans: LoggedScan[], { length = 1, turn = 1, veer = 0 }) {
  let pose = scans[0].odomFromBase
  return scans.map((scan, i) => {
    const { x, y, yaw } = between(scans[Math.max(0, i - 1)].odomFromBase, scan.odomFromBase)
    pose = compose(pose, { x: length * x, y: length * y, yaw: turn * wrapAngle(yaw) + veer * x })
    return { ...scan, odomFromBase: pose }
  })
}

export function runSlam(scans: SlamScan[], settings?: SlamSettings) {
  const slam = createSlam(settings)
  const results = scans.map((scan) => slam.add(scan))
  slam.finish()
  return { slam, results }
}
