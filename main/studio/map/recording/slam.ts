import { createSlam, type Slam, type SlamGraph, type StampedPose } from '../../../estimation/laser/slam'
import { createMapper } from '../../../estimation/mapping/mapper'
import { type Sighted, slamScanOf } from '../../../estimation/mapping/sighted'
import type { MappingSettings } from '../../../estimation/mapping/stage'
import type { TiledMap } from '../../../estimation/mapping/types'

export { slamScanOf }

interface Drawn {
  map: TiledMap
  trajectory: StampedPose[]
  graph: SlamGraph
}

/** Solves for every pose first, so that the map is drawn once, from poses that no longer move. */
export function mapWithSlam(
  scans: Sighted[],
  settings: MappingSettings,
  warn: (message: string) => void,
  onProgress: (fraction: number) => void,
): Drawn & { without(struck: number[]): Drawn } {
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

  function without(closures: number[]): Drawn {
    for (const { id, struck } of slam.graph().edges)
      if (struck !== closures.includes(id)) slam.strike(id, !struck)
    return draw(slam, scans, settings, warn)
  }
  return { ...draw(slam, scans, settings, warn), without }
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
