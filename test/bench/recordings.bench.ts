import { spawnSync } from 'node:child_process'
import { closeSync, existsSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { McapWriter } from '@mcap/core'
import { openRecording } from '../../main/io/recording/open'
import { scanBytes } from '../support/recordings'
import { printTable, type Row } from './table'

const HUSKY = '../shared/data/ekf/husky.bag'
const CLI = 'out/main/cli.js'
const TRIES = 5

/** Writes an uncompressed copy with only the types that both decode, and prints its count and least CPU time. */
const PEER = `
import rosbag, sys, time
with rosbag.Bag(sys.argv[2], 'w') as out:
    for topic, raw, t in rosbag.Bag(sys.argv[1]).read_messages(raw=True):
        if raw[0] in ('nav_msgs/Odometry', 'sensor_msgs/Imu'): out.write(topic, raw, t, raw=True)
times = []
for _ in range(${TRIES}):
    start = time.process_time()
    with rosbag.Bag(sys.argv[2]) as bag: count = sum(1 for _ in bag.read_messages())
    times.append(time.process_time() - start)
print(count, min(times))`

async function pass(path: string) {
  const recording = await openRecording(path)
  let count = 0
  for await (const batch of recording.read()) count += batch.filter((item) => item.type !== 'notice').length
  await recording.close()
  return count
}

async function decoding(folder: string): Promise<Row[]> {
  const measure = 'Decoding the Husky bag, messages per CPU second'
  if (!existsSync(HUSKY)) return [{ measure, value: `skipped: needs ${HUSKY}` }]
  const bag = join(folder, 'husky.bag')
  const peer = spawnSync('/usr/bin/python3', ['-c', PEER, HUSKY, bag], { encoding: 'utf8' })
  if (peer.status !== 0) return [{ measure, value: 'skipped: needs Debian’s python3-rosbag' }]
  const [count, peerSeconds] = peer.stdout.split(' ').map(Number)
  let seconds = Infinity
  for (let i = 0; i < TRIES; i++) {
    const start = process.cpuUsage()
    if ((await pass(bag)) !== count) throw new Error('The two readers disagree on the count.')
    const { user, system } = process.cpuUsage(start)
    seconds = Math.min(seconds, (user + system) / 1e6)
  }
  const ratio = peerSeconds / seconds
  return [
    {
      measure,
      value: (count / seconds).toFixed(0),
      target: `python3-rosbag: ${(count / peerSeconds).toFixed(0)}`,
    },
    { measure: 'Times as fast as python3-rosbag', value: ratio.toFixed(1), target: '≥ 2', met: ratio >= 2 },
  ]
}

async function writeGigabyte(path: string) {
  const file = openSync(path, 'w')
  let size = 0
  const write = async (bytes: Uint8Array) => {
    writeFileSync(file, bytes)
    size += bytes.length
  }
  const writer = new McapWriter({ writable: { write, position: () => BigInt(size) } })
  await writer.start({ profile: 'ros2', library: '' })
  const schemaId = await writer.registerSchema({
    name: 'sensor_msgs/msg/LaserScan',
    encoding: '',
    data: new Uint8Array(),
  })
  const channelId = await writer.registerChannel({
    schemaId,
    topic: '/scan',
    messageEncoding: 'cdr',
    metadata: new Map(),
  })
  const data = scanBytes(0, 'cdr', 720)
  let count = 0
  while (size < 2 ** 30)
    await writer.addMessage({ channelId, sequence: 0, logTime: BigInt(++count * 1e7), publishTime: 0n, data })
  await writer.end()
  closeSync(file)
  return count
}

function timed(args: string[]) {
  const start = performance.now()
  const { stdout } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  return { result: JSON.parse(stdout), seconds: (performance.now() - start) / 1000 }
}

async function largeFile(folder: string): Promise<Row[]> {
  const path = join(folder, 'large.mcap')
  const count = await writeGigabyte(path)
  const info = timed([CLI, 'info', path, '--json'])
  const full = timed([...process.execArgv, process.argv[1], path])
  if (info.result.messages !== count || full.result.count !== count) throw new Error('Messages were lost.')
  const { megabytes } = full.result
  return [
    {
      measure: `info on an MCAP of ${(statSync(path).size / 1e9).toFixed(2)} GB, s`,
      value: info.seconds.toFixed(2),
      target: '< 1',
      met: info.seconds < 1,
    },
    { measure: `Decoding its ${count} scans, s`, value: full.seconds.toFixed(1) },
    {
      measure: 'Peak memory of that pass, MB',
      value: megabytes.toFixed(0),
      target: '< 300',
      met: megabytes < 300,
    },
  ]
}

/** With a path, it is the child process whose memory is measured. */
async function main(path?: string) {
  if (path)
    return console.log(
      JSON.stringify({ count: await pass(path), megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }),
    )
  if (!existsSync(CLI)) throw new Error('Run "npm run build" first.')
  const folder = mkdtempSync(join(tmpdir(), 'wheelwright-bench-'))
  try {
    printTable('Recordings', [...(await decoding(folder)), ...(await largeFile(folder))])
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

void main(process.argv[2])
