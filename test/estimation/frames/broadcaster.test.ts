import { expect, test } from 'vitest'
import { createBroadcaster } from '../../../main/estimation/frames/broadcaster'
import { compose, fromPose2, toPose2 } from '../../../main/math/se3'

const MAP_FROM_ODOM = { x: 3, y: -1, yaw: 0.7 }
const odomAt = (stamp) => ({ stamp, pose: fromPose2({ x: stamp, y: 2 * stamp, yaw: 0.3 * stamp }) })
const slamAt = (stamp) => ({ stamp, pose: compose(fromPose2(MAP_FROM_ODOM), odomAt(stamp).pose) })

function start(rate) {
  const [emitted, warnings] = [[], []]
  const broadcaster = createBroadcaster(
    { tolerance: 0.05, rate, staleAfter: 2 },
    (stamp, pose) => emitted.push({ stamp, ...toPose2(pose) }),
    (message) => warnings.push(message),
  )
  const drive = (from, to) => {
    for (let step = from * 50; step < to * 50; step++) {
      broadcaster.pushOdometry(odomAt(step / 50))
      broadcaster.advance(step / 50)
    }
  }
  return { broadcaster, emitted, warnings, drive }
}

test.each([0.51, 1.5])(
  'a pose stamped %d, late or early, is solved with the odometry of its own time',
  (stamp) => {
    const { broadcaster, emitted, drive } = start(null)
    drive(0, 1)
    expect(emitted).toEqual([])
    broadcaster.pushPose(slamAt(stamp))
    drive(1, 2)
    expect(emitted).toEqual([
      { stamp, x: expect.closeTo(3, 3), y: expect.closeTo(-1, 3), yaw: expect.closeTo(0.7, 3) },
    ])
  },
)

test('the last transform goes on at the fixed rate after SLAM stops, with one warning', () => {
  const { broadcaster, emitted, warnings, drive } = start(20)
  drive(0, 1)
  broadcaster.pushPose(slamAt(0.9))
  drive(1, 6)
  expect(emitted.length).toBe(100)
  expect(emitted.at(-1).yaw).toBeCloseTo(0.7, 9)
  expect(warnings).toEqual([expect.stringContaining('stale')])
})

test('stamps on different clocks give no transform, and say why', () => {
  const { broadcaster, emitted, warnings, drive } = start(20)
  drive(100, 101)
  broadcaster.pushPose(slamAt(5))
  drive(101, 102)
  expect(emitted).toEqual([])
  expect(warnings).toEqual([expect.stringContaining('one clock')])
})
