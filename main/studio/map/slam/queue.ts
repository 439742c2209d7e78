import type { Sighted } from '../../../estimation/mapping/sighted'
import { compose, inverse, type Pose2 } from '../../../math/se2'

/** Stamps in a recording are rounded. */
const SAME_STAMP = 1e-5
/** Scans that wait for their recorded pose. A live run was never further behind. */
const MOST_UNCONFIRMED = 1000

/** Removes the scan whose neighbours are closest in time, so that the rest stay evenly spread. */
export function shedOne(scans: Sighted[]): void {
  const hole = (i: number): number => Math.abs(scans[i + 1].stamp - scans[i - 1].stamp)
  let least = 1
  for (let i = 2; i < scans.length - 1; i++) if (hole(i) < hole(least)) least = i
  scans.splice(least, 1)
}

export interface RecordedScans {
  addScan(scan: Sighted): void
  addPose(stamp: number, mapFromBase: Pose2): void
}

/** For a recording of a live run: passes on the scans that it used, in the map frame that it had. */
export function followRecorded(use: (scan: Sighted) => void): RecordedScans {
  const scans: Sighted[] = []
  const poses: { stamp: number; mapFromBase: Pose2 }[] = []
  let mapFromOdom: Pose2 | null = null

  function pair(scanAt: number, poseAt: number): void {
    const scan = scans.splice(0, scanAt + 1)[scanAt]
    const { mapFromBase } = poses.splice(0, poseAt + 1)[poseAt]
    // SLAM starts from the odometry's first pose, and uses only its steps from then on.
    const first = mapFromOdom === null
    mapFromOdom ??= compose(mapFromBase, inverse(scan.odomFromBase ?? mapFromBase))
    const guess = scan.odomFromBase && compose(mapFromOdom, scan.odomFromBase)
    use({ ...scan, odomFromBase: first ? mapFromBase : guess })
  }

  const indexOf = (all: { stamp: number }[], wanted: number): number =>
    all.findIndex(({ stamp }) => Math.abs(stamp - wanted) < SAME_STAMP)

  return {
    addScan(scan) {
      if (scans.push(scan) > MOST_UNCONFIRMED) scans.shift()
      const found = indexOf(poses, scan.stamp)
      if (found >= 0) pair(scans.length - 1, found)
    },
    addPose(stamp, mapFromBase) {
      if (poses.push({ stamp, mapFromBase }) > MOST_UNCONFIRMED) poses.shift()
      const found = indexOf(scans, stamp)
      if (found >= 0) pair(found, poses.length - 1)
    },
  }
}
