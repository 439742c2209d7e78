import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { createHealthCheck } from '../../main/calibration/health/check'
import { writeRecording } from '../../main/io/recording/recorder'
import { FAULT_NAMES, SHORTEST_FAULTY_DRIVE } from '../../main/io/simulator/faults'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { quantile } from '../../main/math/statistics'
import type { Message } from '../../main/messages'
import { checkRecording } from '../../main/studio/health/recording'
import { healthSettings } from '../../main/studio/health/settings'
import { messagesOf } from '../support/fusion'
import { checked, codesOf, drive, profileWith } from '../support/health'
import { cpuSeconds, printTable, type Row } from './table'

const DATA = '../shared/data'
const seeds = (count: number) => Array.from({ length: count }, (_, i) => i + 1)
const allOf = (measure: string, missed: string[], count: number): Row => ({
  measure,
  value: `${count - missed.length} of ${count} ${missed.join(', ')}`,
  target: 'all',
  met: missed.length === 0,
})

async function faultRows() {
  const folder = mkdtempSync(join(tmpdir(), 'wheelwright-'))
  const path = join(folder, 'faulty.mcap')
  const rows: Row[] = []
  for (const [duration, count] of [
    [SHORTEST_FAULTY_DRIVE, 10],
    [30, 3],
    [120, 1],
  ]) {
    const missed: string[] = []
    for (const fault of FAULT_NAMES)
      for (const seed of seeds(count)) {
        await writeRecording(path, simulateMessages({ seed, duration, fault }).messages)
        const { findings } = await checkRecording({ path, profile: profileWith() })
        const own =
          findings.every(({ code }) => code === fault) && findings.some(({ severity }) => severity !== 'info')
        if (!own) missed.push(`${fault}/${seed}: ${findings.map(({ code }) => code)}`)
      }
    rows.push(allOf(`Found, with no other code, in ${duration} s`, missed, count * FAULT_NAMES.length))
  }
  rmSync(folder, { recursive: true })
  return rows
}

/** Asked every second, as on a live stream. */
function cleanRows() {
  const alarmed = seeds(20).filter((seed) => {
    const check = createHealthCheck(healthSettings(profileWith(), []))
    let due = 0
    for (const message of simulateMessages({ seed, duration: 120 }).messages) {
      check.push(message)
      if (message.received < due) continue
      if (check.result().findings.length > 0) return true
      due = message.received + 1
    }
    return check.result().findings.length > 0
  })
  return [allOf('Clean seeds with no finding at any second of 120', alarmed.map(String), 20)]
}

/** Faults put into other people's recordings: each must add its own code and no other. */
async function realRows() {
  const scaled = (values: ArrayLike<number>, factor: number) => Array.from(values, (value) => value * factor)
  const changes: Record<string, (message: Message, seconds: number) => object | false | null> = {
    'wheel-reversed': (m) => m.type === 'joints' && { positions: [-m.positions[0], m.positions[1]] },
    'counter-wrap': (m) =>
      m.type === 'joints' && { positions: Array.from(m.positions, (angle) => angle % 25) },
    'imu-units': (m) => m.type === 'imu' && { angular: scaled(m.angular, 180 / Math.PI) },
    'stamp-missing': (m) => m.type === 'imu' && { stamp: 0 },
    'stamp-backwards': (m, seconds) => m.type === 'imu' && seconds > 20 && { stamp: m.stamp - 0.5 },
    'clock-mismatch': (m) => m.type === 'imu' && { stamp: m.stamp + 4 },
    'message-gap': (m, seconds) => (m.type === 'imu' && seconds > 20 && seconds < 22 ? null : false),
  }
  const [missed, tried]: string[][] = [[], []]
  const files = [
    'recordings/tb3_real_a',
    'recordings/fuse_turtlebot3/turtlebot3.bag',
    'recordings/husky_gps/gps_data.bag',
    'ekf/husky.bag',
  ]
  for (const file of files) {
    const messages = await messagesOf(join(DATA, file))
    const before = codesOf(messages)
    // The Huskies have no joints that turn.
    for (const [code, change] of Object.entries(changes).slice(file.includes('husky') ? 2 : 0)) {
      const faulty = messages.flatMap((message) => {
        const changed = change(message, message.received - messages[0].received)
        return changed === null ? [] : [{ ...message, ...changed }]
      })
      const added = new Set(codesOf(faulty).filter((each) => !before.includes(each)))
      tried.push(code)
      if ([...added].join() !== code) missed.push(`${code} in ${file}: ${[...added]}`)
    }
  }
  return [allOf('Put into real recordings, and found with no other new code', missed, tried.length)]
}

function speedRows(): Row[] {
  const messages = drive({ duration: 120 })
  const check = createHealthCheck(healthSettings(profileWith(), []))
  const scanMs = messages.flatMap((message) => {
    const ms = 1000 * cpuSeconds(() => check.push(message), 1)
    return message.type === 'scan' ? [ms] : []
  })
  const blind = messages.filter(({ type }) => type !== 'scan')
  const perMessage = (1e6 * cpuSeconds(() => checked(blind))) / blind.length
  return [
    {
      measure: `Checking 120 s (${messages.length} messages)`,
      value: `${cpuSeconds(() => checked(messages)).toFixed(2)} s`,
      target: `simulating it: ${cpuSeconds(() => drive({ duration: 120 })).toFixed(2)} s`,
    },
    { measure: 'A message other than a scan', value: `${perMessage.toFixed(1)} µs` },
    {
      measure: 'A scan, 99th percentile',
      value: `${quantile(scanMs, 0.99).toFixed(1)} ms`,
      target: 'a frame: 16 ms',
    },
    {
      measure: 'A result after new messages',
      value: `${(1000 * cpuSeconds(() => check.result(), 1)).toFixed(1)} ms`,
      target: 'a frame: 16 ms',
    },
  ]
}

function memoryRows(): Row[] {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  const heap = () => (collect(), process.memoryUsage().heapUsed / 1e6)
  const check = createHealthCheck(healthSettings(profileWith(), []))
  const [before, sizes] = [heap(), [] as string[]]
  for (const message of simulateMessages({ duration: 7200, scans: false }).messages) {
    check.push(message)
    if (message.type === 'imu' && message.stamp % 1800 === 0) sizes.push((heap() - before).toFixed(1))
  }
  const { length } = check.result().findings
  return [
    { measure: 'Heap every 30 min of 2 h, no laser', value: `${sizes.join(', ')} MB; ${length} findings` },
  ]
}

const PARTS = { faults: faultRows, clean: cleanRows, real: realRows, speed: speedRows, memory: memoryRows }
async function main() {
  for (const [name, rows] of Object.entries(PARTS))
    if (name === 'real' && !existsSync(DATA)) console.log(`Skipped: needs ${DATA}.`)
    else printTable(`Health: ${name}`, await rows())
}
void main()
