import { existsSync } from 'node:fs'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { costmapOf } from '../../main/estimation/mapping/costmap'
import { addScan } from '../../main/estimation/mapping/log-odds'
import { mergeCostmap } from '../../main/estimation/mapping/memory'
import { raysOf } from '../../main/estimation/mapping/rays'
import { fromDense } from '../../main/estimation/mapping/tiled-map'
import { createPipeline } from '../../main/estimation/pipeline'
import { EPOCH } from '../../main/io/simulator/sensor'
import { TOPICS } from '../../main/io/simulator/sensors'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { IDENTITY } from '../../main/math/se2'
import { between, fromPose2, toPose2 } from '../../main/math/se3'
import type { Message, PoseMessage, ScanMessage } from '../../main/messages'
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

/** One lap of the simulator's route, thinned to keep the run short: scans at 1 Hz and the rest at 5 Hz. */
function recordLap() {
  const due = (topic, stamp) => Math.round((stamp - EPOCH) * 100) % (topic === '/scan' ? 100 : 20) === 0
  const messages: Message[] = []
  let start: PoseMessage | undefined
  for (const message of simulateMessages({ duration: 1000 }).messages) {
    if (message.type === 'pose' && message.topic === '/ground_truth' && message.stamp >= EPOCH + 10) {
      start ??= message
      const { x, y, yaw } = toPose2(between(start.pose, message.pose))
      const seconds = message.stamp - start.stamp
      if (seconds > 60 && Math.hypot(x, y, yaw) < 0.05) return { messages, seconds }
    }
    if (message.topic === '/tf_static' || (start && due(message.topic, message.stamp))) messages.push(message)
  }
  throw new Error('The simulated robot did not come back to its start.')
}

function* laps(): Generator<Message> {
  const { messages, seconds } = recordLap()
  for (let later = 0; ; later += seconds)
    for (const message of messages) {
      // Copied, so that whatever the pipeline holds on to shows as growth.
      const copy = { ...message, stamp: message.stamp + later, received: message.received + later }
      if (copy.type === 'scan') copy.ranges = copy.ranges.slice()
      if (copy.type === 'transforms')
        copy.transforms = copy.transforms.map((transform) => ({
          ...transform,
          stamp: transform.stamp + later,
        }))
      yield copy
    }
}

function shift(): Row[] {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  const megabytes: number[] = []
  const settings = pipelineSettingsOf({ ...profile, filter: { ...profile.filter, frequency: 5 } }, TOPICS)
  let mapped = 0
  const pipeline = createPipeline(settings, ({ type }) => (mapped += Number(type === 'costmap')))
  for (const message of laps()) {
    if (megabytes.length === 8) break
    pipeline.push(message)
    if (message.received < EPOCH + 3600 * (megabytes.length + 1)) continue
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
      met: growth < 2,
    },
    { measure: 'Scans mapped', value: `${mapped}`, target: '> 28000', met: mapped > 28_000 },
  ]
}

async function main() {
  printTable('Mapping', [...(await intel()), ...updates()])
  printTable('Memory of the whole pipeline', shift())
}
void main()
