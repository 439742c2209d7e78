import { deepStrictEqual } from 'node:assert'
import { execFile, execFileSync, spawn } from 'node:child_process'
import { constants, openSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { Socket } from 'node:net'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { McapIndexedReader, McapStreamReader, TempBuffer } from '@mcap/core'
import { expect, onTestFinished, test, vi } from 'vitest'
import { parse } from 'yaml'
import { UserError } from '../../../main/errors'
import { openRecording } from '../../../main/io/recording/open'
import { startRecorder, writeRecording } from '../../../main/io/recording/recorder'
import { scratchFolder } from '../../support/files'
import { stop } from '../../support/machine'
import { counts, EPOCH, everyType, grid } from '../../support/sample-messages'

const CHILD = ['--import', 'tsx', 'test/io/recording/recorder-child.ts']
const scratchFile = () => join(scratchFolder(), 'run.mcap')
const session = () => Array.from({ length: 400 }, (_, i) => everyType(EPOCH + i / 30)).flat()
const indexed = (bytes) => McapIndexedReader.Initialize({ readable: new TempBuffer(bytes) })
const upTo = (length) => Array.from({ length }, (_, i) => i)

async function readAll(path) {
  const recording = await openRecording(path)
  const messages = []
  for await (const batch of recording.read()) messages.push(...batch)
  await recording.close()
  return messages
}
const countsIn = async (path) =>
  (await readAll(path)).filter(({ type }) => type === 'counts').map(({ left }) => left)

test("a session comes back whole, and MCAP's own readers accept its checksums and indexes", async () => {
  const [path, onStop, messages] = [scratchFile(), vi.fn(), session()]
  const recorder = startRecorder(path, { onStop })
  messages.forEach(recorder.write)
  await Promise.all([recorder.close(), recorder.close()])
  recorder.write(messages[0])
  expect(onStop).not.toHaveBeenCalled()
  expect(recorder.bytes()).toBe(statSync(path).size)
  deepStrictEqual(await readAll(path), messages)

  const stream = new McapStreamReader({ validateCrcs: true })
  stream.append(readFileSync(path))
  while (stream.nextRecord());
  expect(stream.done()).toBe(true)

  const reader = await indexed(readFileSync(path))
  expect(reader.header.profile).toBe('ros2')
  expect(reader.footer.summaryCrc).not.toBe(0)
  expect(reader.statistics).toMatchObject({
    messageCount: 4400n,
    channelCount: 11,
    schemaCount: 10,
    messageStartTime: BigInt(EPOCH) * 10n ** 9n,
  })
  let found = 0
  for await (const { data } of reader.readMessages({ topics: ['/imu'] })) found += Number(data.length > 300)
  expect(found).toBe(400)
  const latched = [...reader.channelsById.values()].filter(
    ({ metadata }) => parse(metadata.get('offered_qos_profiles'))[0].durability === 1,
  )
  expect(latched.map(({ topic }) => topic)).toEqual(['/map', '/tf_static'])
})

test('an empty recording is a valid file', async () => {
  const path = scratchFile()
  await startRecorder(path, { onStop: vi.fn() }).close()
  expect((await indexed(readFileSync(path))).statistics.messageCount).toBe(0n)
  expect(await readAll(path)).toEqual([])
})

test('a path that cannot be written is refused at the start', () => {
  const start = (path) => () => startRecorder(path, { onStop: vi.fn() })
  expect(start(scratchFolder())).toThrow(UserError)
  expect(start(join(scratchFolder(), 'absent', 'run.mcap'))).toThrow(/run.mcap: its folder does not exist/)
})

test('a message that cannot be encoded stops the recording and keeps the rest', async () => {
  const [path, onStop] = [scratchFile(), vi.fn()]
  const recorder = startRecorder(path, { onStop })
  for (const left of [0, 1, NaN, 3]) recorder.write(counts(EPOCH, left))
  await recorder.close()
  expect(onStop.mock.calls).toEqual([[expect.stringContaining('/counts')]])
  expect(await countsIn(path)).toEqual([0, 1])
})

test.each([
  ['while messages come', Infinity],
  ['after they have stopped', 3],
])('SIGKILL %s keeps all that is a second old', async (_, limit) => {
  const path = scratchFile()
  const child = spawn(process.execPath, [...CHILD, path, '1', String(limit)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  onTestFinished(() => stop(child, 'SIGKILL'))
  const due = Math.min(limit, 80)
  for await (const line of createInterface(child.stdout)) if (Number(line) >= due) break
  child.stdout.resume()
  await sleep(1000)
  await stop(child, 'SIGKILL')
  expect((await countsIn(path)).slice(0, due)).toEqual(upTo(due))
})

test.skipIf(process.platform === 'win32')(
  'a file that can grow no more is kept, and so is the process',
  async () => {
    const path = scratchFile()
    const { stdout } = await promisify(execFile)(
      'bash',
      ['-c', 'ulimit -f 300; exec "$@"', 'bash', process.execPath, ...CHILD, path, '500', 'Infinity'],
      { env: { ...process.env, TSX_DISABLE_CACHE: '1' } },
    )
    expect(stdout.match(/The recording stopped.*largest size/g)).toHaveLength(1)
    expect(stdout).toContain(`still running, ${statSync(path).size} bytes`)
    const kept = await countsIn(path)
    expect(kept.length).toBeGreaterThan(2000)
    expect(kept).toEqual(upTo(kept.length))
    expect((await indexed(readFileSync(path))).statistics.messageCount).toBe(BigInt(kept.length))
  },
)

test.skipIf(process.platform === 'win32')(
  'a stalled disk stops the recording before memory runs out',
  async () => {
    const [path, onStop] = [scratchFile(), vi.fn()]
    execFileSync('mkfifo', [path])
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
    const recorder = startRecorder(path, { onStop })
    const megabyte = grid(EPOCH, 0, 2 ** 19)
    for (let i = 0; i < 200; i++) {
      recorder.write(megabyte)
      await sleep(0)
    }
    expect(onStop.mock.calls).toEqual([[expect.stringContaining('too slow')]])
    const [bytes] = await Promise.all([buffer(new Socket({ fd, writable: false })), recorder.close()])
    expect((await indexed(bytes)).statistics.messageCount).toBe(65n)
  },
)

test('writeRecording gives the same bytes each time, and all or nothing', async () => {
  const folder = scratchFolder()
  const [a, b] = [join(folder, 'a.mcap'), join(folder, 'b.mcap')]
  await writeRecording(a, session())
  await writeRecording(b, session().values())
  expect(readFileSync(a).equals(readFileSync(b))).toBe(true)
  deepStrictEqual(await readAll(a), session())

  writeFileSync(b, 'old')
  function* failing() {
    yield* session()
    throw new Error('broken')
  }
  await expect(writeRecording(b, failing())).rejects.toThrow('broken')
  expect(readFileSync(b, 'utf8')).toBe('old')
  expect(readdirSync(folder)).toEqual(['a.mcap', 'b.mcap'])
})
