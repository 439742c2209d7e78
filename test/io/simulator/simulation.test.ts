import { expect, test } from 'vitest'
import { BODY_RADIUS } from '../../../main/io/simulator/body'
import { hold, performDrive, tour } from '../../../main/io/simulator/pilots'
import { createSimulation, simulateMessages } from '../../../main/io/simulator/simulation'
import { BASE_FROM_LASER, NOMINAL, truthOf } from '../../../main/io/simulator/truth'
import { castRay, clearanceAt, WALLS } from '../../../main/io/simulator/world'
import { seededRandom } from '../../../main/math/random'
import { compose, wrapAngle } from '../../../main/math/se2'
import { interpolate, toPose2 } from '../../../main/math/se3'
import { mean, rootMeanSquare } from '../../../main/math/statistics'

const { truth, messages } = simulateMessages({ seed: 3, duration: 40 })
const all = [...messages]
const on = (topic) => all.filter((message) => message.topic === topic)
const poses = on('/ground_truth')

function trueAt(stamp) {
  const index = (stamp - poses[0].stamp) * 50
  const before = Math.min(Math.floor(index), poses.length - 2)
  return toPose2(interpolate(poses[before].pose, poses[before + 1].pose, index - before))
}

function finish(drive) {
  const simulation = createSimulation({ seed: 3 })
  simulation.pilot = performDrive(() => simulation.body, drive)
  let odometry
  while (simulation.pilot) odometry = simulation.step().find(({ topic }) => topic === '/odom') ?? odometry
  return { ...simulation.body, odometry: toPose2(odometry.pose) }
}

test('a seed fixes every message, and messages come in order at their rates', () => {
  const start = (seed) => [...simulateMessages({ seed, duration: 3 }).messages]
  expect(start(3)).toEqual(all.slice(0, start(3).length))
  expect(start(4)).not.toEqual(start(3))
  expect(all.every(({ received }, i) => i === 0 || received >= all[i - 1].received)).toBe(true)
  const counts = ['/joint_states', '/odom', '/tf', '/imu', '/scan', '/tf_static'].map(
    (name) => on(name).length,
  )
  expect(counts).toEqual([2001, 2001, 2001, 4001, 400, 1])
})

test('every true length is 1–3% from nominal, and the radii differ', () => {
  for (let seed = 0; seed < 200; seed++) {
    const geometry = truthOf(seed)
    for (const key in NOMINAL)
      expect(Math.abs(Math.abs(geometry[key] / NOMINAL[key] - 1) - 0.02)).toBeLessThan(0.01)
    expect(Math.abs(geometry.leftRadius / geometry.rightRadius - 1)).toBeGreaterThan(0.003)
  }
})

test('the twist covariance is the size of the errors that the geometry does not explain', () => {
  const joints = on('/joint_states')
  const scores = on('/odom').flatMap(({ twistCovariance }, i) => {
    if (i < 150) return []
    const [left, right] = joints[i].velocities
    const rate = (right * truth.rightRadius - left * truth.leftRadius) / truth.baseline
    const turned = wrapAngle(toPose2(poses[i].pose).yaw - toPose2(poses[i - 1].pose).yaw)
    return [(rate - 50 * turned) / Math.sqrt(twistCovariance[35])]
  })
  expect(rootMeanSquare(scores)).toBeCloseTo(1, 1)
  const bare = [...simulateMessages({ duration: 3, zeroCovariances: true }).messages]
  const covariances = bare.flatMap((m) => [
    ...(m.twistCovariance ?? m.angularCovariance ?? m.covariance ?? []),
  ])
  expect(new Set(covariances)).toEqual(new Set([0]))
})

test('at rest the IMU shows its bias and gravity, and the map pose is late and noisy', () => {
  const resting = on('/imu').slice(0, 200)
  expect(mean(resting.map(({ angular }) => angular[2]))).toBeCloseTo(truth.gyroBias[2], 2.8)
  expect(mean(resting.map(({ acceleration }) => acceleration[2]))).toBeCloseTo(9.81, 1)
  const late = on('/map_pose')
  for (const { stamp, received } of late) expect(Math.abs(received - stamp - 0.3)).toBeLessThan(0.1001)
  const misses = late.map(({ stamp, pose }) => pose.position[0] - trueAt(stamp).x)
  expect(rootMeanSquare(misses) / truth.noise.mapPositionSigma).toBeCloseTo(1, 0.5)
})

test('beams end on walls only when each is placed at its own time', () => {
  const missOf = (swept) =>
    rootMeanSquare(
      on('/scan').flatMap((scan) =>
        [30, 150, 270, 350].flatMap((beam) => {
          const { x, y, yaw } = compose(
            trueAt(scan.stamp + swept * beam * scan.timeIncrement),
            BASE_FROM_LASER,
          )
          const [range, heading] = [scan.ranges[beam], yaw + scan.angleMin + beam * scan.angleIncrement]
          return range < 12 ? [clearanceAt(x + range * Math.cos(heading), y + range * Math.sin(heading))] : []
        }),
      ),
    )
  expect(missOf(1)).toBeLessThan(truth.noise.rangeSigma)
  expect(missOf(0)).toBeGreaterThan(5 * truth.noise.rangeSigma)
})

test('the grid finds the wall that a test of every wall finds', () => {
  const random = seededRandom(1)
  for (let i = 0; i < 2000; i++) {
    const [x, y, heading] = [random.uniform(-3, 17), random.uniform(-4, 10), random.uniform(-4, 4)]
    const ranges = WALLS.map((wall) => {
      const [a, b] = [0, 1].map((end) =>
        compose(
          { x: 0, y: 0, yaw: -heading },
          { x: wall.x + end * wall.dx - x, y: wall.y + end * wall.dy - y, yaw: 0 },
        ),
      )
      return a.y * b.y < 0 ? a.x + ((b.x - a.x) * a.y) / (a.y - b.y) : -1
    })
    expect(castRay(x, y, heading)).toBeCloseTo(Math.min(...ranges.filter((range) => range > 0)), 8)
  }
})

test('drives end where the odometry says they should, and truly off by the geometry', () => {
  const radius = (truth.leftRadius + truth.rightRadius) / 2
  const line = finish({ drive: 'line', length: 4 })
  expect(line.odometry.x).toBeCloseTo(4, 3)
  expect(line.mapFromBase.x).toBeCloseTo((4 * radius) / 0.05, 1.7)
  const spin = finish({ drive: 'spin', turns: 3, direction: 'clockwise' })
  expect(spin.mapFromBase.yaw).toBeCloseTo((-6 * Math.PI * radius * 6) / truth.baseline, 1.5)
  for (const direction of ['clockwise', 'counterclockwise']) {
    const { odometry, blocked } = finish({ drive: 'square', side: 2, direction })
    expect(blocked).toBe(false)
    expect(Math.hypot(odometry.x, odometry.y)).toBeLessThan(0.003)
  }
})

test('a wall ends a drive', () => {
  const { blocked, mapFromBase } = finish({ drive: 'line', length: -5 })
  expect(blocked).toBe(true)
  expect(mapFromBase.x).toBeCloseTo(-2.5 + BODY_RADIUS, 1.7)
})

test.each([
  [14.4, 1],
  [-2, 8.2],
  [12.5, -3],
])('from against a wall of the room at %f, %f the robot finds the route again', (x, y) => {
  const simulation = createSimulation({})
  simulation.body.mapFromBase = { x, y, yaw: 0.3 }
  simulation.pilot = hold({ linear: 0.5, angular: 0 })
  while (!simulation.body.blocked) simulation.step()
  simulation.pilot = tour(() => simulation.body, false)
  const isHome = ({ x, y }) => Math.hypot(x, y) < 1
  for (let step = 0; step < 15000 && !isHome(simulation.body.mapFromBase); step++) simulation.step()
  expect(isHome(simulation.body.mapFromBase)).toBe(true)
})
