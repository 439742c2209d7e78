import { expect, test } from 'vitest'
import { createTransformTree } from '../../../main/estimation/frames/tree'
import { fromPose2, toPose2 } from '../../../main/math/se3'

const link = (parent, child, stamp, x = 0, y = 0, yaw = 0) => ({
  parent,
  child,
  stamp,
  parentFromChild: fromPose2({ x, y, yaw }),
})
const expectPose = (pose, x, y = 0, yaw = 0) =>
  expect(toPose2(pose)).toEqual({
    x: expect.closeTo(x, 9),
    y: expect.closeTo(y, 9),
    yaw: expect.closeTo(yaw, 9),
  })

function robot() {
  const tree = createTransformTree()
  tree.add(link('base', 'laser', 0, 1), true)
  tree.add(link('base', 'imu', 0, 0, 1, Math.PI / 2), true)
  tree.add(link('odom', 'base', 10), false)
  tree.add(link('odom', 'base', 12, 4, 0, 2), false)
  return tree
}

test('it interpolates along a chain, in both directions and across branches', () => {
  const tree = robot()
  expectPose(tree.lookup('odom', 'laser', 11), 2 + Math.cos(1), Math.sin(1), 1)
  expectPose(tree.lookup('laser', 'odom', 10), -1)
  expectPose(tree.lookup('imu', 'laser', 999), -1, -1, -Math.PI / 2)
  expectPose(tree.lookup('imu', 'laser', 'latest'), -1, -1, -Math.PI / 2)
  expectPose(tree.lookup('any', 'any', 0), 0)
  expect(tree.explain('odom', 'laser', 11)).toBe('')
})

test('it holds the ends within the tolerance and explains what lies beyond', () => {
  const tree = robot()
  expectPose(tree.lookup('odom', 'base', 12.04), 4, 0, 2)
  expectPose(tree.lookup('odom', 'base', 9.96), 0)
  for (const stamp of [9.94, 12.06, NaN]) expect(tree.lookup('odom', 'base', stamp)).toBeNull()
  expect(tree.explain('odom', 'laser', 15)).toMatch(/odom to base ends 3.00 s before/)
  expect(tree.explain('odom', 'laser', 8)).toMatch(/known only from 2.00 s after/)
  expect(tree.explain('odom', 'lidar', 11)).toMatch(/"lidar".*base, imu, laser, odom/)
  tree.add(link('world', 'tag', 0), true)
  expect(tree.explain('tag', 'laser', 11)).toMatch(/separate trees, with the roots world and odom/)
})

test('latest is the newest time that all links have reached', () => {
  const tree = robot()
  tree.add(link('map', 'odom', 11, 100), false)
  expectPose(tree.lookup('map', 'base', 'latest'), 102, 0, 1)
  expectPose(tree.lookup('odom', 'base', 'latest'), 4, 0, 2)
})

test('a late transform takes its place, and a repeated stamp replaces', () => {
  const tree = robot()
  tree.add(link('odom', 'base', 11, 50), false)
  tree.add(link('odom', 'base', 11, 10), false)
  expectPose(tree.lookup('odom', 'base', 10.5), 5)
  expect(tree.edges()).toContainEqual({ parent: 'odom', child: 'base', static: false, lastStamp: 12 })
  tree.clear()
  expect(tree.edges()).toEqual([])
  expect(tree.explain('odom', 'base', 11)).toMatch(/no transforms have arrived/)
})

test('a frame has the parent that it had at the time', () => {
  const tree = robot()
  tree.add(link('lift', 'base', 14, 7), false)
  expectPose(tree.lookup('odom', 'base', 13), 4, 0, 2)
  expectPose(tree.lookup('lift', 'base', 'latest'), 7)
  expect(tree.lookup('odom', 'base', 14)).toBeNull()
})

test('cycles and bad numbers are refused, and long quaternions are scaled', () => {
  const tree = robot()
  expect(tree.add(link('laser', 'odom', 11), false)).toMatch(/its own ancestor/)
  expect(tree.add(link('base', 'base', 11), false)).toMatch(/its own ancestor/)
  expect(tree.add(link('odom', 'base', 11, NaN), false)).toMatch(/not a finite number/)
  expectPose(tree.lookup('odom', 'base', 11), 2, 0, 1)

  const gps = (orientation) => ({
    ...link('base', 'gps', 0),
    parentFromChild: { position: [0, 0, 0], orientation },
  })
  tree.add(gps([0, 0, 0, 0]), true)
  expect(tree.explain('base', 'gps', 0)).toMatch(/base to gps was ignored: its quaternion is zero/)
  expect(tree.add(gps([0, 0, 3, 3]), true)).toBeNull()
  expectPose(tree.lookup('gps', 'laser', 0), 0, -1, -Math.PI / 2)
})

test('history is bounded by time and by count', () => {
  for (const [step, kept, dropped] of [
    [0.01, 441, 400],
    [0.0001, 3.1, 2],
  ]) {
    const tree = createTransformTree()
    for (let i = 0; i <= 50_000; i++) tree.add(link('odom', 'base', i * step, i * step), false)
    expectPose(tree.lookup('odom', 'base', kept), kept)
    expect(tree.lookup('odom', 'base', dropped)).toBeNull()
  }
})

test('one stamp from long ago is dropped, but a clock that went back is followed', () => {
  const tree = robot()
  tree.add(link('odom', 'base', -500, 9), false)
  expectPose(tree.lookup('odom', 'base', 11), 2, 0, 1)
  tree.add(link('odom', 'base', 1e9), false)
  for (const stamp of [13, 14, 15]) tree.add(link('odom', 'base', stamp, stamp), false)
  expectPose(tree.lookup('odom', 'base', 'latest'), 15)
})
