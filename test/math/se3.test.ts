import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromRotationVector, normalize } from '../../main/math/quaternion'
import * as se2 from '../../main/math/se2'
import * as se3 from '../../main/math/se3'

const number = (limit) => fc.double({ min: -limit, max: limit, noNaN: true })
const even = (limit) => fc.integer({ min: -1e6, max: 1e6 }).map((n) => (n / 1e6) * limit)
const vector = (limit) =>
  fc.oneof(...[number(limit), even(limit), even(limit / 200)].map((n) => fc.tuple(n, n, n)))
const pose = fc.record({ position: vector(50), orientation: vector(4).map(fromRotationVector) })
const check = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 200 })

function near(a, b, digits = 9) {
  expect(a.length).toBe(b.length)
  expect(Math.hypot(...a.map((value, i) => value - b[i]))).toBeCloseTo(0, digits)
}
const flat = (p) => [...p.position, ...se3.toRotationMatrix(p.orientation)]
const same = (a, b, digits = 9) => near(flat(a), flat(b), digits)

test('poses form a group that acts on points', () => {
  check(pose, pose, vector(10), (a, b, point) => {
    near(se3.act(se3.compose(a, b), point), se3.act(a, se3.act(b, point)))
    same(se3.compose(a, se3.inverse(a)), se3.IDENTITY)
    same(se3.compose(a, se3.between(a, b)), b)
  })
})

test('log undoes exp, and two halves of a twist make the whole', () => {
  check(vector(10), vector(1.8), (linear, angular) => {
    const twist = [...linear, ...angular]
    near(se3.log(se3.exp(twist)), twist)
    const half = se3.exp(twist.map((value) => value / 2))
    same(se3.compose(half, half), se3.exp(twist))
  })
  check(pose, (a) => same(se3.exp(se3.log(a)), a))
})

test('a steady turn follows a circle', () => {
  same(se3.exp([Math.PI, 0, 0, 0, 0, Math.PI / 2]), se3.fromPose2({ x: 2, y: 2, yaw: Math.PI / 2 }))
})

test('roll, pitch and yaw turn about the fixed x, y and z in that order', () => {
  const camera = se3.fromRollPitchYaw(-Math.PI / 2, 0, -Math.PI / 2)
  near(camera, [-0.5, 0.5, -0.5, 0.5]) // The optical frame of REP 103.
  near(se3.toRotationMatrix(camera), [0, 0, 1, -1, 0, 0, 0, -1, 0])
  check(even(3.1), even(1.5), even(3.1), (...angles) =>
    near(se3.toRollPitchYaw(se3.fromRollPitchYaw(...angles)), angles),
  )
  check(even(3), fc.constantFrom(-Math.PI / 2, Math.PI / 2), even(3), (...angles) => {
    const upright = se3.fromRollPitchYaw(...angles)
    const again = se3.fromRollPitchYaw(...se3.toRollPitchYaw(upright))
    near(se3.toRotationMatrix(again), se3.toRotationMatrix(upright))
  })
})

test('rotation matrices convert back, half turns too', () => {
  const halfTurn = fc.constantFrom([1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0.6, -0.8, 0, 0])
  check(fc.oneof(halfTurn, vector(4).map(fromRotationVector)), (q) => {
    const matrix = se3.toRotationMatrix(q)
    near(se3.toRotationMatrix(se3.fromRotationMatrix(matrix)), matrix)
  })
})

test('interpolation goes the short way round', () => {
  const [a, b] = [se3.fromPose2({ x: 0, y: 0, yaw: 3 }), se3.fromPose2({ x: 4, y: 8, yaw: -3 })]
  same(se3.interpolate(a, b, 0.25), se3.fromPose2({ x: 1, y: 2, yaw: 3 + (2 * Math.PI - 6) / 4 }))
  check(pose, pose, (from, to) => same(se3.interpolate(from, to, 1), to))
})

test('planar poses compose as in the plane', () => {
  const planar = fc.record({ x: even(9), y: even(9), yaw: even(1.5) })
  check(planar, planar, (a, b) => {
    const found = se3.toPose2(se3.compose(se3.fromPose2(a), se3.fromPose2(b)))
    near(Object.values(found), Object.values(se2.compose(a, b)))
  })
})

test('a quaternion without a direction cannot be normalised', () => {
  expect(normalize([0, 0, 3, 4])).toEqual([0, 0, 0.6, 0.8])
  for (const w of [0, NaN, Infinity]) expect(normalize([0, 0, 0, w])).toBeNull()
})
