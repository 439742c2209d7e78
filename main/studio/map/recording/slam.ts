import { createSlam, type SlamGraph, type SlamScan, type StampedPose } from '../../../estimation/laser/slam'
import { createMapper } from '../../../estimation/mapping/mapper'
import { raysOf } from '../../../estimation/mapping/rays'
import type { MappingSettings } from '../../../estimation/mapping/stage'
import type { TiledMap } from '../../../estimation/mapping/types'
import type { Sighted } from './sightings'

export function slamScanOf({ message, stamp, baseFromSensor, motion, odomFromBase }: Sighted): SlamScan {
  return { stamp, odomFromBase, points: raysOf(message, baseFromSensor, Infinity, motion).ends }
}

/** Solves for every pose first, so that the map is drawn once, from poses that no longer move. */
export function mapWithSlam(
  scans: Sighted[],
  { map: config, frames }: MappingSettings,
  warn: (message: string) => void,
  onProgress: (fraction: number) => void,
): { map: TiledMap; trajectory: StampedPose[]; graph: SlamGraph } {
  const slam = createSlam()
  scans.forEach((scan, i) => {
    slam.add(slamScanOf(scan))
    if (i % 20 === 0) onProgress(i / scans.length)
  })
  slam.finish()
  if (slam.unmatched() > 0.05 * scans.length)
    warn(
      `${slam.unmatched()} of ${scans.length} scans fit none of those before them, and follow the odometry. Check the laser's mount, and that it sees walls.`,
    )

  const trajectory = slam.trajectory()
  const mapper = createMapper(config, frames.base, () => undefined)
  scans.forEach((scan, i) => {
    const problem = mapper.add({ ...scan, mapFromBase: trajectory[i], newFromOld: null })
    if (problem) warn(problem)
  })
  return { map: mapper.map, trajectory, graph: slam.graph() }
}
