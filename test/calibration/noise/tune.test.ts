import { expect, test } from 'vitest'
import { analyseFilter } from '../../../main/calibration/noise/analyse'
import { tuneFilter } from '../../../main/calibration/noise/tune'
import {
  dataOf,
  driftOn,
  MAP_POSE,
  MOTIONS,
  plainDrive,
  sigmaRatios,
  simulatedDrive,
} from '../../support/noisy-drives'

const worst = (ratios: number[]) => Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))
const duration = 60

test.for([
  { model: 'robot_localization', drive: { spikeShare: 0.02 } },
  { model: 'holonomic', drive: { motion: MOTIONS.stops } },
])('finds white noise of known size through spikes or stops: $model', ({ model, drive: options }) => {
  const drive = plainDrive({ duration, ...options })
  const { filter, values } = tuneFilter(dataOf(drive, { model }))
  expect(worst(sigmaRatios(filter, drive))).toBeLessThan(0.2)
  expect(filter.odom_sources[0].sigma.vy).toBeUndefined()
  expect(values.find(({ axis }) => axis === 'vy')?.kept).toMatch(/never changes/)
})

test("finds the simulator's noise, map poses included", { timeout: 60_000 }, () => {
  const drive = simulatedDrive(1, duration)
  const { filter } = tuneFilter(dataOf(drive, { map_sources: MAP_POSE }))
  expect(worst(sigmaRatios(filter, drive))).toBeLessThan(0.2)
})

test('halves the drift on another drive, and finds nothing more the second time', () => {
  const [drive, other] = [1, 2].map((seed) => plainDrive({ seed, duration, wheelBias: 0.02 }))
  const data = dataOf(drive)
  const { filter } = tuneFilter(data)
  expect(driftOn([other], filter)).toBeLessThan(driftOn([other], data.filter) / 2)
  expect(analyseFilter(data, data.filter).sources[1].verdict.level).toBe('poor')
  expect(analyseFilter(data, filter).sources[1].verdict.level).toBe('good')
  expect(tuneFilter({ ...data, filter })).toMatchObject({ improved: false, filter })
})

test('a reference in another frame exposes a quiet but biased gyro', () => {
  const [drive, other] = [1, 2].map((seed) => plainDrive({ seed, duration, gyroBias: 0.03 }))
  const data = dataOf(drive, {}, true)
  const { filter, verdict } = tuneFilter(data)
  expect(verdict).toContain('bias in vyaw of /imu')
  expect(driftOn([other], filter)).toBeLessThan(driftOn([other], data.filter) / 2)
})

test('removes a bias that shows at rest, without a reference', () => {
  const motion = (t) => (t < 4 ? [0, 0] : MOTIONS.waves(t))
  const [drive, other] = [1, 2].map((seed) => plainDrive({ seed, duration: 30, motion, gyroBias: 0.02 }))
  const data = dataOf(drive)
  expect(data.prepared.sources[1].gyroBias.rate[2]).toBeCloseTo(0.02, 2)
  const { filter, verdict } = tuneFilter(data)
  expect(verdict).toContain('its bias is now learned')
  expect(driftOn([other], filter)).toBeLessThan(driftOn([other], data.filter) / 2)
  const unbiased = dataOf(plainDrive({ duration: 15, motion }))
  expect(tuneFilter(unbiased).filter.odom_sources[1].remove_gyro_bias).toBe(false)
})

test('leaves alone what was never excited', () => {
  const { filter } = tuneFilter(dataOf(plainDrive({ duration: 30, motion: MOTIONS.straight })))
  expect(Object.keys(filter.odom_sources[0].sigma)).toEqual(['vx'])
  expect(filter.local.process_noise).not.toHaveProperty('vyaw')

  const still = dataOf(plainDrive({ duration: 30, motion: MOTIONS.still, gyroBias: 0.01 }))
  expect(tuneFilter(still)).toMatchObject({ improved: false, filter: still.filter })
  expect(analyseFilter(still, still.filter).sources[1].verdict.message).toMatch(/turns by 3\d\.\d° a minute/)
})
