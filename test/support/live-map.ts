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

/** A CARMEN log of a loop of bare corridors, along which the odometry's errors stay until the loop is closed. */
export function writeRingLog() {
  const { scans, truth } = ringDrive({ width: 30, depth: 14, spacing: 12, reach: 5 })
  const lines = scans.map(({ stamp, points, odomFromBase: { x, y, yaw } }) => {
    const ranges = new Array(180).fill(0)
    for (let i = 0; i < points.length; i += 2)
      ranges[Math.round((Math.atan2(points[i + 1], points[i]) * 180) / Math.PI + 90)] = Math.hypot(
        points[i],
        points[i + 1],
      )
    return `FLASER 180 ${ranges.join(' ')} ${x} ${y} ${yaw} ${x} ${y} ${yaw} ${1000 + stamp} robot ${stamp}\n`
  })
  const path = join(scratchFolder(), 'ring.log')
  writeFileSync(path, lines.join(''))
  return { path, truth }
}
