import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { SLAM_POSE_TOPIC } from '../../../main/estimation/derived-topics'
import { countCells, toDense } from '../../../main/estimation/mapping/tiled-map'
import { readMap } from '../../../main/io/formats/map/read'
import { openRecording } from '../../../main/io/recording/open'
import { writeRecording } from '../../../main/io/recording/recorder'
import { rosTypeOf } from '../../../main/io/ros/encode'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { between, compose } from '../../../main/math/se2'
import { toPose2 } from '../../../main/math/se3'
import { mean } from '../../../main/math/statistics'
import { pipelineSettingsOf } from '../../../main/profile/pipeline'
import { profileSchema } from '../../../main/profile/schema'
import { createJobs } from '../../../main/studio/jobs/runner'
import { followSlam } from '../../../main/studio/map/slam/live'
import { createSession } from '../../../main/studio/session/session'
import { startBridge } from '../../support/bridge'
import { scratchFolder } from '../../support/files'
import { START, strayWalls, writeRingLog } from '../../support/live-map'
import { startStudio } from '../../support/studio'

const SLOWLY = { timeout: 180_000 }
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y)

/** The robot's odometry has the nominal geometry, which is 1–3% wrong, and nothing else says where it is. */
const onWheels = (slam, filter = {}) =>
  profileSchema.parse({
    version: 1,
    map: { slam },
    filter: {
      odom_sources: [{ type: 'odom', topic: '/odom', fuse: ['vx', 'vy', 'vyaw'] }],
      map_sources: [],
      ...filter,
    },
  })

async function play(profile, request, { recordTo = undefined, worker = resolve('out/main/worker.js') } = {}) {
  const jobs = createJobs(worker, () => {})
  const session = createSession(() => profile, jobs)
  onTestFinished(jobs.close)
  const [local, corrections, notices] = [[], [], []]
  const ended = new Promise((done) =>
    session.observe((event) => {
      if (event.type === 'fused') local.push(toPose2(event.output.local.pose))
      if (event.type === 'mapFromOdom') corrections.push(toPose2(event.pose))
      if (event.type === 'notice') notices.push(event)
      if (event.type === 'link' && event.state === 'ended') done(null)
    }),
  )
  await session.connect({ speed: Infinity, ...request }, recordTo)
  await ended
  await session.disconnect()
  await session.slam()?.drawn()
  const { map, reference } = session.pipeline().state
  const inMap = corrections.length > 0 ? compose(corrections.at(-1), local.at(-1)) : local.at(-1)
  const error = reference && inMap && apart(inMap, between(START, reference))
  return { session, map, local, corrections, notices, error }
}

const simulator = (until) => ({ kind: 'simulator', seed: 1, driver: 'route', until })

test('SLAM undoes wrong wheels, leaves odom alone, and replays as it ran', SLOWLY, async () => {
  const recordTo = join(scratchFolder(), 'drive.mcap')
  const live = await play(onWheels(true), simulator(30), { recordTo })
  const without = await play(onWheels(false), { kind: 'replay', path: recordTo })
  expect(without.error).toBeGreaterThan(0.1)
  expect(strayWalls(without.map)).toBeGreaterThan(0.3)
  expect(live.error).toBeLessThan(0.05)
  expect(strayWalls(live.map)).toBeLessThan(0.01)
  expect(live.session.slam().status()).toMatchObject({ shed: 0, failure: null })

  const again = await play(onWheels(true), { kind: 'replay', path: recordTo })
  const worst = (a, b) => Math.max(...a.map((pose, i) => apart(pose, b[i])))
  expect(worst(live.local, without.local)).toBeLessThan(1e-4)
  // The very last tick of a live run comes before SLAM's last answer.
  expect(worst(live.corrections.slice(0, -1), again.corrections)).toBeLessThan(1e-4)
  expect(worst(live.session.slam().graph().keys, again.session.slam().graph().keys)).toBeLessThan(0.005)
  const [first, second] = [live, again].map(({ map }) => countCells(toDense(map).cells).occupied)
  expect(second / first).toBeCloseTo(1, 2)
})

test('the broadcaster takes SLAM’s pose too', SLOWLY, async () => {
  const { error, corrections } = await play(onWheels(true, { map_to_odom: 'broadcaster' }), simulator(12))
  expect(apart(corrections.at(-1), corrections[0])).toBeGreaterThan(0.1)
  expect(error).toBeLessThan(0.05)
})

test('a robot behind a bridge is mapped, though its laser starts late', SLOWLY, async () => {
  const bridge = await startBridge()
  const jobs = createJobs(resolve('out/main/worker.js'), () => {})
  const profile = onWheels(true)
  const session = createSession(() => profile, jobs)
  onTestFinished(async () => void (await Promise.all([session.disconnect(), jobs.close()])))
  const messages = [...simulateMessages({ duration: 4, tags: false }).messages]
  const topics = ['/odom', '/tf_static', '/scan']
  await session.connect({ kind: 'bridge', url: bridge.url })
  const pipelines = new Set()
  for (const topic of topics) {
    bridge.advertise(topic, rosTypeOf(messages.find((message) => message.topic === topic)))
    await expect.poll(bridge.subscribed, SLOWLY).toContain(topic)
    pipelines.add(session.pipeline())
  }
  messages.filter(({ topic }) => topics.includes(topic)).forEach(bridge.publish)
  await expect.poll(() => session.slam().status().scans, SLOWLY).toBeGreaterThan(35)
  expect(pipelines.size).toBe(1)
  expect(strayWalls(session.pipeline().state.map)).toBeLessThan(0.01)
})

test('a worker that dies is reported, and the recording has every scan', SLOWLY, async () => {
  const folder = scratchFolder()
  const [worker, recordTo] = [join(folder, 'dying.cjs'), join(folder, 'drive.mcap')]
  writeFileSync(
    worker,
    `let turns = 0
    require('node:worker_threads').parentPort.on('message', () => ++turns > 2 && process.exit(7))
    require(${JSON.stringify(resolve('out/main/worker.js'))})`,
  )
  const { session, notices, map } = await play(onWheels(true), simulator(8), { recordTo, worker })
  expect(notices.filter(({ level }) => level === 'error')).toMatchObject([
    { message: expect.stringMatching(/^SLAM has failed.*exit code 7/) },
  ])
  expect(strayWalls(map)).toBeLessThan(0.01)
  const recording = await openRecording(recordTo)
  onTestFinished(() => recording.close())
  const counts = Object.fromEntries(recording.topics.map(({ name, count }) => [name, count]))
  expect(counts['/scan']).toBeGreaterThanOrEqual(79)
  expect(counts[SLAM_POSE_TOPIC.name]).toBe(session.slam().status().scans)
  expect(counts[SLAM_POSE_TOPIC.name]).toBeLessThan(40)
})

test('who waits during the last turn of a redrawing is answered', async () => {
  const turns = []
  const solve = () => new Promise((done) => turns.push(done))
  const slam = followSlam(pipelineSettingsOf(onWheels(true), []), {
    solve,
    adopt() {},
    feed() {},
    hasPoses: () => false,
  })
  slam.add({ stamp: 0 })
  turns[0]({ poses: [START], problems: [], unmatched: 0, stale: true })
  await expect.poll(() => turns.length).toBe(2)
  let answered = false
  void Promise.all([slam.solved(), slam.drawn()]).then(() => (answered = true))
  turns[1]({ poses: [], problems: [], unmatched: 0, stale: false })
  await expect.poll(() => answered, { timeout: 1000 }).toBe(true)
})

test('a robot that outruns SLAM has its scans shed evenly, and counted', async () => {
  const [turns, notices] = [[], []]
  const slam = followSlam(pipelineSettingsOf(onWheels(true), []), {
    solve: (turn) => new Promise((answer) => turns.push({ ...turn, answer })),
    tell: (notice) => notices.push(notice),
    adopt: () => {},
    feed: () => {},
    waits: () => false,
    hasPoses: () => false,
  })
  for (let stamp = 0; stamp <= 200; stamp++) slam.add({ stamp })
  turns[0].answer({ poses: [START], problems: [] })
  await expect.poll(() => turns.length).toBe(2)
  const stamps = turns[1].scans.map(({ stamp }) => stamp)
  expect([stamps.length, stamps[0], stamps.at(-1)]).toEqual([50, 1, 200])
  expect(Math.max(...stamps.slice(1).map((stamp, i) => stamp - stamps[i]))).toBeLessThanOrEqual(8)
  expect(slam.status().shed).toBe(150)
  expect(notices).toMatchObject([{ message: expect.stringMatching(/cannot keep up/) }])
})

test.each(['live', 'document'])(
  'striking out the closures of the %s map opens the loop, and can be taken back',
  SLOWLY,
  async (slot) => {
    const { call, set, events } = startStudio()
    const { path, truth } = writeRingLog()
    await set('map.slam', true)
    if (slot === 'document') await call('map.build', { path })
    else {
      await call('session.connect', { kind: 'replay', path, speed: 1000 })
      await expect.poll(() => events.findLast(({ view }) => view)?.view.link.state, SLOWLY).toBe('ended')
    }
    const file = join(scratchFolder(), 'ring.yaml')
    async function look() {
      await call('map.save', { slot, path: file })
      const { closures } = await call('map.graph', { slot })
      // Where each second visit lies from the first, against where it truly did.
      const step = (a, b) => ({ x: b.x - a.x, y: b.y - a.y })
      const miss = mean(
        closures.map(({ from, to }) => apart(step(from, to), step(truth[from.seconds], truth[to.seconds]))),
      )
      return { closures, miss, walls: countCells((await readMap(file)).map.cells).occupied }
    }
    const closed = await look()
    for (const { id } of closed.closures) await call('map.strike', { slot, id, struck: true })
    const open = await look()
    for (const { id } of closed.closures) await call('map.strike', { slot, id, struck: false })
    const back = await look()

    expect(new Set(open.closures.map(({ state }) => state))).toEqual(new Set(['struck']))
    expect(closed.miss).toBeLessThan(0.05)
    expect(open.miss).toBeGreaterThan(2 * closed.miss)
    expect(open.walls).toBeGreaterThan(1.03 * closed.walls)
    expect(back.miss).toBeLessThan(0.05)
    expect(back.walls / closed.walls).toBeCloseTo(1, 1)
    await expect(call('map.strike', { slot, id: 0, struck: true })).rejects.toThrow(/no loop closure 0/)
  },
)

test('a seek starts SLAM afresh, and a laser alone is enough', SLOWLY, async () => {
  const path = join(scratchFolder(), 'laser.mcap')
  const { messages } = simulateMessages({ duration: 8, tags: false })
  await writeRecording(
    path,
    [...messages].filter(({ topic }) => ['/scan', '/tf_static'].includes(topic)),
  )
  const { call, set, events } = startStudio()
  const scans = async () => (await call('map.state')).slam.scans
  await set('map.slam', true)
  await call('session.connect', { kind: 'replay', path, speed: 1000 })
  await expect.poll(scans, SLOWLY).toBe(80)
  const whole = await call('map.graph', { slot: 'live' })
  expect(events.filter(({ message }) => /laser alone/.test(message))).toHaveLength(1)

  await call('replay.seek', { seconds: 7 })
  await expect.poll(scans, SLOWLY).toBeLessThan(80)
  await call('replay.play')
  await expect.poll(scans, SLOWLY).toBeGreaterThan(8)
  expect((await call('map.graph', { slot: 'live' })).keys.length).toBeLessThan(whole.keys.length)
})

test('a change of settings keeps the live map, and says so', SLOWLY, async () => {
  const { call, set, events } = startStudio()
  await call('session.connect', { kind: 'simulator', speed: 4 })
  await expect
    .poll(async () => (await call('map.state')).slots.live?.cells.occupied, SLOWLY)
    .toBeGreaterThan(0)
  await call('session.disconnect')
  const { cells } = (await call('map.state')).slots.live
  await set('map.slam', true)
  await set('map.resolution', 0.1)
  expect((await call('map.state')).slots).toEqual({ earlier: expect.objectContaining({ cells }) })
  expect(events.filter(({ message }) => /starts again/.test(message))).toHaveLength(1)
})
