import { existsSync } from 'node:fs'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { costmapOf } from '../../main/estimation/mapping/costmap'
import { addScan } from '../../main/estimation/mapping/log-odds'
import { mergeCostmap } from '../../main/estimation/mapping/memory'
import { raysOf } from '../../main/estimation/mapping/rays'
import { fromDense } from '../../main/estimation/mapping/tiled-map'
import { createPipeline } from '../../main/estimation/pipeline'
import { TOPICS } from '../../main/io/simulator/sensors'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { IDENTITY } from '../../main/math/se2'
import { fromPose2 } from '../../main/math/se3'
import type { ScanMessage } from '../../main/messages'
import { pipelineSettingsOf } from '../../main/profile/pipeline'
import { newProfile } from '../../main/profile/store'
import { buildMap } from '../../main/studio/map/build'
import { cpuSeconds, printTable, type Row } from './table'

const INTEL = '../shared/data/laser/intel-corrected.log.gz'
const { profile } = newProfile()

async function intel(): Promise<Row[]> {
  if (!existsSync(INTEL)) return [{ measure: 'Intel log', value: `skipped: needs ${INTEL}` }]
  const start = process.cpuUsage()
  const { trajectory } = await buildMap({ profile, path: INTEL, poses: 'filter' })
  const { user, system } = process.cpuUsage(start)
  const seconds = (user + system) / 1e6
  const measure = `Intel log, ${trajectory.length} scans at 5 cm, cold, with reading: CPU s`
  return [
    { measure, value: seconds.toFixed(2), target: '< 1', met: seconds < 1 && trajectory.length === 910 },
  ]
}

function updates(): Row[] {
  const scan = [...simulateMessages({ duration: 1 }).messages].find(({ type }) => type === 'scan')
  const rays = raysOf(scan as ScanMessage, fromPose2(IDENTITY), profile.map.max_range)
  const costmap = costmapOf(rays, profile.map)
  const kinds = [
    { name: 'A scan as log-odds', count: 300, update: (map, pose) => addScan(map, rays, pose) },
    {
      name: 'A costmap into memory',
      count: 30,
      update: (map, origin) => mergeCostmap(map, { ...costmap, origin }),
    },
  ]
  return kinds.map(({ name, count, update }) => {
    const [small, large] = [500, 6000].map((side) => {
      const cells = new Int8Array(side * side)
      const map = fromDense({ resolution: 0.05, width: side, height: side, origin: IDENTITY, cells })
      const seconds = cpuSeconds(() => {
        for (let i = 0; i < count; i++) update(map, { x: 12, y: 12, yaw: i })
      })
      return (1000 * seconds) / count
    })
    return {
      measure: `${name}, 6000² cells against 500²: ms`,
      value: large.toFixed(2),
      target: `< 1.5 × ${small.toFixed(2)}`,
      met: large < 1.5 * small,
    }
  })
}

/** Every sensor runs at its full rate, but only one scan a second is mapped, to keep the run short. */
function shift(): Row[] {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  const megabytes: number[] = []
  const pipeline = createPipeline(pipelineSettingsOf(profile, TOPICS), () => {})
  let scans = 0
  for (const message of simulateMessages({ duration: 8 * 3600 }).messages) {
    if (message.type === 'scan' && ++scans % 10 !== 0) continue
    pipeline.push(message)
    if (message.type !== 'scan' || scans % 36_000 !== 0) continue
    // Buffers are released only by the collection after the one that finds them dead.
    collect()
    collect()
    const { heapUsed, arrayBuffers } = process.memoryUsage()
    megabytes.push((heapUsed + arrayBuffers) / 1e6)
  }
  const growth = Math.max(...megabytes) - megabytes[0]
  return [
    { measure: 'Eight-hour shift, each hour: MB', value: megabytes.map((size) => size.toFixed(1)).join(' ') },
    {
      measure: 'Growth after the first hour: MB',
      value: growth.toFixed(1),
      target: '< 2',
      met: growth < 2 && megabytes.length === 8,
    },
  ]
}

async function main() {
  printTable('Mapping', [...(await intel()), ...updates()])
  printTable('Memory of the whole pipeline', shift())
}
void main()
