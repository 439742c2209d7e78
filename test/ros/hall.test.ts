import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { compose } from '../../main/math/se2'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'
import { eventually, needGraph, newPeer, newRun } from './fixtures'

needGraph()

// The truth of hall.py.
const START = { x: 2, y: -1, yaw: 0 }
const TOWER = { x: 2.5, y: 0.5, z: 3 }
const WALL_CELLS = 28 / 0.05
const FACE_UP = [Math.PI, 0, 0]
const tags = {
  list: [
    { id: 1, kind: 'floor', pose: { xyz: [1, 1, 0], rpy: FACE_UP } },
    { id: 7, kind: 'robot', name: 'duck' },
  ],
  mounts: { duck: { tag: { xyz: [0, 0, 0.1], rpy: FACE_UP } } },
  robot: 'duck',
  window: 4,
}
/** Odometry that is this much too long is over 20 cm off after `DRIVE_SECONDS`. */
const STRETCH = 1.1
const DRIVE_SECONDS = 12

const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y)

/** Drives, and gives how far off the robot then is by its odometry, and by the two transforms on /tf. */
async function drive(peer, origin, meanwhile = async () => {}) {
  await peer.next('/tf', ({ child }) => child === 'base_link')
  const since = await peer('set_off', { stretch: STRETCH })
  await meanwhile()
  await sleep(1000 * (since + DRIVE_SECONDS) - Date.now())
  const heard = []
  const last = (child) => heard.findLast((one) => one.child === child && one.stamp > since + DRIVE_SECONDS)
  await eventually(async () => {
    heard.push(...(await peer('take', { topic: '/tf' })))
    expect([last('odom')?.frame, last('base_link')?.frame]).toEqual(['map', 'odom'])
  })
  const local = last('base_link')
  const [truth] = await peer('truths', { stamps: [local.stamp] })
  const stretched = { x: STRETCH * truth.x, y: STRETCH * truth.y }
  expect(apart(local, stretched), 'odom → base_link follows the odometry alone').toBeLessThan(0.05)
  expect(apart(local, truth)).toBeGreaterThan(0.2)
  return apart(compose(last('odom'), local), compose(origin, truth))
}

test.for([
  {
    name: 'the acquisition topics',
    namespace: '',
    sightings: [
      { kind: 'hall_floor_tag', topic: '/poses_acquisition/poses', rate: 5 },
      { kind: 'hall_robot_tag', topic: '/poses_acquisition/poses', rate: 20 },
      { kind: 'hall_increment', topic: '/poses_acquisition/odometry', rate: 20 },
    ],
  },
  {
    name: '/tf, seen from a namespace',
    namespace: '/duck',
    sightings: [{ kind: 'hall_detections', topic: '/tf', rate: 20 }],
  },
])('tags that come late on $name give trajectories, watchtowers and map→odom', async (lab) => {
  const { namespace, sightings } = lab
  const peer = newPeer()
  await peer('publish', { kind: 'hall_odometry', topic: `${namespace}/odom`, rate: 30 })
  await peer('listen', { kind: 'tf', topic: '/tf' })
  await peer('listen', { kind: 'tf', topic: `${namespace}/tag_graph/trajectories` })
  const run = newRun({ tags, ros: { namespace } }, ['--publish', 'all'])
  const error = await drive(peer, START, async () => {
    await sleep(3000)
    for (const stream of sightings) await peer('publish', stream)
  })
  expect(error).toBeLessThan(0.08)

  const { all } = await peer.next(`${namespace}/tag_graph/trajectories`)
  const truths = await peer('truths', { stamps: all.map(({ stamp }) => stamp) })
  expect(new Set(all.map(({ frame, child }) => `${frame} → ${child}`))).toEqual(new Set(['map → duck']))
  expect(all.length).toBeGreaterThan(3 * 15)
  expect(Math.max(...all.map((pose, i) => apart(pose, compose(START, truths[i]))))).toBeLessThan(0.03)

  await peer('pace', { rates: {} })
  await sleep(1500)
  const late = newPeer()
  await late('listen', { kind: 'tf', topic: `${namespace}/tag_graph/watchtowers`, latched: true })
  const { all: towers } = await late.next(`${namespace}/tag_graph/watchtowers`)
  expect(towers).toMatchObject([{ frame: 'map', child: 'watchtower01' }])
  expect(Math.hypot(apart(towers[0], TOWER), towers[0].z - TOWER.z)).toBeLessThan(0.03)
  expect((await run.stop()).stderr).not.toMatch(/already published|could not/)
})

test.for(['ekf', 'broadcaster'])('SLAM gives /map, and map→odom through the %s', async (map_to_odom) => {
  const peer = newPeer()
  await peer('publish', { kind: 'mount', topic: '/tf_static', latched: true })
  await peer('publish', { kind: 'hall_odometry', topic: '/odom', rate: 30 })
  await peer('listen', { kind: 'tf', topic: '/tf' })
  await peer('listen_for_walls', { topic: '/map' })
  // On a busy computer SLAM's thread takes seconds to start, and its first poses are rightly called stale.
  const filter = { map_to_odom, broadcaster: { stale_after: 10 } }
  const run = newRun({ map: { slam: true, max_range: 4.5 }, filter }, ['--publish', 'all'])
  await peer.next('/tf')
  await peer('publish', { kind: 'hall_scan', topic: '/scan', rate: 10, best_effort: true })
  expect((await peer.next('/map')).off_wall.length).toBeLessThan(0.75 * WALL_CELLS)
  expect(await drive(peer, { x: 0, y: 0, yaw: 0 })).toBeLessThan(0.05)

  const { off_wall } = await peer.next('/map', (map) => map.off_wall.length > 0.9 * WALL_CELLS)
  expect(Math.max(...off_wall)).toBeLessThan(0.1)
  expect((await run.stop()).stderr).toBe('')
})

test('the recording of a healthy graph has no findings', async () => {
  const peer = newPeer()
  await peer('publish', { kind: 'mount', topic: '/tf_static', latched: true })
  await peer('publish', { kind: 'hall_odometry', topic: '/odom', rate: 30 })
  await peer('publish', { kind: 'hall_odometry_transform', topic: '/tf', rate: 30 })
  await peer('publish', { kind: 'hall_joints', topic: '/joint_states', rate: 30 })
  await peer('publish', { kind: 'hall_imu', topic: '/imu/data', rate: 100, best_effort: true })
  await peer('publish', { kind: 'hall_scan', topic: '/scan', rate: 10, best_effort: true })
  const recording = join(scratchFolder(), 'drive.mcap')
  const wheels = { left_radius: 0.1, right_radius: 0.1, baseline: 0.5 }
  const run = newRun({ wheels }, ['--record', recording])
  await eventually(async () => expect(await peer('subscribers', { topic: '/scan' })).toHaveLength(1))
  await sleep(3000)
  await peer('set_off')
  await sleep(20_000)
  await run.stop()

  const { findings, inputs } = runCli(['check', recording, '--profile', run.profile, '--json']).json
  expect(inputs[0].duration).toBeGreaterThan(20)
  expect({ findings, unchecked: inputs[0].unchecked }).toEqual({ findings: [], unchecked: [] })
})
