import {
  createSlam,
  type Slam,
  type SlamGraph,
  type SlamSettings,
  type StampedPose,
} from '../../../estimation/laser/slam'
import { createMapper } from '../../../estimation/mapping/mapper'
import { sweepSeconds } from '../../../estimation/mapping/rays'
import { motionDuring, type Sighted, slamScanOf } from '../../../estimation/mapping/sighted'
import type { MappingSettings } from '../../../estimation/mapping/stage'
import type { TiledMap } from '../../../estimation/mapping/types'
import { between, wrapAngle } from '../../../math/se2'

export { slamScanOf }

interface Drawn {
  map: TiledMap
  trajectory: StampedPose[]
  graph: SlamGraph
}

/** Solves for every pose first, so that the map is drawn once, from poses that no longer move. */
export function mapWithSlam(
  sighted: Sighted[],
  settings: MappingSettings,
  warn: (message: string) => void,
  onProgress: (fraction: number) => void,
): Drawn & { without(struck: number[]): Drawn } {
  // Without odometry, a first pass finds the motion that undoes each sweep.
  const blind = sighted.every(({ odomFromBase }) => !odomFromBase)
  const first = blind && sighted.some(({ message }) => sweepSeconds(message) > 0) ? 0.5 : 0
  const scans = first
    ? withMotions(
        sighted,
        solve(sighted, { closeLoops: false }, (share) => onProgress(first * share)).trajectory(),
      )
    : sighted
  const slam = solve(scans, {}, (share) => onProgress(first + (1 - first) * share))
  if (slam.unmatched() > 0.05 * scans.length)
    warn(
      `${slam.unmatched()} of ${scans.length} scans fit none of those before them, and follow the odometry. Check the laser's mount, and that it sees walls.`,
    )

  function without(closures: number[]): Drawn {
    for (const { id, struck } of slam.graph().edges)
      if (struck !== closures.includes(id)) slam.strike(id, !struck)
    return draw(slam, scans, settings, warn)
  }
  return { ...draw(slam, scans, settings, warn), without }
}

function solve(scans: Sighted[], settings: SlamSettings, onProgress: (fraction: number) => void): Slam {
  const slam = createSlam(settings)
  scans.forEach((scan, i) => {
    slam.add(slamScanOf(scan))
    if (i % 20 === 0) onProgress(i / scans.length)
  })
  slam.finish()
  return slam
}

/** A sweep that was not undone is placed where its middle was taken, so its neighbours give the speeds there. */
function withMotions(scans: Sighted[], poses: StampedPose[]): Sighted[] {
  return scans.map((scan, i) => {
    const [from, to] = [poses[i - 1] ?? poses[i], poses[i + 1] ?? poses[i]]
    const share = sweepSeconds(scan.message) / (to.stamp - from.stamp)
    if (!(share > 0 && share < 2)) return scan
    const turn = wrapAngle(to.yaw - from.yaw)
    const { x, y } = between({ ...from, yaw: from.yaw + (turn * (1 - share)) / 2 }, to)
    return { ...scan, motion: motionDuring(scan.message, { x: share * x, y: share * y, yaw: share * turn }) }
  })
}

function draw(
  slam: Slam,
  scans: Sighted[],
  { map: config, frames }: MappingSettings,
  warn: (message: string) => void,
): Drawn {
  const trajectory = slam.trajectory()
  const mapper = createMapper(config, frames.base, () => undefined)
  scans.forEach((scan, i) => {
    const problem = mapper.add({ ...scan, mapFromBase: trajectory[i], newFromOld: null })
    if (problem) warn(problem)
  })
  return { map: mapper.map, trajectory, graph: slam.graph() }
}
