import { execFile, spawnSync } from 'node:child_process'
import { existsSync, truncateSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { gzipSync } from 'node:zlib'
import zstd from '@foxglove/wasm-zstd'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { rosTypeOf } from '../../main/io/ros/encode'
import { startBridge } from '../support/bridge'
import { scratchFolder } from '../support/files'
import { bagBytes, compress, flaserLine, hasTool, mcapBytes, numbers, scanBytes } from '../support/recordings'
import { counts, EPOCH } from '../support/sample-messages'

const MB = 2 ** 20
/** Counts every writable page: the heap, Buffers and WebAssembly. */
const CAP = [`--data=${512 * MB}`, '--cpu=20', '--core=0', process.execPath]
const CLI = [...CAP, resolve('out/main/cli.js')]
const OPTIONS = { encoding: 'utf8', timeout: 120_000 } as const

const COMMANDS = {
  'a.csv': 'calibrate a.csv --ticks-per-rev 100',
  'a.g2o': 'optimize a.g2o --out out',
  'a.yaml': 'export --profile a.yaml --format diff-drive --out out',
  'a.image': 'info map.yaml',
  'a.log': 'map a.log --out out.yaml',
}
const MAP =
  'image: a.image\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.1\n'

/** A number stands for an empty file of that size. */
function run(name, content) {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'map.yaml'), MAP)
  writeFileSync(join(cwd, name), typeof content === 'number' ? '' : content)
  if (typeof content === 'number') truncateSync(join(cwd, name), content)
  const result = spawnSync('prlimit', [...CLI, ...COMMANDS[name].split(' ')], { ...OPTIONS, cwd })
  return { ...result, wrote: ['out', 'out.yaml'].some((out) => existsSync(join(cwd, out))) }
}

const lines = (count, line) => numbers(count).map(line).join('\n')
const repeated = (bytes, times) => Buffer.concat(Array(times).fill(bytes))
const zeros = (megabytes) => repeated(compress('zstd', Buffer.alloc(8 * MB)), megabytes / 8)
const laughs = (uses) => `a0: &a0 {x: 1}\n${lines(40, (i) => `a${i + 1}: &a${i + 1} ${uses(`*a${i}`)}`)}`

/** An MCAP file whose one chunk is these packed bytes, and declares that size. */
async function chunkOf(compression, compressedData, size) {
  const file = await mcapBytes([0], { compressChunk: () => ({ compression, compressedData }) })
  file.writeBigUInt64LE(BigInt(size), file.indexOf(compression) - 16)
  return file
}

const PNG_HEADER = '89504e470d0a1a0a0000000d49484452'
const png = (side, pixel) => Buffer.from(`${PNG_HEADER}${side}${side}${pixel}00000000000000`, 'hex')

const needSlow = (context) =>
  context.skip(process.env.WHEELWRIGHT_ALL_LIMITS !== '1', 'is slow: set WHEELWRIGHT_ALL_LIMITS=1')

const REFUSALS = [
  ['a huge table', 'a.csv', () => 2 ** 32, /a.csv is 4096 MB, and the limit is 256 MB/],
  ['too many rows', 'a.csv', () => '1\n'.repeat(5e6), /a.csv, line 2000001: .*limit of 2,000,000 lines/],
  [
    'an endless line',
    'a.g2o',
    () => `FIX 0\n${'1 '.repeat(5e6)}`,
    /a.g2o, line 2: .*limit of 1,000,000 characters/,
  ],
  [
    'an endless number',
    'a.csv',
    () => `t,left,right,x,y\n0,0,0,0,0\n1,${'1'.repeat(9e5)}x,1,1,1`,
    /a.csv, line 3: .*not a number/,
  ],
  ['deep YAML', 'a.yaml', () => `a:\n  ${'['.repeat(8e6)}`, /a.yaml, line 2: .*limit of 64 nested levels/],
  [
    'YAML of many aliases',
    'a.yaml',
    () => `a: &a 1\nb: [${'*a,'.repeat(1e6)}]`,
    /a.yaml, line 2: .*limit of 10,000 anchors/,
  ],
  [
    'aliases of aliases',
    'a.yaml',
    () => laughs((alias) => `[${alias}, ${alias}]`),
    /a.yaml .*limit of 1,000 copies/,
  ],
  [
    'merges of merges',
    'a.yaml',
    () => laughs((alias) => `{<<: [${alias}, ${alias}]}`),
    /a.yaml .*limit of 1,000 copies/,
  ],
  ['a vast PGM', 'a.image', () => 'P5 900000 900000 255\n', /a.image is too large.*16384 × 16384/],
  [
    'a PNG of vast pixels',
    'a.image',
    () => png('00004000', '1006'),
    /a.image is too large.*limit of 1024 MB/,
  ],
  [
    'a vast chunk',
    'a.log',
    () => chunkOf('zstd', zeros(2048), 2 ** 31),
    /a.log at byte \d+: .*limit is 512 MB/,
  ],
  [
    'a zstd chunk that hides its size',
    'a.log',
    () => chunkOf('zstd', zeros(2048), MB),
    /damaged data in a.log at byte \d+/,
  ],
]

/** These take a second or more each to reach their limit. */
const SLOW_REFUSALS = [
  [
    'too many values',
    'a.csv',
    () => `${','.repeat(99_999)}\n`.repeat(250),
    /a.csv, line 241: .*limit of 24,000,000 values/,
  ],
  ['YAML of many tokens', 'a.yaml', () => '\n'.repeat(8e6), /a.yaml, line \d+: .*limit of 2,000,000 words/],
  [
    'YAML of many keys',
    'a.yaml',
    () => lines(1e5, (i) => `k${i}: 1`),
    /a.yaml, line 1000\d: .*limit of 10,000 keys/,
  ],
  [
    'a gzip bomb',
    'a.log',
    () => Buffer.concat([gzipSync(flaserLine(0)), repeated(gzipSync(Buffer.alloc(8 * MB, 'a')), 500)]),
    /a.log: by byte \d+ .*limit of 64 MB plus 200 times/,
  ],
  ['a zstd bomb', 'a.log', () => zeros(8192), /a.log: by byte \d+ .*limit of 256 MB plus 1000 times/],
  [
    'a log of nothing but damage',
    'a.log',
    () => flaserLine(0) + 'ODOM\n'.repeat(2e6),
    /a.log, line 100002: .*limit of 100,000 damaged/,
  ],
  [
    'a vast list in a message',
    'a.log',
    () => mcapBytes([0], { bytesOf: () => scanBytes(0, 'cdr', 1_000_001) }),
    /on \/scan in a.log .*limit of 1,000,000 items/,
  ],
  [
    'YAML of many values',
    'a.yaml',
    () => `a: [${'1,'.repeat(4e6)}]`,
    /a.yaml, line 1: .*limit of 400,000 values/,
  ],
]

beforeAll(() => zstd.isLoaded)

describe.skipIf(!hasTool('prlimit'))('under a cap of 512 MB, set by prlimit', () => {
  test('the cap holds for Buffers and WebAssembly', () => {
    const allocate = (code) => spawnSync('prlimit', [...CAP, '-e', code], OPTIONS).status
    expect(allocate('Buffer.alloc(1e8); new WebAssembly.Memory({ initial: 1000 })')).toBe(0)
    expect(allocate('Buffer.alloc(6e8)')).not.toBe(0)
    expect(allocate('new WebAssembly.Memory({ initial: 10000 })')).not.toBe(0)
  })

  test.for([...REFUSALS, ...SLOW_REFUSALS])('%s is refused', async (refusal, context) => {
    if (SLOW_REFUSALS.includes(refusal)) needSlow(context)
    const [, name, make, message] = refusal
    expect(run(name, await make())).toMatchObject({
      status: 2,
      wrote: false,
      stderr: expect.stringMatching(message),
    })
  })

  test.for([
    ['lz4', 'lz4'],
    ['bz2', 'bzip2'],
  ])('a chunk of %s that hides its size is skipped', ([compression, tool], context) => {
    context.skip(!hasTool(tool), `needs ${tool}`)
    const bag = bagBytes(numbers(20), compression)
    bag.writeUInt32LE(10, bag.indexOf('size=') + 5)
    expect(run('a.log', bag)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/damaged data in a.log at byte/),
    })
  })

  test('a chunk of too many messages is refused', async (context) => {
    needSlow(context)
    const file = await mcapBytes([0], { useChunks: false, bytesOf: () => scanBytes(0, 'cdr', 0) })
    const length = 31 + scanBytes(0, 'cdr', 0).length
    const end = file.indexOf(scanBytes(0, 'cdr', 0)) + length - 31
    const records = repeated(file.subarray(end - length, end), 510_000)
    const bomb = await chunkOf('zstd', compress('zstd', records), records.length)
    // No checksum.
    bomb.writeUInt32LE(0, bomb.indexOf('zstd') - 8)
    expect(run('a.log', bomb).stderr).toMatch(/a.log at byte \d+: .*limit of 500,000 messages/)
  })

  test('a far-away pose is left out of the map', () => {
    const far = flaserLine(1).replace(' 1 2 0.5 ', ' 90000 90000 0.5 ')
    const { status, stderr } = run('a.log', flaserLine(0) + far)
    expect([status, stderr]).toEqual([0, expect.stringMatching(/\/scan .*limit of 64,000,000 cells/)])
  })

  test('a flood of live messages is cut to the limit', async () => {
    const bridge = await startBridge()
    bridge.advertise('/counts', rosTypeOf(counts(0)))
    const running = promisify(execFile)('prlimit', [...CLI, 'run', '--bridge', bridge.url, '--json'], OPTIONS)
    let heard = ''
    running.child.stderr.on('data', (text) => (heard += text))
    await vi.waitFor(() => expect(bridge.subscribed()).toEqual(['/counts']), 50_000)
    for (const i of numbers(10_500)) bridge.publish(counts(EPOCH + i / 20_000, i))
    await vi.waitFor(() => expect(heard).toMatch(/\/counts .*limit of 10,000 messages a second/), 50_000)
    running.child.kill('SIGINT')
    expect(JSON.parse((await running).stdout).ticks.left).toBe(9999)
  })
})
