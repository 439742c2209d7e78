import { expect, test } from 'vitest'
import { invert, times } from '../../../main/estimation/laser/covariance'
import { matchScans } from '../../../main/estimation/laser/match'
import { scanPoints } from '../../../main/estimation/laser/points'
import { seededRandom } from '../../../main/math/random'
import { compose, IDENTITY } from '../../../main/math/se2'
import { fromRollPitchYaw } from '../../../main/math/se3'
import { dot, mean } from '../../../main/math/statistics'
import { box, laserIn, rangeTo, ROOM } from '../../support/laser'

const errorOf = (pose, truth) => [pose.x - truth.x, pose.y - truth.y, pose.yaw - truth.yaw]

test.for([0.005, 0.01, 0.03])('errors are as large as the covariance says, at %f m of noise', (sigma) => {
  const [see, random] = [laserIn(ROOM, { sigma }), seededRandom(2)]
  const costs = Array.from({ length: 60 }, () => {
    const from = { x: 0.4 * random.normal(), y: 0.4 * random.normal(), yaw: random.normal() }
    const truth = { x: 0.2, y: 0.05 * random.normal(), yaw: 0.2 * random.normal() }
    const guess = compose(truth, { x: 0.05, y: -0.05, yaw: 0.03 })
    const match = matchScans(see(from), see(compose(from, truth)), guess)!
    expect(match.degenerate).toBeNull()
    const error = errorOf(match.pose, truth)
    expect(Math.hypot(...error)).toBeLessThan(1.5 * sigma)
    return dot(error, times(invert(match.covariance), error))
  })
  // Three freedoms give a mean of 3.
  expect(mean(costs)).toBeGreaterThan(1.5)
  expect(mean(costs)).toBeLessThan(4.5)
})

test('the search recovers from a poor start, with something new in the room', () => {
  const truth = { x: 0.8, y: -0.6, yaw: 0.7 }
  const points = laserIn([...ROOM, ...box(1.5, -1.5, 0.6, 0.6)])(truth)
  const match = matchScans(laserIn(ROOM)(IDENTITY), points, IDENTITY, { search: true })!
  expect(Math.hypot(...errorOf(match.pose, truth))).toBeLessThan(0.01)
})

test.for([0.01, 0.03])(
  'a corridor is reported, and the guess is kept along it, at %f m of noise',
  (sigma) => {
    const see = laserIn(box(-100, -1, 200, 2), { sigma })
    for (let i = 0; i < 10; i++) {
      const guess = { x: 0.4, y: 0, yaw: 0 }
      const match = matchScans(see(IDENTITY), see({ x: 0.5, y: 0.1, yaw: 0.05 }), guess, { search: true })!
      expect(Math.abs(match.degenerate!.x)).toBeGreaterThan(0.99)
      expect(match.covariance[0]).toBeGreaterThan(1)
      expect(Math.hypot(...errorOf(match.pose, { x: 0.4, y: 0.1, yaw: 0.05 }))).toBeLessThan(0.02)
    }
  },
)

test('scans with nothing in common give no match', () => {
  const room = laserIn(ROOM)(IDENTITY)
  expect(matchScans(room, new Float64Array(), IDENTITY, { search: true })).toBeNull()
  expect(matchScans(new Float64Array(), room, IDENTITY, { search: true })).toBeNull()
  expect(matchScans(room, laserIn(box(-0.5, -0.5, 1, 1))(IDENTITY), IDENTITY)).toBeNull()
})

/** The farthest that a point lies from the walls of a 6 m square about the origin. */
const offWalls = (points) =>
  Math.max(
    ...Array.from({ length: points.length / 2 }, (_, i) =>
      Math.abs(Math.max(Math.abs(points[2 * i]), Math.abs(points[2 * i + 1])) - 3),
    ),
  )

test.for([1, -1])('a sweep taken on the move lies on the walls, with the laser facing %i in z', (up) => {
  const [vx, wz, timeIncrement, angleIncrement] = [0.5, 1, 0.1 / 360, Math.PI / 180]
  const walls = box(-3, -3, 6, 6)
  const ranges = Float32Array.from({ length: 360 }, (_, beam) => {
    const yaw = wz * beam * timeIncrement
    const base = { x: (vx / wz) * Math.sin(yaw), y: (vx / wz) * (1 - Math.cos(yaw)), yaw }
    return rangeTo(walls, compose(base, { x: 0.2, y: 0, yaw: 0.3 + up * beam * angleIncrement }))
  })
  const scan = { ranges, angleMin: 0, angleIncrement, timeIncrement, rangeMin: 0, rangeMax: 10 }
  const baseFromLaser = {
    position: [0.2, 0, 0],
    orientation: fromRollPitchYaw(up > 0 ? 0 : Math.PI, 0, 0.3),
  }
  expect(offWalls(scanPoints(scan, { baseFromLaser, twist: { vx, vy: 0, wz } }))).toBeLessThan(0.001)
  expect(offWalls(scanPoints(scan, { baseFromLaser }))).toBeGreaterThan(0.1)
})

test('a sweep taken while a turn speeds up lies on the walls', () => {
  const [wz, angularAcceleration, timeIncrement, angleIncrement] = [0.6, 3, 0.2 / 359, Math.PI / 180]
  const ranges = Float32Array.from({ length: 360 }, (_, beam) => {
    const t = beam * timeIncrement
    const yaw = wz * t + (angularAcceleration * (t - 0.1) ** 2) / 2
    return rangeTo(box(-3, -3, 6, 6), { x: 0, y: 0, yaw: yaw + beam * angleIncrement })
  })
  const scan = { ranges, angleMin: 0, angleIncrement, timeIncrement, rangeMin: 0, rangeMax: 10 }
  const twist = { vx: 0, vy: 0, wz }
  expect(offWalls(scanPoints(scan, { twist, angularAcceleration }))).toBeLessThan(1e-4)
  expect(offWalls(scanPoints(scan, { twist }))).toBeGreaterThan(0.01)
})
