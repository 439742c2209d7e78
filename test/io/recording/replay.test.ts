import { statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { UserError } from '../../../main/errors'
import { writeRecording } from '../../../main/io/recording/recorder'
import { openReplay } from '../../../main/io/recording/replay'
import { scratchFolder } from '../../support/files'
import { counts, EPOCH, grid, transforms } from '../../support/sample-messages'

/** Counts that equal their second, with a laser that is moved at 50 s and an IMU that is added then. */
const SESSION = [
  ...Array.from({ length: 101 }, (_, i) => counts(EPOCH + i, i)),
  transforms(EPOCH + 0.5, '/tf_static', ['laser'], 1),
  transforms(EPOCH + 50.5, '/tf_static', ['laser', 'imu'], 2),
  ...[10, 20, 60].map((second) => grid(EPOCH + second + 0.5, second)),
].sort((a, b) => a.received - b.received)

async function fileOf(messages) {
  const path = join(scratchFolder(), 'run.mcap')
  await writeRecording(path, messages)
  return path
}

async function start(path, options, listen = vi.fn()) {
  const events = []
  const replay = await openReplay(path, (event) => listen(event, events.push(event)), options)
  onTestFinished(() => replay.close())
  const until = (check) => vi.waitFor(() => expect(check()).toBe(true), { timeout: 10_000, interval: 2 })
  return {
    replay,
    events,
    until,
    ended: () => until(() => events.at(-1)?.state === 'ended'),
    seconds: () => events.filter(({ type }) => type === 'counts').map(({ left }) => left),
  }
}

test('it gives topics, every message and the end, and play then starts again', async () => {
  const { replay, events, ended, seconds } = await start(await fileOf(SESSION), { speed: Infinity })
  await ended()
  expect(events).toEqual([
    {
      type: 'topics',
      topics: expect.arrayContaining([{ name: '/map', type: 'nav_msgs/msg/OccupancyGrid', kind: 'grid' }]),
    },
    { type: 'link', state: 'live' },
    ...SESSION,
    { type: 'link', state: 'ended' },
  ])
  expect(replay.state()).toEqual({ position: 100, duration: 100, playing: false, speed: Infinity })
  events.length = 0
  replay.play()
  await ended()
  expect(events.slice(0, 2)).toEqual([{ type: 'restart' }, { type: 'link', state: 'live' }])
  expect(seconds()).toHaveLength(101)
})

test('no message comes before its time', async () => {
  const path = await fileOf(SESSION)
  const early = []
  const began = performance.now()
  const listen = ({ type, left }) =>
    type === 'counts' && performance.now() - began < (left / 250) * 1000 && early.push(left)
  const { ended, seconds } = await start(path, { speed: 250 }, listen)
  await ended()
  expect(seconds()).toHaveLength(101)
  expect(early).toEqual([])
})

test('a pause holds the place, and nothing is lost or repeated', async () => {
  const pauseAtForty = ({ left }) => left === 40 && replay.pause()
  const { replay, until, ended, seconds } = await start(
    await fileOf(SESSION),
    { speed: Infinity },
    pauseAtForty,
  )
  await until(() => !replay.state().playing)
  await sleep(30)
  expect(replay.state().position).toBe(40)
  expect(seconds()).toHaveLength(41)
  replay.play()
  await ended()
  expect(seconds()).toEqual([...Array(101).keys()])
})

test('a paused seek sends the static transforms and the grid of that time', async () => {
  const { replay, events, until, ended, seconds } = await start(await fileOf(SESSION), {
    playing: false,
    speed: Infinity,
  })
  for (const [second, placed, cell] of [
    [70, { laser: 2, imu: 2 }, 60],
    [30, { laser: 1, imu: 2 }, 20],
  ]) {
    events.length = 0
    replay.seek(second)
    await until(() => events.at(-1)?.type === 'grid')
    expect(events.map(({ type }) => type)).toEqual(['restart', 'transforms', 'transforms', 'grid'])
    const statics = events.flatMap((event) => event.transforms ?? [])
    expect(Object.fromEntries(statics.map((t) => [t.child, t.parentFromChild.position[0]]))).toEqual(placed)
    expect(events[3].cells[0]).toBe(cell)
    expect(replay.state()).toMatchObject({ position: second, playing: false })
  }
  replay.play()
  await ended()
  expect(seconds()[0]).toBe(30)
})

test('after a burst of seeks only the last one plays', async () => {
  const { replay, events, ended } = await start(await fileOf(SESSION), { speed: 5 })
  for (let i = 0; i < 60; i++) {
    replay.seek(((i * 37) % 90) - 10)
    if (i % 3) await sleep(i % 2)
  }
  replay.seek(95)
  replay.setSpeed(Infinity)
  await ended()
  const last = events.slice(events.findLastIndex(({ type }) => type === 'restart'))
  expect(last.flatMap(({ left }) => left ?? [])).toEqual([95, 96, 97, 98, 99, 100])
})

test('in a long silence the position moves on, and close does not wait', async () => {
  const { replay, until, seconds } = await start(await fileOf([counts(0, 0), counts(EPOCH, 1)]), {})
  await until(() => replay.state().position > 0.03)
  await replay.close()
  expect(seconds()).toEqual([0])
})

test('at full speed the event loop still turns, and a cut file is reported', async () => {
  const path = await fileOf(Array.from({ length: 30_000 }, (_, i) => counts(EPOCH + i, i)))
  truncateSync(path, statSync(path).size - 2000)
  let sentBeforeTurn = Infinity
  const slowSink = ({ left }) => {
    if (left !== 0) return
    setImmediate(() => (sentBeforeTurn = seconds().length))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)
  }
  const { events, ended, seconds } = await start(path, { speed: Infinity }, slowSink)
  await ended()
  expect(sentBeforeTurn).toBe(1)
  expect(events[1]).toMatchObject({ type: 'notice', level: 'warning' })
})

test('a speed or a place that makes no sense is refused', async () => {
  const path = await fileOf(SESSION)
  await expect(openReplay(path, vi.fn(), { speed: 0 })).rejects.toThrow(UserError)
  const { replay } = await start(path, { playing: false })
  for (const speed of [-1, NaN]) expect(() => replay.setSpeed(speed)).toThrow(UserError)
  expect(() => replay.seek(NaN)).toThrow(UserError)
  replay.seek(1e9)
  expect(replay.state()).toMatchObject({ position: 100, speed: 1 })
})
