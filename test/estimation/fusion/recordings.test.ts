import { expect, test } from 'vitest'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { between, compose } from '../../../main/math/se3'
import { median, rootMeanSquare } from '../../../main/math/statistics'
import { realData } from '../../support/files'
import { distanceFromTum, filterOf, fuseAll, HUSKY, messagesOf } from '../../support/fusion'

const MODELS = ['robot_localization', 'holonomic']
const WHEELS = { type: 'odom', topic: '/odom', fuse: ['vx', 'vy', 'vyaw'] }
const fixesOn = (topic) => [{ type: 'pose', topic, fuse: ['x', 'y', 'yaw'] }]
const distance = (a, b) => Math.hypot(...between(a, b).position)
const tickAt = (ticks, stamp) => ticks.find((tick) => tick.stamp >= stamp) ?? ticks.at(-1)

test('stays within 2.5 cm of the real node on the Husky', async (context) => {
  const { ticks, notices } = fuseAll(await messagesOf(realData(context, 'ekf/husky.bag')), HUSKY)
  expect(notices).toEqual([])
  expect(distanceFromTum(ticks, realData(context, 'ekf/husky.reference.tum'))).toBeLessThan(0.025)
})

test('follows the map→odom that AMCL published on a TurtleBot', async (context) => {
  const messages = await messagesOf(realData(context, 'recordings/evo_nav2_turtlebot'))
  const published = messages
    .flatMap((message) => (message.type === 'transforms' ? message.transforms : []))
    .filter(({ parent, child }) => parent === 'map' && child === 'odom')
  for (const model of MODELS) {
    const odom_sources = [{ ...WHEELS, fuse: ['x', 'y', 'yaw'] }]
    const { ticks, stats } = fuseAll(
      messages,
      filterOf({ model, odom_sources, map_sources: fixesOn('/amcl_pose') }),
    )
    const located = ticks.filter((tick) => tick.global)
    const errors = published.map(({ stamp, parentFromChild }) => {
      const { local, mapFromOdom } = tickAt(located, stamp - 1)
      // Measured at the robot, where a turn of the odom frame has no lever.
      return distance(compose(mapFromOdom, local.pose), compose(parentFromChild, local.pose))
    })
    expect(stats[1].used).toBeGreaterThan(130)
    expect(median(errors)).toBeLessThan(0.15)
  }
})

test.each(MODELS)('%s stays nearer to the simulated truth than odometry', (model) => {
  const messages = [...simulateMessages({ duration: 40 }).messages]
  const fixes = messages.filter(({ type }) => type === 'pose')
  const truth = messages.filter(({ topic }) => topic === '/ground_truth')
  const map_sources = fixesOn(fixes.find(({ topic }) => topic !== '/ground_truth').topic)
  const { ticks } = fuseAll(messages, filterOf({ model, odom_sources: [WHEELS], map_sources }))
  const pairs = truth.slice(truth.length / 4).map(({ stamp, pose }) => [pose, tickAt(ticks, stamp)])
  const inMap = rootMeanSquare(pairs.map(([pose, tick]) => distance(pose, tick.global.pose)))
  const inOdom = rootMeanSquare(
    pairs.map(([pose, tick]) => distance(between(truth[0].pose, pose), tick.local.pose)),
  )
  expect(inMap).toBeLessThan(Math.min(0.1, inOdom))
})
