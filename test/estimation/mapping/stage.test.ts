import { expect, test } from 'vitest'
import { createOdometryRescaler } from '../../../main/estimation/mapping/rescale'
import { cellCounts, getCell } from '../../../main/estimation/mapping/tiled-map'
import { createPipeline } from '../../../main/estimation/pipeline'
import { fromPose2, toPose2 } from '../../../main/math/se3'
import { pipelineSettingsOf } from '../../../main/profile/pipeline'
import { profileSchema } from '../../../main/profile/schema'
import { scanOf } from './scans'

const TOPICS = [
  { name: '/odom', kind: 'odometry', poseOnly: true },
  { name: '/scan', kind: 'scan' },
  { name: '/costmap', kind: 'grid' },
]
const at = (x, y = 0.05, yaw = 0) => fromPose2({ x, y, yaw })

function start({ map = {}, filter = {}, topics = TOPICS } = {}) {
  const profile = profileSchema.parse({
    version: 1,
    map: { resolution: 0.1, ...map },
    filter: { odom_sources: [], ...filter },
  })
  const outputs = []
  const pipeline = createPipeline(pipelineSettingsOf(profile, topics), (output) => outputs.push(output))
  const send = (type, topic, stamp, rest) => pipeline.push({ type, topic, stamp, received: stamp, ...rest })
  return {
    ...pipeline,
    send,
    odom: (stamp, pose) => send('odometry', '/odom', stamp, { pose }),
    scan: (stamp, changes = {}) => pipeline.push(scanOf([1], { stamp, received: stamp, ...changes })),
    of: (type) => outputs.filter((output) => output.type === type),
  }
}

test('a scan waits for the pose at its stamp, which is interpolated', () => {
  const { odom, scan, state, of } = start()
  odom(1, at(0.05))
  scan(1.25)
  expect(state.mappingWaits).toMatch(/Waiting for the robot's pose/)
  odom(2, at(4.05))
  expect(state.mappingWaits).toBeNull()
  expect(getCell(state.map, 20, 0)).toBe(100)
  expect(of('costmap')).toMatchObject([{ stamp: 1.25, frame: 'base_link', costmap: { origin: { x: -10 } } }])
  expect(state.costmap.origin.x).toBeCloseTo(1.05 - 10)
})

test.each([
  [0.5, [1, 4, 7]],
  [4, [1, 2, 3, 4, 5, 6, 7]],
  [0, [1]],
])('at %f m/s, map memory updates at the seconds %j', (speed, seconds) => {
  const { odom, scan, of } = start({ map: { mode: 'memory' } })
  for (let stamp = 1; stamp < 8; stamp += 0.125) {
    odom(stamp, at(speed * stamp))
    scan(stamp)
  }
  expect(of('map').map(({ stamp }) => stamp)).toEqual(seconds)
})

test.each([
  ['base_link', 60],
  ['odom', 10],
  ['map', 10],
])('a costmap topic in %s lands in its place', (frame, x) => {
  const { odom, send, state } = start({ map: { costmap_topic: 'costmap' } })
  odom(1, at(5, 0))
  const grid = { resolution: 0.1, width: 2, height: 1, origin: at(1, 0), cells: Int8Array.of(100, 40) }
  send('grid', '/costmap', 1, { frame, ...grid })
  expect([getCell(state.map, x, 0), getCell(state.map, x + 1, 0)]).toEqual([100, 40])
})

test('what was drawn before map→odom appeared moves into the map frame', () => {
  const { odom, scan, send, state } = start({ filter: { map_to_odom: 'none' } })
  odom(1, at(0.05))
  scan(1)
  const transforms = [{ stamp: 2, parent: 'map', child: 'odom', parentFromChild: at(0, 30) }]
  send('transforms', '/tf', 2, { transforms, static: false })
  odom(2, at(5.05))
  scan(2)
  expect([getCell(state.map, 10, 300), getCell(state.map, 60, 300)]).toEqual([100, 100])
  expect(cellCounts(state.map).occupied).toBe(2)
})

test('without a transform to the laser it maps all the same, and says so once', () => {
  const { odom, scan, of } = start()
  for (let stamp = 1; stamp <= 10; stamp++) {
    odom(stamp, at(stamp))
    scan(stamp, { frame: 'laser' })
  }
  expect(of('costmap')).toHaveLength(10)
  expect(of('notice')).toMatchObject([{ message: expect.stringContaining('No transform links laser') }])
})

test('with wheels alone it follows them, and says so once', () => {
  const { send, scan, of } = start({ topics: [TOPICS[1], { name: '/wheel_counts', kind: 'counts' }] })
  for (let turns = 0; turns <= 3; turns++) {
    send('counts', '/wheel_counts', 1 + turns, { left: 4096 * turns, right: 4096 * turns })
    scan(1 + turns)
  }
  expect(of('costmap').at(-1).mapFromBase.x).toBeCloseTo(3 * 2 * Math.PI * 0.05)
  expect(of('notice')).toHaveLength(1)
})

test('scans on another clock are left out with the reason', () => {
  const { odom, scan, state, of } = start()
  for (let stamp = 1; stamp <= 10; stamp++) {
    odom(stamp, at(0))
    scan(stamp + 1000, { received: stamp })
  }
  expect(state.map.tiles.size).toBe(0)
  expect(state.mappingWaits).toMatch(/clocks agree/)
  expect(of('notice')).toHaveLength(1)
})

test('UTM coordinates are mapped, and a wild pose among them is left out', () => {
  const { odom, scan, state, of } = start()
  for (const [i, x] of [5e5, 0, 5e5 + 2].entries()) {
    odom(1 + i, at(x, 4e6))
    scan(1 + i)
  }
  expect(cellCounts(state.map).occupied).toBe(2)
  expect(of('notice')).toMatchObject([{ message: expect.stringContaining('too far') }])
})

test('straight odometry becomes a circle once the radii differ', () => {
  const nominal = { leftRadius: 0.05, rightRadius: 0.05, baseline: 0.3 }
  const rescale = createOdometryRescaler(nominal, { leftRadius: 0.045, rightRadius: 0.055, baseline: 0.4 })
  const last = [0, 0.25, 0.5, 1].map((share) => toPose2(rescale(at(share * Math.PI, 0)))).at(-1)
  // The wheels roll 0.9π and 1.1π m: a quarter of a circle of radius 2.
  expect(last).toEqual({
    x: expect.closeTo(2, 9),
    y: expect.closeTo(2, 9),
    yaw: expect.closeTo(Math.PI / 2, 9),
  })
})
