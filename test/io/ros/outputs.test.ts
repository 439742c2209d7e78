import { MessageReader } from '@foxglove/rosmsg2-serialization'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { fromDense } from '../../../main/estimation/mapping/tiled-map'
import { fromPose2 } from '../../../main/math/se3'
import { profileSchema } from '../../../main/profile/schema'
import { createRosNodes } from '../../../main/studio/ros/nodes'
import { ros2Definitions } from '../../support/ros-oracle'
import { transforms } from '../../support/sample-messages'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** What is published is read back by an outside decoder. */
function start(publish: object, others: Record<string, string[]> = {}) {
  const profile = profileSchema.parse({ version: 1, ros: { publish } })
  const state = {
    specs: [] as { id; topic; type }[],
    sent: [] as [string, object][],
    warnings: [] as string[],
  }
  const source = {
    options: { namespace: '/r1', simTime: false },
    advertise: (specs) => (state.specs = specs),
    publish(id, cdr) {
      const { topic, type } = state.specs.find((spec) => spec.id === id)!
      state.sent.push([topic, new MessageReader(ros2Definitions(type)).readMessage(cdr)])
    },
    publishersOf: (topic) => others[topic] ?? [],
    lifecycle: () => 'active',
    now: () => 0,
  }
  const hooks = { encoders: false, advance() {}, warn: (text) => void state.warnings.push(text) }
  return { state, profile, nodes: createRosNodes(source as never, () => profile, hooks) }
}

const pose = fromPose2({ x: 1, y: 2, yaw: Math.PI })
const covariance = Array.from({ length: 36 }, (_, i) => i)
const local = {
  pose,
  linear: [0.5, 0, 0],
  angular: [0, 0, 0.25],
  poseCovariance: covariance,
  twistCovariance: covariance,
}
const fused = { type: 'fused', output: { stamp: 7.5, local } } as never
const dense = {
  resolution: 0.5,
  width: 2,
  height: 1,
  origin: { x: -3, y: 4, yaw: 0 },
  cells: Int8Array.of(0, 100),
}
const mapAt = (stamp) => ({ type: 'map', stamp, map: fromDense(dense) }) as never
const stamp = { sec: 7, nanosec: 5e8 }

test('nothing is advertised or sent until it is switched on', () => {
  const { nodes, state } = start({})
  nodes.hear(fused)
  nodes.hear(mapAt(1))
  vi.advanceTimersByTime(2000)
  expect(state).toEqual({ specs: [], sent: [], warnings: [] })
})

test('outputs become standard messages, on topics inside the namespace', () => {
  const { nodes, state } = start({ filtered: true, odom_tf: true, map_tf: true, costmap: true })
  nodes.hear(fused)
  nodes.hear({ type: 'mapFromOdom', stamp: 7.5, pose, own: true })
  nodes.hear({ type: 'mapFromOdom', stamp: 8, pose, own: false })
  nodes.hear({ type: 'costmap', stamp: 7.5, frame: 'base_link', costmap: dense } as never)
  const link = (frame_id, child_frame_id) => ({
    transforms: [
      {
        header: { stamp, frame_id },
        child_frame_id,
        transform: { translation: { x: 1, y: 2 }, rotation: { z: 1 } },
      },
    ],
  })
  expect(state.sent).toMatchObject([
    [
      '/r1/odom/filtered',
      {
        header: { stamp, frame_id: 'odom' },
        child_frame_id: 'base_link',
        pose: { pose: { position: { x: 1, y: 2 } }, covariance: Float64Array.from(covariance) },
        twist: { twist: { linear: { x: 0.5 }, angular: { z: 0.25 } } },
      },
    ],
    ['/tf', link('odom', 'base_link')],
    ['/tf', link('map', 'odom')],
    [
      '/r1/costmap',
      {
        header: { frame_id: 'base_link' },
        info: { width: 2, origin: { position: { x: -3, y: 4 } } },
        data: dense.cells,
      },
    ],
  ])
})

test('a map made before its switch is sent, and after that the newest once a second', () => {
  const { nodes, state, profile } = start({})
  nodes.hear(mapAt(1))
  profile.ros.publish.map = true
  nodes.reconfigure()
  vi.advanceTimersByTime(100)
  nodes.hear(mapAt(2))
  vi.advanceTimersByTime(100)
  nodes.hear(mapAt(3))
  vi.advanceTimersByTime(3000)
  expect(state.sent).toMatchObject(
    [1, 3].map((sec) => ['/r1/map', { header: { stamp: { sec }, frame_id: 'map' }, data: dense.cells }]),
  )
})

test('another owner shows before the switch, is warned of once after it, and lapses when it stops', () => {
  const { nodes, state, profile } = start({}, { '/r1/map': ['/slam'], '/tf': ['/ekf'] })
  const conflicts = () =>
    nodes
      .view()
      .outputs.filter(({ conflict }) => conflict)
      .map(({ id }) => id)
  nodes.hear(transforms(1, '/tf', ['base_link']) as never)
  vi.advanceTimersByTime(100)
  expect([conflicts(), state.warnings]).toEqual([['odom_tf', 'map'], []])
  profile.ros.publish.map = true
  nodes.reconfigure()
  vi.advanceTimersByTime(5000)
  expect([conflicts(), state.warnings]).toEqual([
    ['map'],
    [expect.stringContaining('/r1/map is already published by /slam')],
  ])
})
