import { beforeAll, describe, expect, test } from 'vitest'
import { diagonal } from '../../../main/estimation/laser/covariance'
import { relax } from '../../../main/estimation/laser/links'
import { createSlam } from '../../../main/estimation/laser/slam'
import { between, compose, IDENTITY } from '../../../main/math/se2'
import { alignedError, laserIn, outline, ROOM } from '../../support/laser'
import { ringDrive, runSlam, simulatedDrive } from '../../support/slam'

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y)

describe('a loop of corridors whose alcoves are all alike', () => {
  const { scans, truth } = ringDrive({ width: 36, depth: 20, spacing: 5, regular: true, reach: 8 })
  // The laser fails for a while, so that the loop does not close by itself.
  for (const scan of scans.slice(66, 76)) scan.points = new Float64Array()
  /** How far the last pose lies from where the first lap put the same place. */
  const gapOf = (path) => distance(path.at(-1), path[truth.indexOf(truth.at(-1)!)])
  let run: ReturnType<typeof runSlam>
  beforeAll(() => void (run = runSlam(scans)))

  test('is closed, by true closures alone', () => {
    const { keys, edges } = run.slam.graph()
    const closures = edges.filter(({ kind }) => kind === 'closure')
    expect(closures.length).toBeGreaterThan(3)
    for (const { from, to } of closures) {
      const expected = between(truth[keys[from].stamp], truth[keys[to].stamp])
      expect(distance(between(keys[from], keys[to]), expected)).toBeLessThan(0.25)
    }
    expect(gapOf(run.slam.trajectory())).toBeLessThan(0.1)
    expect(alignedError(run.slam.trajectory(), truth)).toBeLessThan(0.25)
    expect(
      alignedError(
        scans.map((scan) => scan.odomFromBase),
        truth,
      ),
    ).toBeGreaterThan(3)
  })

  test('grows less certain until it is closed', () => {
    const variances = run.results.map(({ covariance }) => covariance[0] + covariance[4])
    expect(variances[100]).toBeGreaterThan(5 * variances[10])
    expect(variances.at(-1)).toBeLessThan(variances[100] / 2)
  })

  test('opens again when its closures are struck, and closes when they are taken back', () => {
    const { slam } = runSlam(scans)
    expect(slam.trajectory()).toEqual(run.slam.trajectory())
    const closures = slam.graph().edges.filter(({ kind }) => kind === 'closure')
    for (const { id } of closures) slam.strike(id, true)
    const open = runSlam(scans, { closeLoops: false }).slam.trajectory()
    expect(gapOf(open)).toBeGreaterThan(0.2)
    expect(distance(slam.trajectory().at(-1), open.at(-1))).toBeLessThan(0.1)
    for (const { id } of closures) slam.strike(id, false)
    expect(gapOf(slam.trajectory())).toBeLessThan(0.1)
    expect(() => slam.strike(0, true)).toThrow(/no loop closure/)
  })
})

test('a closure that the others contradict is rejected', () => {
  const keys = Array.from({ length: 30 }, (_, x) => ({ pose: { x, y: 0, yaw: 0 } }))
  const link = (kind, from, to, x = to - from) => {
    const covariance = diagonal(1e-3, 1e-3, 1e-4)
    return { kind, from, to, measured: { x, y: 0, yaw: 0 }, covariance, struck: false, rejected: false }
  }
  const closures = [0, 1, 2, 3, 4, 5].map((i) => link('closure', i, 20 + i, i === 3 ? 18 : 20))
  relax(keys, [...keys.slice(1).map((_, i) => link('step', i, i + 1)), ...closures])
  expect(closures.map(({ rejected }) => rejected)).toEqual([false, false, false, true, false, false])
  expect(keys[23].pose.x).toBeCloseTo(23, 2)
})

test('the simulator is followed to within a centimetre', () => {
  const { scans, truth } = simulatedDrive(30)
  expect(alignedError(runSlam(scans).slam.trajectory(), truth)).toBeLessThan(0.01)
})

test('the laser wins over wheels that spin, blank scans and a push, and standing adds no keys', () => {
  const [see, slam] = [laserIn(ROOM), createSlam()]
  const add = (points, x) => slam.add({ stamp: 0, points, odomFromBase: { x, y: 0, yaw: 0 } }).mapFromBase
  for (let i = 0; i < 20; i++) expect(distance(add(see(IDENTITY), 0.05 * i), IDENTITY)).toBeLessThan(0.01)
  expect(slam.keyScans()).toHaveLength(1)
  expect(distance(add(new Float64Array(), NaN), IDENTITY)).toBeLessThan(0.01)
  const pushed = { x: -0.7, y: 0.6, yaw: 1 }
  expect(distance(add(see(pushed), 1), pushed)).toBeLessThan(0.01)
  expect(slam.unmatched()).toBe(1)
})

test('a new corridor round a corner is not taken for the old one', () => {
  // Turned a quarter, the second arm of this L lies on the first.
  const walls = outline(-8, -1, 1, -1, 1, 8, -1, 8, -1, 1, -8, 1)
  const [see, slam] = [laserIn(walls, { beams: 180, view: Math.PI, reach: 4 }), createSlam()]
  const add = (pose) => slam.add({ stamp: 0, points: see(pose), odomFromBase: pose }).mapFromBase
  for (let x = -5; x <= 0; x++) add({ x, y: 0, yaw: 0 })
  expect(add({ x: 0, y: 1, yaw: 1.5 }).yaw).toBeCloseTo(1.5, 1)
})

test.for([
  { x: 0, y: 0, yaw: 2.7 },
  { x: 40, y: -9, yaw: 0 },
])('a jump of the odometry by %o is not followed', (jump) => {
  const [see, slam] = [laserIn(ROOM), createSlam()]
  for (let i = 0; i < 10; i++) {
    const pose = { x: 0.05 * i, y: 0, yaw: 0 }
    const odomFromBase = i < 5 ? pose : compose(jump, pose)
    const { mapFromBase } = slam.add({ stamp: i / 10, points: see(pose), odomFromBase })
    expect(distance(mapFromBase, pose) + Math.abs(mapFromBase.yaw)).toBeLessThan(0.01)
  }
})
