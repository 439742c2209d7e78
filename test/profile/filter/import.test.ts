import { expect, test } from 'vitest'
import { filterEdits, importFilter, isFilterFile } from '../../../main/profile/filter/import'
import { editProfile, newProfile } from '../../../main/profile/store'
import { COUNTING, documentOf, mask, section, WHEELS } from './support'

const read = (text: string) => importFilter(text, 'ekf.yaml')
const GPS = ['odom1: gps', `odom1_config: ${mask(0, 1)}`]

test("absent parameters get the package's defaults", () => {
  expect(read(section('ekf', 'imu0: imu', `imu0_config: ${mask(12)}`)).filter).toMatchObject({
    two_d_mode: false,
    frequency: 30,
    odom_sources: [{ type: 'imu', fuse: ['ax'], gravity_compensated: true }],
    map_sources: [],
  })
})

test('a ROS 1 file is read under its node, in YAML 1.1 spellings', () => {
  const lines = [
    ...WHEELS,
    'two_d_mode: yes',
    'odom0_differential: True',
    "sensor_timeout: '1e-1'",
    'odom0_twist_rejection_threshold: 3e0',
  ]
  expect(read(`robot:\n  ekf:\n${lines.map((line) => `    ${line}\n`).join('')}`).filter).toMatchObject({
    two_d_mode: true,
    sensor_timeout: 0.1,
    odom_sources: [{ fuse: ['vx', 'vyaw'], differential: true, gate: { twist: 3 } }],
  })
})

test('world_frame tells the two filters apart, and both inherit from a wildcard', () => {
  const { filter } = read(
    section('/**', 'frequency: 12.0', ...WHEELS) +
      section('/r1/a', 'world_frame: map', ...GPS, `process_noise_covariance: [${COUNTING}]`) +
      section('/r1/b', 'world_frame: odom'),
  )
  expect(filter).toMatchObject({
    frequency: 12,
    odom_sources: [{ topic: 'odom' }],
    map_sources: [{ topic: 'gps' }],
    global: { process_noise: { x: 1, yaw: 6, az: 15 }, map_sources_only: false },
  })
  expect(filter.local.process_noise).toEqual({})
})

test('a lone map-frame filter is split by what its sources measure', () => {
  expect(read(section('ekf', 'world_frame: map', ...WHEELS, ...GPS)).filter).toMatchObject({
    odom_sources: [{ topic: 'odom' }],
    map_sources: [{ topic: 'gps' }],
  })
})

test('what is left out is named', () => {
  const { notModelled, notes, filter } = read(
    section(
      'ekf',
      ...WHEELS,
      'odom2: late',
      'smooth_lagged_data: true',
      'use_control: false',
      'freqency: 5.0',
    ),
  )
  expect(notModelled).toEqual(['odom2', 'smooth_lagged_data', 'freqency'])
  expect(notes.join()).toContain('odom2 is left out')
  expect(filter.odom_sources).toHaveLength(1)
})

test("eidos lists rotation first, and uses half of each of an IMU's lists", () => {
  const { filter, frames } = read(
    section(
      '/**/node',
      'odom_sources: [a, b]',
      `holonomic_ekf.process_noise: [${COUNTING}]`,
      'a: {topic: odom, twist_mask: [false, false, true, true, false, false], twist_noise: [1., 2., 3., 4., 5., 6.]}',
      'b: {type: imu, topic: imu, use_orientation: false, use_linear_acceleration: true,',
      '  angular_velocity_noise: [1., 2., 3., 4., 5., 6.], linear_velocity_noise: [1., 2., 3., 4., 5., 6.]}',
    ),
  )
  expect(filter.local.process_noise).toMatchObject({ roll: 1, x: 4, vroll: 7, vx: 10, ax: 13 })
  expect(filter.odom_sources.map(({ sigma }) => sigma)).toEqual([
    { vyaw: 3, vx: 4 },
    { vroll: 1, vpitch: 2, vyaw: 3, ax: 4, ay: 5, az: 6 },
  ])
  expect([frames.base, filter.frequency, filter.gravity]).toEqual(['base_footprint', 200, 9.80511])
})

test.each([
  [['imu0: imu', 'imu0_config: [true, false]'], /line 6.*imu0_config has 2 values, but needs 15/],
  [['imu0: imu', 'imu0_config: [true,', '  maybe]'], /line 7.*imu0_config\[1\] should be true or false/],
  [['imu0: imu'], /line 5.*no imu0_config/],
  [['process_noise_covariance: [1.0, 2.0]'], /line 5.*needs 15 or 225/],
  [['process_noise_covariance: [1.0', '  2.0]'], /line 5.*no comma/],
  [[`process_noise_covariance: [-${COUNTING}]`], /line 5.*negative variance for x/],
  [['world_frame: earth'], /line 5.*world_frame is earth/],
])('%j is refused with its line', (lines, message) => {
  const text = section('ekf', ...WHEELS, ...lines)
  expect(isFilterFile(text)).toBe(true)
  expect(() => read(text)).toThrow(message)
})

test('a profile is no filter file', () => {
  const { text } = documentOf(section('ekf', ...WHEELS))
  expect(isFilterFile(text)).toBe(false)
  expect(() => read(text)).toThrow('sets up no filter')
})

test('a profile stores it briefly, and a second import leaves nothing of the first', () => {
  const text = section('ekf', ...WHEELS)
  expect(documentOf(text).text).toBe(`${newProfile().text}filter:
  model: robot_localization
  two_d_mode: false
  odom_sources:
    - name: odom0
      type: odom
      topic: odom
      fuse: [vx, vyaw]
  map_sources: []
`)
  const first = documentOf(
    section('ekf', ...WHEELS, ...GPS, 'frequency: 5.0', `process_noise_covariance: [${COUNTING}]`),
  )
  expect(editProfile(first, filterEdits(read(text))).profile).toEqual(documentOf(text).profile)
})
