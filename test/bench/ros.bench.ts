import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { startPeer, startRun } from '../ros/graph'
import { isIsolated, isolate, isolation } from '../ros/isolate'
import { printTable } from './table'

const SECONDS = Number(process.env.WHEELWRIGHT_SOAK_SECONDS ?? 300)
const RATES = { '/imu': 200, '/odom': 100, '/scan': 15 }
/** The map holds its first scans for 3 s, in case a localiser is about to speak. */
const SETTLING_SECONDS = 5
const TICKS_PER_SECOND = 100

function cpuSecondsOf(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND
}

const peakMegabytes = (pid: number) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024

function delays(messages: { at: number; stamp: number }[]) {
  const sorted = messages
    .filter(({ stamp }) => stamp > messages[0].stamp + SETTLING_SECONDS)
    .map(({ at, stamp }) => 1000 * (at - stamp))
    .sort((a, b) => a - b)
  return [0.5, 0.99, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(1)).join(' / ')
}

async function soak() {
  const [robot, observer] = [startPeer(), startPeer()]
  await robot('publish', { kind: 'mount', topic: '/tf_static', latched: true })
  await robot('publish', { kind: 'imu', topic: '/imu', best_effort: true })
  await robot('publish', { kind: 'odom', topic: '/odom' })
  await robot('publish', { kind: 'scan', topic: '/scan', best_effort: true })
  await observer('time_arrivals', { kind: 'odom', topic: '/odom/filtered' })
  await observer('time_arrivals', { kind: 'grid', topic: '/costmap' })
  await observer('time_arrivals', { kind: 'grid', topic: '/map' })
  const run = startRun(['--publish', 'all'])
  while ((await observer('publishers', { topic: '/map' })).length === 0) {
    if (run.child.exitCode !== null) break
    await sleep(200)
  }

  const pids = { Studio: run.child.pid!, 'ROS process': run.rosPid(), 'rclpy publisher': robot.pid }
  const before = Object.values(pids).map(cpuSecondsOf)
  await robot('pace', { rates: RATES })
  await sleep(SECONDS * 1000)
  const sent = await robot('pace', { rates: {} })
  const loads = Object.entries(pids).map(([name, pid], k) => ({
    measure: `${name}: share of a core, peak memory`,
    value: `${((100 * (cpuSecondsOf(pid) - before[k])) / SECONDS).toFixed(1)} %, ${peakMegabytes(pid).toFixed(0)} MB`,
  }))
  await sleep(2000)
  const { counts, stderr } = await run.stop()
  const [filtered, costmaps] = [
    await observer('take', { topic: '/odom/filtered' }),
    await observer('take', { topic: '/costmap' }),
  ]
  await Promise.all([robot.stop(), observer.stop()])
  printTable(`ROS 2 for ${SECONDS} s, with every output on`, [
    ...Object.entries(RATES).map(([topic, rate]) => ({
      measure: `${topic} at ${rate} Hz: received of sent`,
      value: `${counts[topic]} of ${sent[topic]}`,
      target: 'none dropped',
      met: counts[topic] === sent[topic] && sent[topic] > 0.99 * rate * SECONDS,
    })),
    ...loads,
    {
      measure: 'Stamp to /odom/filtered at the observer: median / 99 % / most',
      value: `${delays(filtered)} ms`,
    },
    { measure: 'Stamp to /costmap at the observer: median / 99 % / most', value: `${delays(costmaps)} ms` },
    { measure: 'Filtered poses and costmaps observed', value: `${filtered.length}, ${costmaps.length}` },
  ])
  if (stderr) console.log(stderr)
}

if (isIsolated()) void soak()
else {
  const found = isolation()
  if (typeof found === 'string') console.log(`\nROS 2: skipped, ${found}`)
  else process.exitCode = isolate(found, [process.execPath, ...process.execArgv, process.argv[1]])
}
