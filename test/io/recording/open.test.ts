import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync, constants } from 'node:zlib'
import zstd from '@foxglove/wasm-zstd'
import { beforeAll, describe, expect, test } from 'vitest'
import { isRecording, openRecording } from '../../../main/io/recording/open'
import { readDamaged } from '../../support/damage'
import { scratchFolder } from '../../support/files'
import {
  bagBytes,
  compress,
  createDb3,
  EPOCH,
  flaserLine,
  hasTool,
  mcapBytes,
  numbers,
  numbersOf,
  readAll,
  scanBytes,
  writeDb3,
} from '../../support/recordings'

const ALL = numbers(100)
/** Every chunk overlaps its neighbours. */
const SHUFFLED = ALL.map((i) => i - (i % 50) + ((i * 7) % 50))
const NO_INDEX = {
  useChunkIndex: false,
  useStatistics: false,
  useSummaryOffsets: false,
  repeatChannels: false,
  repeatSchemas: false,
}

function saved(bytes: Uint8Array | string, name = 'recording') {
  const path = join(scratchFolder(), name)
  writeFileSync(path, bytes)
  return path
}

const db3Bytes = (
  order: number[],
  bytesOf?: (number: number) => Buffer,
  pragmas = 'PRAGMA page_size = 512',
) => readFileSync(writeDb3(join(scratchFolder(), 'a.db3'), order, bytesOf, pragmas))

const FORMATS: {
  name: string
  tool?: string
  cuts?: boolean
  make(order: number[]): Buffer | Promise<Buffer>
}[] = [
  { name: 'MCAP', make: (order) => mcapBytes(order) },
  { name: 'zstd MCAP', make: (order) => mcapBytes(order, { compression: 'zstd' }) },
  { name: 'lz4 MCAP', tool: 'lz4', make: (order) => mcapBytes(order, { compression: 'lz4' }) },
  { name: 'ros1 MCAP', make: (order) => mcapBytes(order, { encoding: 'ros1' }) },
  { name: 'unindexed MCAP', make: (order) => mcapBytes(order, NO_INDEX) },
  { name: 'unchunked MCAP', make: (order) => mcapBytes(order, { useChunks: false }) },
  { name: 'bag', make: (order) => bagBytes(order) },
  { name: 'bz2 bag', tool: 'bzip2', make: (order) => bagBytes(order, 'bz2') },
  { name: 'lz4 bag', tool: 'lz4', make: (order) => bagBytes(order, 'lz4') },
  { name: 'db3', make: (order) => db3Bytes(order) },
  { name: 'db3 with long rows', make: (order) => db3Bytes(order, (i) => scanBytes(i, 'cdr', 100 + 3 * i)) },
  { name: 'db3 with zstd messages', make: (order) => db3Bytes(order, (i) => compress('zstd', scanBytes(i))) },
  { name: 'zstd db3', cuts: false, make: (order) => compress('zstd', db3Bytes(order)) },
]

/** The share of damaged copies that gave messages. */
function usefulShare(content: Buffer | string) {
  const path = saved('')
  return readDamaged(content, async (copy) => {
    writeFileSync(path, copy)
    return (await readAll(path)).messages.length > 0
  })
}

beforeAll(() => zstd.isLoaded)

// First, because the codecs load only once.
test('leaves the handling of stray errors as it was', async () => {
  const handlers = () => [process.listeners('uncaughtException'), process.listeners('unhandledRejection')]
  const before = handlers()
  await readAll(saved(bagBytes(ALL)))
  expect(handlers()).toEqual(before)
})

describe.for(FORMATS)('$name', ({ tool, make, cuts = true }) => {
  const it = test.skipIf(tool && !hasTool(tool))

  it('gives every message in time order, from any time', async () => {
    const path = saved(await make(SHUFFLED))
    const all = await readAll(path)
    expect(await isRecording(path)).toBe(true)
    expect(all).toMatchObject({ start: EPOCH, end: EPOCH + 99, warnings: [], notices: [] })
    expect(all.topics).toMatchObject([{ name: '/scan', kind: 'scan', count: 100 }])
    expect(numbersOf(all.messages)).toEqual(ALL)
    expect(all.messages[7]).toMatchObject({ stamp: EPOCH + 7, received: EPOCH + 7, frame: 'laser' })
    expect(numbersOf((await readAll(path, { from: EPOCH + 63 })).messages)).toEqual(ALL.slice(63))
    expect((await readAll(path, { topics: ['/other'] })).messages).toEqual([])
  })

  it.skipIf(!cuts)('gives what a truncated file has, with a warning', async () => {
    const bytes = await make(ALL)
    const { messages, warnings } = await readAll(saved(bytes.subarray(0, Math.floor(bytes.length * 0.6))))
    expect(warnings[0]).toContain('cut short')
    expect(messages.length).toBeGreaterThanOrEqual(40)
    expect(numbersOf(messages)).toEqual(numbers(messages.length))
  })

  it('survives random damage, and then reads a sound file', async () => {
    const bytes = await make(ALL)
    expect(await usefulShare(bytes)).toBeGreaterThan(cuts ? 0.5 : 0)
    expect(numbersOf((await readAll(saved(bytes))).messages)).toEqual(ALL)
  })
})

test('reads the open chunk of a bag whose recorder was killed', async () => {
  const { messages, warnings } = await readAll(saved(bagBytes(ALL, 'none', false)))
  expect(numbersOf(messages)).toEqual(ALL)
  expect(warnings).toHaveLength(1)
})

test('skips a damaged message with a notice', async () => {
  const bytesOf = (i: number) => scanBytes(i).subarray(0, i === 30 ? 60 : undefined)
  const { messages, notices } = await readAll(saved(await mcapBytes(ALL, { bytesOf })))
  expect(numbersOf(messages)).toEqual(ALL.filter((i) => i !== 30))
  expect(notices).toMatchObject([{ message: expect.stringContaining('1 damaged message on /scan') }])
})

test('skips a chunk that fails its checksum', async () => {
  const bytes = await mcapBytes(ALL)
  bytes[bytes.indexOf(scanBytes(50)) + 70] ^= 1
  const { messages, notices } = await readAll(saved(bytes))
  expect(notices).toMatchObject([{ message: expect.stringContaining('checksum') }])
  expect(numbersOf(messages)).not.toContain(50)
  expect(numbersOf(messages).slice(-30)).toEqual(ALL.slice(-30))
})

test('refuses a chunk that declares an absurd size', async () => {
  const bytes = await mcapBytes(ALL, { compression: 'zstd' })
  bytes.writeBigUInt64LE(2n ** 40n, bytes.indexOf('zstd') - 16)
  const { messages, notices } = await readAll(saved(bytes))
  expect(notices).toMatchObject([{ message: expect.stringContaining('absurd size') }])
  expect(numbersOf(messages).at(-1)).toBe(99)
})

test('reads the whole blocks of a truncated zstd file', async () => {
  const bytes = compress('zstd', db3Bytes(numbers(5000)))
  const { messages, warnings } = await readAll(saved(bytes.subarray(0, bytes.length >> 1)))
  expect(warnings.join()).toContain('cut short')
  expect(messages.length).toBeGreaterThan(1500)
})

test('reads a db3 of many blocks, twice', async () => {
  const recording = await openRecording(saved(db3Bytes(numbers(60), (i) => scanBytes(i, 'cdr', 20_000), '')))
  for (let pass = 0; pass < 2; pass++) {
    const sizes = []
    for await (const batch of recording.read()) sizes.push(batch.length)
    expect(sizes.reduce((a, b) => a + b)).toBe(60)
    expect(Math.max(...sizes)).toBeLessThan(30)
  }
  await recording.close()
})

test('reads what is committed to an unmerged write-ahead log, and touches nothing', async () => {
  const [live, copy] = [join(scratchFolder(), 'a.db3'), scratchFolder()]
  const database = createDb3(live, 'PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL')
  database.add(ALL.slice(0, 60))
  const firstCommit = readFileSync(`${live}-wal`).length
  database.add(ALL.slice(60))
  copyFileSync(live, join(copy, 'a.db3'))
  const log = readFileSync(`${live}-wal`)
  database.close()

  writeFileSync(join(copy, 'a.db3-wal'), log)
  const contents = () => readdirSync(copy).map((name) => [name, readFileSync(join(copy, name), 'hex')])
  const before = contents()
  expect(numbersOf((await readAll(copy)).messages)).toEqual(ALL)
  expect(contents()).toEqual(before)

  log[firstCommit + 100] ^= 1
  writeFileSync(join(copy, 'a.db3-wal'), log)
  expect(numbersOf((await readAll(copy)).messages)).toEqual(ALL.slice(0, 60))
  expect(numbersOf((await readAll(live)).messages)).toEqual(ALL)
})

test('joins the files of a folder, with or without its metadata', async () => {
  const folder = scratchFolder()
  writeDb3(join(folder, 'run_2.db3'), ALL.slice(0, 50))
  writeFileSync(join(folder, 'run_10.db3.zstd'), compress('zstd', db3Bytes(ALL.slice(50))))
  expect(numbersOf((await readAll(folder)).messages)).toEqual(ALL)

  const metadata = join(folder, 'metadata.yaml')
  writeFileSync(
    metadata,
    'rosbag2_bagfile_information:\n  relative_file_paths: [run/run_2.db3, run_10.db3.zstd, run_11.db3]',
  )
  const { messages, warnings, format } = await readAll(metadata)
  expect([format, numbersOf(messages)]).toEqual(['rosbag2', ALL])
  expect(warnings).toEqual([expect.stringMatching(/run_11.db3 .* missing/)])

  writeFileSync(metadata, '')
  writeFileSync(join(folder, 'run_11.db3'), '')
  expect(numbersOf((await readAll(folder)).messages)).toEqual(ALL)
})

test('says why something is no recording', async () => {
  const folder = scratchFolder()
  mkdirSync(join(folder, 'empty'))
  for (const name of ['monday.mcap', 'tuesday.mcap']) writeFileSync(join(folder, name), await mcapBytes(ALL))
  for (const [path, reason] of [
    [saved('t,left,right\n0,1,2\n'), 'not a recording'],
    [saved(''), 'empty'],
    [saved('#ROSRECORD V1.2\n'), 'rosbag fix'],
    [join(folder, 'absent'), 'no such file'],
    [join(folder, 'empty'), 'no .mcap or .db3'],
    [folder, 'monday.mcap, tuesday.mcap'],
  ]) {
    await expect(openRecording(path)).rejects.toThrow(reason)
    expect(await isRecording(path)).toBe(false)
  }
})

describe('CARMEN', () => {
  const log = ALL.map((i) => flaserLine(i)).join('')

  test.for([
    [180, 1],
    [181, 1],
    [360, 0.5],
    [361, 0.5],
  ])('lays out %i beams', async ([beams, degrees]) => {
    const { messages } = await readAll(saved(flaserLine(3, beams)))
    expect(messages).toMatchObject([
      {
        topic: '/odom',
        frame: 'odom',
        childFrame: 'base_link',
        pose: { position: [3, 2, 0], orientation: [0, 0, Math.sin(0.25), Math.cos(0.25)] },
      },
      {
        topic: '/scan',
        frame: 'base_link',
        stamp: EPOCH + 3,
        angleMin: -Math.PI / 2,
        angleIncrement: expect.closeTo((degrees * Math.PI) / 180, 9),
      },
    ])
    expect(messages[1].type === 'scan' && [...messages[1].ranges.slice(0, 3)]).toEqual([3, Infinity, 2.5])
  })

  test.for([
    ['an older SICK', '', '12 51.06 51.15', [12, Infinity, Infinity]],
    [
      'a limit that the laser sees past',
      'PARAM robot_front_laser_max 10 h 0',
      '9 12 81.91',
      [9, 12, Infinity],
    ],
    ['a stated limit', 'PARAM robot_front_laser_max 10 h 0', '9 10 9.5', [9, Infinity, 9.5]],
    ['a room that every beam reaches', '', '12 40 41', [12, 40, 41]],
  ])('tells no return from a wall with %s', async ([, header, ranges, expected]) => {
    const { messages } = await readAll(saved(`${header}\nFLASER 3 ${ranges} 0 0 0 0 0 0 1 host 1\n`))
    expect([...messages[1].ranges]).toEqual(expected)
  })

  test('keeps file order and stamps that step back, and names a damaged line', async () => {
    const text = `${flaserLine(0, 180, 10)}FLASER 180 1 2\nODOM 5 5 5 0 0 0 10.5 robot 0\n${flaserLine(1, 180, 9)}`
    const { messages, warnings } = await readAll(saved(text.replaceAll('\n', '\r\n')), { topics: ['/odom'] })
    expect(messages).toMatchObject([
      { stamp: 10, received: 10 },
      { stamp: 9, received: 10 },
    ])
    expect(warnings).toEqual([expect.stringContaining('line 2')])
  })

  test('reads ROBOTLASER1, and ODOM where there is no scan', async () => {
    const laser = 'ROBOTLASER1 0 -1 2 0.5 30 0.01 0 3 1 2 30 1 7 4 5 0 3 5 0 0 0 0 0 0 12.5 robot 0\n'
    expect((await readAll(saved(laser))).messages).toMatchObject([
      { stamp: 12.5, pose: { position: [4, 5, 0] } },
      { angleMin: -1, angleIncrement: 0.5, ranges: Float32Array.of(1, 2, Infinity) },
    ])
    const quarterCircle = `ODOM 0 0 0 0 0 0 1 robot 0\nODOM 1 1 ${Math.PI / 2} 0 0 0 2 robot 0\n`
    expect((await readAll(saved(quarterCircle))).messages[1]).toMatchObject({
      linear: [expect.closeTo(Math.PI / 2), expect.closeTo(0), 0],
      angular: [0, 0, expect.closeTo(Math.PI / 2)],
    })
  })

  test('gives every whole line of a truncated gzip file', async () => {
    const cut = gzipSync(log).subarray(0, -200)
    const lines = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString().split('\n').length - 1
    const { messages, warnings } = await readAll(saved(cut), { topics: ['/scan'] })
    expect([messages.length, warnings.length]).toEqual([lines, 1])
  })

  test('survives random damage', async () => {
    expect(await usefulShare(Buffer.from(log))).toBeGreaterThan(0.75)
    expect(await usefulShare(log)).toBeGreaterThan(0.5)
    expect(await usefulShare(gzipSync(log))).toBeGreaterThan(0)
  })
})
