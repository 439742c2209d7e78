import { describe, expect, it } from 'vitest'
import { calibrateWithMount } from '../../../main/calibration/wheels/laser/calibrate'
import { findDisturbances } from '../../../main/calibration/wheels/laser/disturbances'
import { createLaserCalibration } from '../../../main/calibration/wheels/laser/incremental'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { BASE_FROM_LASER } from '../../../main/io/simulator/truth'
import { newProfile } from '../../../main/profile/store'
import { laserSettings } from '../../../main/studio/wheels/load-laser'
import { DRIVES, mountInput, ROBOT } from '../../support/mount-runs'
import { KEYS } from '../../support/wheelRuns'

const calibrate = (...options: Parameters<typeof mountInput>) =>
  calibrateWithMount(mountInput(...options)).result

function expectGeometry(result, truth, share) {
  for (const key of KEYS) expect(Math.abs(result[key].value / truth[key] - 1), key).toBeLessThan(share)
}

function expectMount({ mount }, { x, y, yaw }, metres) {
  expect(Math.hypot(mount.x.value - x, mount.y.value - y)).toBeLessThan(metres)
  expect(Math.cos(mount.yaw.value - yaw)).toBeGreaterThan(Math.cos(0.005))
}

describe('the wheels and the mount from motions', { timeout: 60_000 }, () => {
  it.each([0, Math.PI / 2, Math.PI])('are found with the sensor at a yaw of %f, among outliers', (yaw) => {
    const mount = { x: 0.3, y: -0.1, yaw }
    const result = calibrate(DRIVES.mixed, { mount, outliers: 0.15 })
    expectGeometry(result, ROBOT, 0.003)
    expectMount(result, mount, 0.002)
    expect(result.faults).toEqual([])
  })

  it('get no number where the drive leaves them open, and name what is missing', () => {
    const line = calibrate(DRIVES.line)
    expect(line.leftRadius.value / ROBOT.leftRadius).toBeCloseTo(1, 2)
    expect(line).toMatchObject({ baseline: null, mount: { x: null, y: null }, missing: [{ drive: 'spin' }] })
    expect(line.progress).toMatchObject({ next: 'Turn left on the spot.', done: false })
    for (const drive of [DRIVES.spin, DRIVES.circle]) {
      const open = {
        leftRadius: null,
        rightRadius: null,
        baseline: null,
        mount: { x: null, y: null, yaw: null },
      }
      expect(calibrate(drive)).toMatchObject({ ...open, missing: [{ drive: 'line' }] })
    }
  })

  it.each([{ swapped: true }, { leftReversed: true }, { leftReversed: true, rightReversed: true }])(
    'show the wrong setting %o',
    (wiring) => {
      const { faults, baseline } = calibrate(DRIVES.mixed, { wiring })
      expect(baseline).toBeNull()
      const undone = Object.fromEntries(Object.keys(wiring).map((key) => [key, false]))
      expect(Object.assign({}, ...faults.map(({ fix }) => fix))).toEqual(undone)
    },
  )
})

describe('disturbances', () => {
  const [still, ahead] = [0, 0.3].map((x) => ({ x, y: 0, yaw: 0 }))
  const drive = (change) =>
    Array.from({ length: 30 }, (_, start) => ({
      ...{
        start,
        end: start + 1,
        wheels: ahead,
        laser: { ...ahead, x: 0.27 },
        gyro: { turn: 0.02, tilt: 0 },
      },
      ...(start >= 10 && start < 15 && start !== 12 && change),
    }))

  it.each([
    ['stuck', { laser: still }],
    ['slipping', { laser: { ...ahead, x: 0.15 } }],
    ['carried', { wheels: still }],
    ['carried', { gyro: { turn: 0, tilt: 0.3 } }],
    ['carried', { wheels: still, laser: null, gyro: { turn: 1, tilt: 0 } }],
  ])('tell %s from %j', (kind, change) => {
    expect(findDisturbances(drive(change))).toMatchObject([{ start: 10, end: 15, kind }])
  })

  it('are not found in a geometry that is 10% off', () => expect(findDisturbances(drive({}))).toEqual([]))
})

describe('a simulated laser', { timeout: 60_000 }, () => {
  const { truth, messages } = simulateMessages({ seed: 5, duration: 50, tags: false })
  const drive = [...messages]
  const start = () => createLaserCalibration(laserSettings(newProfile().profile, 'live'))

  it('guides from the first moment, upside down, late, and through a spinning wheel', () => {
    const calibration = start()
    expect(calibration.result().progress).toMatchObject({
      done: false,
      next: expect.stringContaining('straight'),
    })
    for (const m of drive) {
      if (m.type === 'scan') {
        calibration.push({
          ...m,
          stamp: m.stamp + 0.13,
          angleMin: -m.angleMin,
          angleIncrement: -m.angleIncrement,
        })
      } else if (m.type === 'joints') {
        const spun = 5 * Math.max(0, Math.min(4, m.stamp - drive[0].stamp - 20))
        calibration.push({ ...m, positions: [m.positions[0] + spun, m.positions[1]] })
      } else if (m.type === 'transforms' && m.static) {
        const [laser] = m.transforms
        const parentFromChild = { ...laser.parentFromChild, orientation: [1, 0, 0, 0] }
        calibration.push({ ...m, transforms: [{ ...laser, parentFromChild }] })
      } else calibration.push(m)
    }
    const result = calibration.result()
    expectGeometry(result, truth, 0.003)
    expectMount(result, BASE_FROM_LASER, 0.003)
    expect(Math.abs(result.timeOffset.value - 0.13)).toBeLessThan(0.003)
    expect(result.excluded).toHaveLength(1)
    expect(Math.abs(result.excluded[0].start - 19.5)).toBeLessThan(0.8)
    expect(Math.abs(result.excluded[0].end - 24.5)).toBeLessThan(0.8)
    expect(result.progress.done).toBe(true)
  })

  it('needs no more than odometry and scans', () => {
    const calibration = start()
    drive.filter(({ type }) => type === 'odometry' || type === 'scan').forEach(calibration.push)
    expectGeometry(calibration.result(), truth, 0.003)
  })
})
