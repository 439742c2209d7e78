import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { NO_SOCAT, startDevice } from '../support/devices'
import { scratchFolder } from '../support/files'
import { eventually, needGraph, newPeer, newRun } from './fixtures'

// The truth of peer.py.
const SPEED = 0.1
const WALL = 6
const FUSION = '/wheelwright_fusion'

needGraph()

const isRunning = (pid: number) =>
  existsSync(`/proc/${pid}`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))

test('only listens, matches each publisher, and lists what it cannot decode', async () => {
  const peer = newPeer()
  await peer('publish', { kind: 'imu', topic: '/imu', best_effort: true })
  await peer('publish', { kind: 'scan', topic: '/scan' })
  await peer('publish', { kind: 'text', topic: '/chatter' })
  await peer('publish', { kind: 'mount', topic: '/tf_static', latched: true })
  await peer('publish', { kind: 'mount', topic: '/tf_static' })
  const run = newRun({})
  await eventually(async () => expect(await peer('subscribers', { topic: '/imu' })).toEqual(['BEST_EFFORT']))
  await eventually(async () => expect(await peer('subscribers', { topic: '/scan' })).toEqual(['RELIABLE']))
  await sleep(500)
  await peer('pace', { rates: { '/imu': 100, '/scan': 10, '/chatter': 10 } })
  await sleep(1500)
  const sent = await peer('pace', { rates: {} })
  for (const topic of ['/tf', '/odom', '/odom/filtered', '/joint_states', '/costmap', '/map'])
    expect(await peer('publishers', { topic })).toEqual([])
  await sleep(1000)

  const { status, json, counts } = await run.stop()
  expect({ status, pose: json.pose }).toEqual({ status: 0, pose: null })
  expect(sent['/imu']).toBeGreaterThan(100)
  expect(counts).toMatchObject({ '/imu': sent['/imu'], '/scan': sent['/scan'], '/tf_static': 1 })
  expect(json.topics).toContainEqual({ name: '/chatter', type: 'std_msgs/msg/String', count: 0 })
})

test('publishes every output, takes topics that come late, serves late joiners and survives a kill', async () => {
  const peer = newPeer()
  await peer('publish', { kind: 'odom', topic: '/odom', rate: 30 })
  await peer('listen', { kind: 'odom', topic: '/odom/filtered' })
  await peer('listen', { kind: 'tf', topic: '/tf' })
  await peer('listen', { kind: 'grid', topic: '/costmap', depth: 1 })
  const run = newRun({ map: { costmap_size: 14 } }, ['--publish', 'all'])
  const first = await peer.next('/odom/filtered', ({ x }) => x > 0.1)
  expect(first).toMatchObject({ frame: 'odom', child: 'base_link', speed: expect.closeTo(SPEED, 2) })
  const expectedX = ({ stamp }) => first.x + SPEED * (stamp - first.stamp)
  const local = await peer.next('/tf', ({ child }) => child === 'base_link')
  expect(local).toMatchObject({ frame: 'odom', x: expect.closeTo(expectedX(local), 2) })

  await peer('publish', { kind: 'mount', topic: '/tf_static', latched: true })
  await peer('publish', { kind: 'utm', topic: '/utm_to_map', latched: true })
  await peer('publish', { kind: 'imu', topic: '/imu/data', rate: 30, best_effort: true })
  await peer('publish', { kind: 'scan', topic: '/scan', rate: 2, best_effort: true })
  await peer('publish', { kind: 'pose', topic: '/amcl_pose', rate: 5 })
  await peer.next(
    '/tf',
    ({ frame, child, y }) => frame === 'map' && child === 'odom' && Math.abs(y + 1) < 0.02,
  )
  expect((await peer.next('/costmap')).frame).toBe('base_link')

  async function joinLate() {
    const late = newPeer()
    await late('listen', { kind: 'grid', topic: '/map', latched: true })
    await late('listen', { kind: 'tf', topic: '/tf_static', latched: true })
    const utm = await late.next('/tf_static', ({ frame }) => frame === 'utm')
    expect(utm).toMatchObject({ child: 'map', x: 500000.25, y: 4000000.5 })
    const map = await late.next('/map')
    expect(map.frame).toBe('map')
    expect(Math.abs(map.x - (WALL + 2))).toBeLessThan(0.15)
    await late.stop()
  }
  // With the laser off, only a latched map can arrive.
  await sleep(2000)
  await peer('pace', { rates: { '/odom': 30 } })
  await sleep(2000)
  await joinLate()

  const killed = run.rosPid()
  process.kill(killed, 'SIGKILL')
  const when = Date.now() / 1000
  const after = await peer.next('/odom/filtered', ({ stamp }) => stamp > when + 1)
  expect(run.rosPid()).not.toBe(killed)
  // Neither the late topics nor the kill have sent the filter back to zero.
  expect(after.x).toBeCloseTo(expectedX(after), 1)
  await joinLate()

  const { counts, stderr } = await run.stop()
  expect(counts).toMatchObject({ '/odom/filtered': 0, '/tf': 0, '/map': 0, '/costmap': 0 })
  expect(stderr).toContain('SIGKILL')
  expect(stderr).not.toContain('already published')
})

test('follows lifecycle transitions, refuses wrong ones, and keeps its state through a kill', async () => {
  const peer = newPeer()
  await peer('publish', { kind: 'odom', topic: '/odom', rate: 30 })
  await peer('listen', { kind: 'odom', topic: '/odom/filtered' })
  const run = newRun({ ros: { autostart: false, publish: { filtered: true } } })
  const change = (transition) => peer('change', { name: FUSION, transition })
  const state = () => peer('state', { name: FUSION })
  async function expectSilence() {
    await sleep(500)
    await peer('take', { topic: '/odom/filtered' })
    await sleep(700)
    expect(await peer('take', { topic: '/odom/filtered' })).toEqual([])
  }

  expect(await state()).toBe('unconfigured')
  const ACTIVATE = 3
  expect([await change('activate'), await change(ACTIVATE)]).toEqual([false, false])
  expect([await change('configure'), await state()]).toEqual([true, 'inactive'])
  await expectSilence()
  expect([await change(ACTIVATE), await state()]).toEqual([true, 'active'])
  await peer.next('/odom/filtered', ({ x }) => x > 0.3)
  expect([await change('deactivate'), await state()]).toEqual([true, 'inactive'])
  await expectSilence()
  expect(run.output.stderr).not.toContain('stopped')

  process.kill(run.rosPid(), 'SIGKILL')
  expect(await state()).toBe('inactive')
  expect([await change('cleanup'), await state()]).toEqual([true, 'unconfigured'])
  expect([await change('configure'), await change('activate')]).toEqual([true, true])
  const configured = Date.now() / 1000
  const fresh = await peer.next('/odom/filtered')
  expect(fresh.x).toBeLessThan(SPEED * (fresh.stamp - configured) + 0.15)
})

test('broadcasts map→odom on simulated time, in a namespace and domain, from a setup file', async () => {
  const peer = newPeer({ ROS_DOMAIN_ID: '7' })
  await peer('simulate', { start: 100, rate: 0.5 })
  await peer('publish', { kind: 'clock', topic: '/clock', rate: 100, best_effort: true })
  await peer('publish', { kind: 'odom', topic: '/r1/odom_pose', rate: 50 })
  await peer('publish', { kind: 'pose', topic: '/r1/graph_slam_pose', rate: 4 })
  await peer('listen', { kind: 'tf', topic: '/tf' })
  const setup = join(scratchFolder(), `it's a $(name) with; spaces.bash`)
  writeFileSync(setup, `source '${process.env.AMENT_PREFIX_PATH!.split(':').at(-1)}/setup.bash'\n`)
  const { PATH, WHEELWRIGHT_RCLNODEJS } = process.env
  const ros = { setup_file: setup, domain: 7, namespace: 'r1', use_sim_time: true }
  newRun({ ros, filter: { map_to_odom: 'broadcaster' } }, ['--publish', 'map_tf'], {
    PATH,
    WHEELWRIGHT_RCLNODEJS,
    // ROS 2 does not start without a home for its logs.
    HOME: scratchFolder(),
  })

  const solved = await peer.next('/tf')
  expect(solved).toMatchObject({
    frame: 'map',
    child: 'odom',
    x: expect.closeTo(2, 2),
    y: expect.closeTo(-1, 2),
  })
  expect(await peer('publishers', { topic: '/tf' })).toEqual(['wheelwright_map_odom_broadcaster'])
  expect(await peer('state', { name: `/r1${FUSION}` })).toBe('active')

  // With its inputs silent, it keeps 20 per second of the simulation's time.
  await peer('pace', { rates: { '/clock': 100 } })
  await sleep(500)
  await peer('take', { topic: '/tf' })
  await sleep(3000)
  const beats = await peer('take', { topic: '/tf' })
  const rate = (beats.length - 1) / (beats.at(-1).stamp - beats[0].stamp)
  expect(Math.abs(rate - 20)).toBeLessThan(3)
  expect(Math.abs(beats.at(-1).stamp - beats.at(-1).at)).toBeLessThan(0.5)

  await peer('pace', { rates: { '/clock': 100 } })
  await peer('simulate', { start: 5, rate: 0 })
  await sleep(1000)
  await peer('take', { topic: '/tf' })
  await sleep(500)
  expect(await peer('take', { topic: '/tf' })).toEqual([])
})

test('publishes serial encoders, warns of other owners, and leaves no process when killed', async ({
  skip,
}) => {
  if (NO_SOCAT) skip(NO_SOCAT)
  const device = await startDevice('arduino')
  onTestFinished(device.stop)
  const peer = newPeer()
  await peer('listen', { kind: 'odom', topic: '/odom' })
  await peer('listen', { kind: 'joints', topic: '/joint_states' })
  const robot = { wheels: { left_radius: 0.1, right_radius: 0.1 }, encoders: { ticks_per_rev: 1000 } }
  const run = newRun(robot, ['--serial', device.path, '--protocol', 'arduino', '--publish', 'all'])
  await peer.next('/odom')
  device.speed = [10, 10]
  await device.after(50)
  device.speed = [0, 0]
  const angle = (2 * Math.PI * device.travelled[0]) / 1000
  const odometry = await peer.next('/odom', ({ x }) => Math.abs(x - 0.1 * angle) < 1e-9)
  expect(odometry).toMatchObject({ frame: 'odom', child: 'base_link' })
  expect(await peer.next('/joint_states', ({ stamp }) => stamp >= odometry.stamp)).toMatchObject({
    names: ['left_wheel_joint', 'right_wheel_joint'],
    positions: [expect.closeTo(angle, 9), expect.closeTo(angle, 9)],
  })
  expect(run.output.stderr).not.toContain('already published')

  await peer('publish', { kind: 'odom', topic: '/odom', rate: 10 })
  await peer('publish', { kind: 'tf', topic: '/tf', rate: 10 })
  await eventually(() => expect(run.output.stderr).toContain('/odom is already published by /peer'))
  await eventually(() =>
    expect(run.output.stderr).toContain('odom → base_link is already published by /peer'),
  )

  const rosPid = run.rosPid()
  expect(isRunning(rosPid)).toBe(true)
  run.child.kill('SIGKILL')
  await eventually(() => expect(isRunning(rosPid)).toBe(false))
})

test('shares /tf with another node without hearing itself', async () => {
  const peer = newPeer()
  await peer('publish', { kind: 'odom', topic: '/odom', rate: 30 })
  await peer('publish', { kind: 'mount', topic: '/tf' })
  await peer('listen', { kind: 'tf', topic: '/tf' })
  const run = newRun({}, ['--publish', 'odom_tf'])
  await peer.next('/tf')
  await peer('pace', { rates: { '/odom': 30, '/tf': 20 } })
  await sleep(1500)
  const sent = await peer('pace', { rates: {} })
  await sleep(1000)
  const { counts, stderr } = await run.stop()
  expect(counts['/tf']).toBe(sent['/tf'])
  expect(stderr).not.toContain('already published')
})
