import { describe, expect, test } from 'vitest'
import { prepareRun, rerun } from '../../../main/estimation/fusion/batch'
import { conjugate, multiply, rotate } from '../../../main/math/quaternion'
import { between, compose, fromPose2, fromRollPitchYaw, IDENTITY, log } from '../../../main/math/se3'
import { filterOf, FRAMES, fuseAll } from '../../support/fusion'

const T0 = 1_700_000_000
const diagonal = (size, value) => Array.from({ length: size * size }, (_, i) => (i % (size + 1) ? 0 : value))
const times = (seconds, rate) => Array.from({ length: seconds * rate + 1 }, (_, i) => i / rate)
const header = (type, topic, t, frame) => ({ type, topic, frame, stamp: T0 + t, received: T0 + t })
const byArrival = (...lists) => lists.flat().sort((a, b) => a.received - b.received)
const apart = (a, b) => Math.hypot(...log(between(a, b)))

/** A circle of radius 2.5 m at 0.5 m/s. */
const circle = (t) => fromPose2({ x: 2.5 * Math.sin(t / 5), y: 2.5 - 2.5 * Math.cos(t / 5), yaw: t / 5 })
const MAP_FROM_ODOM = fromPose2({ x: 40, y: -7, yaw: 2.5 })
const odometry = (t, more = {}) => ({
  ...header('odometry', '/odom', t, 'odom'),
  childFrame: 'base_link',
  pose: circle(t),
  linear: [0.5, 0, 0],
  angular: [0, 0, 0.2],
  poseCovariance: diagonal(6, 1e-4),
  twistCovariance: diagonal(6, 1e-4),
  ...more,
})
const fix = (t, latency = 0, error = 0) => ({
  ...header('pose', '/fix', t, 'map'),
  received: T0 + t + latency,
  pose: compose(compose(MAP_FROM_ODOM, circle(t)), fromPose2({ x: error, y: -error, yaw: error / 3 })),
  covariance: null,
})
const imu = (t, orientation, more = {}) => ({
  ...header('imu', '/imu', t, 'imu'),
  orientation,
  angular: [0, 0, 0],
  acceleration: rotate(conjugate(orientation), [0, 0, 9.80665]),
  orientationCovariance: diagonal(3, 1e-4),
  angularCovariance: diagonal(3, 1e-4),
  accelerationCovariance: diagonal(3, 1e-2),
  ...more,
})
const WHEELS = { type: 'odom', topic: '/odom', fuse: ['vx', 'vy', 'vyaw'] }
const POSES = { ...WHEELS, fuse: ['x', 'y', 'yaw'] }
const FIXES = { type: 'pose', topic: '/fix', fuse: ['x', 'y', 'yaw'] }
const IMU = { type: 'imu', topic: '/imu', fuse: 'roll pitch yaw vroll vpitch vyaw ax ay az'.split(' ') }
const drive = (change: (t: number, i: number) => object = () => ({})) =>
  times(10, 50).map((t, i) => odometry(t, change(t, i)))
const mount = (rpy) => [{ parent: 'base_link', child: 'imu', xyz: [0.2, -0.1, 0.4], rpy }]

describe.each(['robot_localization', 'holonomic'])('%s', (model) => {
  const wheels = filterOf({ model, odom_sources: [WHEELS] })
  const dual = (more = {}) => filterOf({ model, odom_sources: [WHEELS], map_sources: [FIXES], ...more })
  const fixes = (latency: (i: number) => number) =>
    times(7, 5).map((t, i) => fix(t + 0.5, latency(i), 0.03 * Math.sin(i)))

  test.each([
    ['velocities', WHEELS],
    ['poses', POSES],
    ['differential poses', { ...POSES, differential: true }],
  ])('finds map→odom from %s, and keeps the map out of the local filter', (_, source) => {
    const messages = byArrival(
      drive(),
      times(7, 2).map((t) => fix(t + 1)),
    )
    const { ticks, last } = fuseAll(messages, dual({ odom_sources: [source] }))
    expect(ticks[0].global).toBeNull()
    expect(apart(last.local.pose, circle(10))).toBeLessThan(0.02)
    expect(apart(last.global.pose, compose(MAP_FROM_ODOM, circle(10)))).toBeLessThan(0.01)
    expect(apart(compose(last.mapFromOdom, last.local.pose), last.global.pose)).toBeLessThan(1e-12)
    expect(last.local).toEqual(fuseAll(drive(), filterOf({ model, odom_sources: [source] })).last.local)
  })

  test('leaves odometry out of a global filter of map sources only', () => {
    const { last } = fuseAll(byArrival(drive(), [fix(1)]), dual({ global: { map_sources_only: true } }))
    expect(apart(last.global.pose, fix(1).pose)).toBeLessThan(1e-9)
  })

  test('starts a relative source at the origin', () => {
    const messages = drive((t) => ({ pose: compose(MAP_FROM_ODOM, circle(t)) }))
    const { last } = fuseAll(messages, filterOf({ model, odom_sources: [{ ...POSES, relative: true }] }))
    expect(apart(last.local.pose, circle(10))).toBeLessThan(0.005)
  })

  test.each([
    ['shorter than the period', () => 0.1],
    ['longer than the period', () => 1.3],
    ['that swaps their order', (i) => ((i * 7 + 4) % 5) * 0.4],
  ])('gives the in-order result for a latency %s', (_, latency) => {
    const [late, prompt] = [latency, () => 0].map((one) => fuseAll(byArrival(drive(), fixes(one)), dual()))
    const numbers = ({ pose, linear, poseCovariance }) =>
      [pose.position, pose.orientation, linear, poseCovariance].flat()
    numbers(late.last.global).forEach((value, i) =>
      expect(value).toBeCloseTo(numbers(prompt.last.global)[i], 10),
    )
    expect(late.stats[1]).toMatchObject({ used: 36, tooLate: 0 })
  })

  test('counts and reports what is older than the history', () => {
    const messages = byArrival(drive(), [fix(1), fix(2, 3, 5), fix(3, 3, 5), fix(4, 0.2)])
    const { stats, notices, last } = fuseAll(messages, dual({ global: { history: 20 } }))
    expect(stats[1]).toMatchObject({ used: 2, tooLate: 2 })
    expect(notices).toEqual([expect.stringContaining('global.history')])
    expect(apart(last.global.pose, fix(10).pose)).toBeLessThan(0.02)
  })

  test('skips map poses that are on another clock', () => {
    const strays = [-1e9, 1e9].map((offset) => ({ ...fix(0.5, 0, 5), stamp: T0 + offset }))
    const { stats, last } = fuseAll(byArrival(drive(), strays, [fix(1)]), dual())
    expect(stats[1]).toMatchObject({ used: 1, tooLate: 1, invalid: 1 })
    expect(apart(last.global.pose, fix(10).pose)).toBeLessThan(0.02)
  })

  test('rejects an outlier at the gate', () => {
    const messages = byArrival(drive(), [fix(1), fix(2, 0, 30), fix(3)])
    const { stats, last } = fuseAll(messages, dual({ map_sources: [{ ...FIXES, gate: { pose: 4 } }] }))
    expect(stats[1]).toMatchObject({ used: 2, rejected: 1 })
    expect(apart(last.global.pose, fix(10).pose)).toBeLessThan(0.02)
  })

  test.each(['local', 'global'] as const)('reruns the %s filter with new noise as it runs live', (which) => {
    const messages = byArrival(
      drive(),
      fixes(() => 0.7),
    )
    const tuned = dual({
      odom_sources: [{ ...WHEELS, sigma: { vx: 0.3 } }],
      [which]: { process_noise: { x: 1 } },
    })
    const [states, variances] = [[], new Set()]
    rerun(prepareRun(messages, dual(), FRAMES), tuned, {
      which,
      onState: (stamp, estimate) => states.push([stamp, estimate]),
      onCorrection: (report) => report.kind === 'twist' && variances.add(report.measurementVariances[0]),
    })
    const { ticks } = fuseAll(messages, tuned)
    expect(states).toEqual(ticks.filter((tick) => tick[which]).map((tick) => [tick.stamp, tick[which]]))
    expect([...variances]).toEqual([0.09])
  })

  test.each([
    [0, 0, 0],
    [Math.PI, 0, 0],
    [Math.PI / 2, 0, -Math.PI / 2],
    [0, Math.PI / 2, 0],
    [0.4, -1.1, 2.3],
  ])('stays at rest with an IMU mounted at %f, %f, %f', (...rpy) => {
    for (const [two_d_mode, oriented] of [
      [true, true],
      [false, true],
      [true, false],
      [false, false],
    ]) {
      const base = oriented ? fromRollPitchYaw(two_d_mode ? 0 : 0.2, two_d_mode ? 0 : -0.1, 1) : [0, 0, 0, 1]
      const more = oriented ? {} : { orientationCovariance: diagonal(3, -1) }
      const messages = times(5, 50).map((t) => imu(t, multiply(base, fromRollPitchYaw(...rpy)), more))
      const filter = filterOf({ model, two_d_mode, odom_sources: [IMU], static_transforms: mount(rpy) })
      const { last, stats } = fuseAll(messages, filter)
      expect(stats[0].used).toBe(251)
      expect(apart(last.local.pose, { position: [0, 0, 0], orientation: base })).toBeLessThan(1e-6)
    }
  })

  test.each([NaN, 0, -1e-4, 1e8, 1e300, Infinity])('survives covariances of %f', (value) => {
    const bad = { twistCovariance: Array(36).fill(value), poseCovariance: Array(36).fill(value) }
    const filter = filterOf({ model, odom_sources: [{ ...WHEELS, fuse: [...WHEELS.fuse, ...POSES.fuse] }] })
    const { last, ticks } = fuseAll(drive((_, i) => (i % 100 < 30 ? bad : {})).slice(0, -1), filter)
    expect(apart(last.local.pose, circle(9.98))).toBeLessThan(0.005)
    for (const { local } of ticks) expect(local.poseCovariance[0]).toBeGreaterThan(0)
  })

  test('skips and counts values that are not numbers', () => {
    const messages = drive((_, i) => (i % 50 === 7 ? { linear: [i % 100 === 7 ? NaN : 1e200, 0, 0] } : {}))
    const { last, stats, notices } = fuseAll(messages, wheels)
    expect(stats[0]).toMatchObject({ used: 491, invalid: 10 })
    expect(notices).toHaveLength(1)
    expect(apart(last.local.pose, circle(10))).toBeLessThan(0.02)
  })

  test.each([
    ['are all zero', () => 0],
    ['are sometimes zero or NaN', (t, i) => [0, NaN][i % 9] ?? T0 + t],
    ['stray', (t, i) => T0 + t + ({ 100: 5, 200: -1e6, 300: 1e9, 500: 1e5 }[i] ?? 0)],
    ['jump back by a second', (t) => T0 + t - (t > 5 ? 1 : 0)],
    ['jump back by years', (t) => T0 + t - (t > 5 ? 1e9 : 0)],
    ['jump forward by years', (t) => T0 + t + (t > 5 ? 1e9 : 0)],
  ])('goes on, and says so, when stamps %s', (_, stamp) => {
    const { last, ticks, notices } = fuseAll(
      drive((t, i) => ({ stamp: stamp(t, i) })),
      wheels,
    )
    expect(Math.abs(ticks.length - 301)).toBeLessThan(4)
    expect(notices).toHaveLength(1)
    expect(apart(last.local.pose, circle(10))).toBeLessThan(0.03)
  })

  test('coasts through a silence at the tick rate', () => {
    const { ticks, last } = fuseAll(
      drive().filter(({ stamp }) => stamp < T0 + 3 || stamp > T0 + 6),
      wheels,
    )
    expect(Math.abs(ticks.length - 301)).toBeLessThan(3)
    expect(apart(last.local.pose, circle(10))).toBeLessThan(0.02)
  })
})

test('the holonomic model learns the bias of an accelerometer', () => {
  const still = { linear: [0, 0, 0], angular: [0, 0, 0] }
  const biased = times(40, 50).map((t) => imu(t, [0, 0, 0, 1], { acceleration: [0.3, -0.2, 9.80665] }))
  const filter = filterOf({
    model: 'holonomic',
    odom_sources: [WHEELS, IMU],
    static_transforms: mount([0, 0, 0]),
  })
  const { last } = fuseAll(
    byArrival(
      times(37, 50).map((t) => odometry(t, still)),
      biased,
    ),
    filter,
  )
  // With no bias estimate, three seconds without wheels would reach 1.1 m/s.
  expect(Math.hypot(...last.local.linear)).toBeLessThan(0.01)
})

describe('mounts', () => {
  const gyro = { ...IMU, fuse: ['vyaw'] }
  const turning = times(4, 50).map((t) => imu(t, [0, 0, 0, 1], { angular: [0, 0, -0.2] }))
  const upsideDown = (t) => ({
    ...header('transforms', '/tf_static', t, 'base_link'),
    static: true,
    transforms: [
      {
        stamp: 0,
        parent: 'base_link',
        child: 'imu',
        parentFromChild: { ...IDENTITY, orientation: [1, 0, 0, 0] },
      },
    ],
  })

  test('waits for one that comes late, and loses nothing', () => {
    const { last, notices, stats } = fuseAll(
      byArrival(turning, [upsideDown(1)]),
      filterOf({ odom_sources: [gyro] }),
    )
    expect([notices, stats[0].used]).toEqual([[], 201])
    expect(log(last.local.pose)[5]).toBeCloseTo(0.8, 5)
  })

  test('takes the settings over the robot', () => {
    const filter = filterOf({ odom_sources: [gyro], static_transforms: mount([0, 0, 0]) })
    expect(fuseAll([upsideDown(0), ...turning], filter).last.local.angular[2]).toBeCloseTo(-0.2)
  })

  test('skips an IMU without one, keeps the odometry, and says each once', () => {
    const messages = byArrival(
      turning,
      drive(() => ({ childFrame: 'base_footprint' })),
    )
    const { notices, stats } = fuseAll(messages, filterOf({ odom_sources: [WHEELS, gyro] }))
    expect(stats).toMatchObject([{ used: 501 }, { used: 0, invalid: 201 }])
    expect(notices).toEqual([
      expect.stringMatching(/skipped.*--static-tf/),
      expect.stringMatching(/the same/),
    ])
  })

  test('moves the twist of a sensor away from the centre to the base', () => {
    const static_transforms = [
      { parent: 'base_link', child: 'camera', xyz: [1, 0, 0], rpy: [0, 0, Math.PI / 2] },
    ]
    const messages = drive(() => ({ childFrame: 'camera', linear: [0.2, -0.5, 0] }))
    const { linear } = fuseAll(messages, filterOf({ odom_sources: [WHEELS], static_transforms })).last.local
    expect(Math.hypot(linear[0] - 0.5, linear[1])).toBeLessThan(1e-4)
  })
})
