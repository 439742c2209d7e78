import { expect, test } from 'vitest'
import { createEncoderNode } from '../../../main/estimation/odometry/encoder-node'
import { createWheelReader, findWheelJoints } from '../../../main/estimation/odometry/joints'
import { wheelSettingsOf } from '../../../main/profile/pipeline'
import { newProfile } from '../../../main/profile/store'

const { profile } = newProfile()
const settings = { ...wheelSettingsOf(profile), frames: profile.frames }
const ANY = { left: null, right: null }

test.each([
  [['wheel_right_joint', 'wheel_left_joint'], [1], [0]],
  [['left_caster_wheel', 'l_wheel', 'r_wheel', 'right_finger'], [1], [2]],
  [
    ['front_left_wheel', 'front_right_wheel', 'rear_left_wheel', 'rear_right_wheel'],
    [0, 2],
    [1, 3],
  ],
])('finds the wheels among %j', (names, left, right) => {
  expect(findWheelJoints(names, ANY)).toEqual({ left, right })
})

test('a joint angle that wraps at π is followed through the wrap', () => {
  const read = createWheelReader(settings.encoders, ANY)
  let total = 0
  for (let i = 0; i <= 100; i++) {
    const angle = Math.atan2(Math.sin(0.3 * i), Math.cos(0.3 * i))
    total += read({ type: 'joints', stamp: 1 + i, names: ['left', 'right'], positions: [angle, -angle] }).left
  }
  expect(total).toBeCloseTo((30 / (2 * Math.PI)) * 4096, 6)
})

test('counts at 1 kHz become odometry at 50 Hz with the right speed', () => {
  const derive = createEncoderNode(() => settings)
  const odometry = []
  for (let i = 0; i <= 1000; i++) {
    const counts = { type: 'counts', stamp: 5 + i / 1000, received: 5 + i / 1000, left: 4 * i, right: 4 * i }
    odometry.push(...derive(counts).filter(({ type }) => type === 'odometry'))
  }
  expect(odometry.length).toBeGreaterThanOrEqual(50)
  expect(odometry.length).toBeLessThanOrEqual(53)
  expect(odometry.at(-1).linear[0]).toBeCloseTo((2 * Math.PI * 0.05 * 4000) / 4096, 9)
})
