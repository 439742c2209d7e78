import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { toDense } from '../../main/estimation/mapping/tiled-map'
import { bodyAtStart } from '../../main/io/simulator/body'
import { clearanceAt } from '../../main/io/simulator/world'
import { compose, type Pose2 } from '../../main/math/se2'
import { scratchFolder } from './files'
import { ringDrive } from './slam'

export const START: Pose2 = bodyAtStart().mapFromBase

/** The share of a map's occupied cells that are over 10 cm from every wall of the simulator's building. */
export function strayWalls(map, worldFromMap = START) {
  const { cells, width, resolution, origin } = toDense(map)
  const worldFromGrid = compose(worldFromMap, origin)
  let [occupied, stray] = [0, 0]
  cells.forEach((cell, i) => {
    if (cell !== 100) return
    const inGrid = { x: ((i % width) + 0.5) * resolution, y: (Math.floor(i / width) + 0.5) * resolution }
    const { x, y } = compose(worldFromGrid, { ...inGrid, yaw: 0 })
    occupied++
    if (clearanceAt(x, y) > 0.1) stray++
  })
  return stray / occupied
}

/** A loop of bare corridors, along which the odometry's errors stay until the loop is closed. A beam a degree. */
export function ringScans() {
  const { scans, truth } = ringDrive({ width: 30, depth: 14, spacing: 12, reach: 5 })
  const withRanges = scans.map((scan) => {
    const ranges = new Array(180).fill(0)
    for (let i = 0; i < scan.points.length; i += 2) {
      const [x, y] = [scan.points[i], scan.points[i + 1]]
      ranges[Math.round((Math.atan2(y, x) * 180) / Math.PI + 90)] = Math.hypot(x, y)
    }
    return { ...scan, ranges }
  })
  return { scans: withRanges, truth }
}

/** The same as a CARMEN log. */
export function writeRingLog() {
  const { scans, truth } = ringScans()
  const lines = scans.map(
    ({ stamp, ranges, odomFromBase: { x, y, yaw } }) =>
      `FLASER 180 ${ranges.join(' ')} ${x} ${y} ${yaw} ${x} ${y} ${yaw} ${1000 + stamp} robot ${stamp}\n`,
  )
  const path = join(scratchFolder(), 'ring.log')
  writeFileSync(path, lines.join(''))
  return { path, truth }
}
