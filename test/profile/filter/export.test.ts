import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { exportDiffDrive, isPlainExport } from '../../../main/profile/diff-drive'
import { exportDriverNoise } from '../../../main/profile/filter/driver-noise'
import { exportFilter } from '../../../main/profile/filter/export'
import { importFilter } from '../../../main/profile/filter/import'
import { COUNTING, documentOf, mask, profileWith, section, WHEELS } from './support'

const RL = 'robot-localization'
const parametersOf = (text: string) =>
  Object.values<{ ros__parameters: Record<string, never> }>(parse(text, { version: '1.1' }))[0]
    .ros__parameters

function edited(text: string, change: (filter: ReturnType<typeof importFilter>['filter']) => void) {
  const { profile } = documentOf(text)
  const { format, filter } = importFilter(text, 'ekf.yaml')
  change(filter)
  return { filter, ...exportFilter({ ...profile, filter }, format, { text, fileName: 'ekf.yaml' }) }
}

const tuned = profileWith({
  local: { process_noise: { x: 1e-7, vyaw: 2, ax: 9 } },
  odom_sources: [
    {
      type: 'odom',
      topic: '/odom',
      fuse: ['vx', 'vyaw'],
      sigma: { vx: 0.02, vyaw: 0.1 },
      gate: { twist: 4 },
    },
    { type: 'imu', topic: '/imu', fuse: ['vyaw'], sigma: { vyaw: 0.003 } },
  ],
  map_sources: [{ type: 'pose', topic: '/amcl_pose', fuse: ['x', 'y'], sigma: { x: 0.3 } }],
})

test.each([RL, 'eidos'] as const)('a new %s file has a decimal point in every number', (format) => {
  const numbers = exportFilter(tuned, format)
    .text.replace(/#.*/g, '')
    .match(/(?<=[\s[])\d[^\s,\]]*/g)!
  expect(numbers).toContain('1.0e-7')
  expect(numbers.filter((number) => !number.includes('.'))).toEqual([])
})

test('a new robot_localization file has whole matrices, and says where the sigmas go', () => {
  const { text, notes } = exportFilter(tuned, RL)
  const { ekf_filter_node_odom: local, ekf_filter_node_map: global } = parse(text)
  expect(local.ros__parameters.process_noise_covariance).toHaveLength(225)
  expect(local.ros__parameters.process_noise_covariance[11 * 16]).toBe(2)
  expect(local.ros__parameters.pose0).toBeUndefined()
  expect(global.ros__parameters).toMatchObject({ world_frame: 'map', odom0: '/odom', pose0: '/amcl_pose' })
  expect(notes.join()).toContain('takes measurement noise from the messages')
})

test('eidos gets its own order, and notes on what it cannot hold', () => {
  const { text, notes } = exportFilter(tuned, 'eidos')
  expect(parametersOf(text)).toMatchObject({
    holonomic_ekf: {
      process_noise: [
        0.03, 0.03, 0.06, 1e-7, 0.05, 0.06, 0.01, 0.01, 2, 0.025, 0.025, 0.04, 1e-6, 1e-6, 1e-6,
      ],
    },
    odom: {
      twist_mask: [false, false, true, true, false, false],
      twist_noise: [0.01, 0.01, 0.1, 0.02, 0.01, 0.01],
    },
    imu: { use_orientation: false, angular_velocity_noise: [1000, 1000, 0.003, 1, 1, 1] },
  })
  expect(text).not.toContain('map_sources')
  for (const lost of ['two_d_mode', 'gate', '/amcl_pose is left out']) expect(notes.join()).toContain(lost)
})

test('a ROS 1 file keeps its layout, its line ends and its 15 values', () => {
  const text = ['# mine', ...WHEELS, `process_noise_covariance: [${COUNTING}] # tuned`, 'extra: 1', ''].join(
    '\r\n',
  )
  const result = edited(text, (filter) => {
    Object.assign(filter.local.process_noise, { vx: 1e-8 })
    filter.odom_sources[0].topic = '/robot/odom'
    filter.frequency = 50
  })
  expect(result.text).toBe(`${text.replace(' 7.0', ' 1.0e-8')}frequency: 50.0\r\n`)
  expect(result.changes).toEqual([
    { key: 'frequency', before: 30, after: 50 },
    { key: 'process_noise_covariance[vx]', before: 7, after: 1e-8 },
  ])
})

test('a correlation turns 15 values into 225', () => {
  const matrix = Array.from({ length: 225 }, (_, at) => (at % 16 === 0 ? 1 : at === 1 || at === 15 ? 0.5 : 0))
  const { text } = edited(section('ekf', ...WHEELS, `process_noise_covariance: [${COUNTING}]`), (filter) => {
    filter.local.process_noise = matrix
  })
  expect(parametersOf(text).process_noise_covariance).toEqual(matrix)
})

test('sources keep their numbers when others come and go', () => {
  const text = section('ekf', ...WHEELS, 'odom1: vo', `odom1_config: ${mask(6)}`, 'odom1_queue_size: 3')
  const result = edited(text, (filter) => {
    filter.odom_sources = [filter.odom_sources[1], tuned.filter.odom_sources![1]]
  })
  expect(parametersOf(result.text)).toMatchObject({
    odom0_config: Array(15).fill(false),
    odom1: 'vo',
    odom1_queue_size: 3,
    imu0: '/imu',
  })
})

test('a value from a wildcard is overridden for one filter alone', () => {
  const shared = section('/**', ...WHEELS, `process_noise_covariance: [${COUNTING}]`)
  const nodes =
    section('a', 'world_frame: odom') +
    section('b', 'world_frame: map', 'pose0: amcl', `pose0_config: ${mask(0)}`)
  const { text, filter } = edited(shared + nodes, ({ global }) =>
    Object.assign(global.process_noise, { x: 99 }),
  )
  expect(text.startsWith(shared + nodes)).toBe(true)
  expect(importFilter(text, 'ekf.yaml').filter).toEqual(filter)
})

test('an eidos file changes in the one sigma, and gains a list that it lacked', () => {
  const text = section(
    'node',
    'odom_sources: [w]',
    'w.topic: odom',
    'w.twist_mask: [false, false, false, true, false, false]',
    'w.twist_noise: [1., 2., 3., 4., 5., 6.] # rad',
  )
  const result = edited(text, (filter) => {
    filter.odom_sources[0].sigma.vx = 0.25
    filter.odom_sources[0].fuse.unshift('x')
  })
  expect(result.text).toBe(
    `${text.replace('4.,', '0.25,')}    w.pose_mask: [false, false, false, true, false, false]\n`,
  )
})

test("a profile without sources exports the usual ones, or leaves a file's own", () => {
  const profile = profileWith({})
  expect(parametersOf(exportFilter(profile, RL).text)).toMatchObject({ odom0: 'odom', imu0: 'imu/data' })
  const existing = { text: section('ekf', ...WHEELS), fileName: 'ekf.yaml' }
  expect(exportFilter(profile, RL, existing).changes.map(({ key }) => key)).toEqual(['two_d_mode'])
  expect(() => exportFilter(profile, 'eidos', existing)).toThrow('sets up no eidos_transform filter')
})

test('the drivers get variances', () => {
  const { files, notes } = exportDriverNoise(tuned)
  expect(files.map(({ text }) => parametersOf(text))).toEqual([
    { twist_covariance_diagonal: [0.0004, 0.001, 0.001, 0.001, 0.001, 0.01] },
    { static_covariance_angular_velocity: [9e-6, 0, 0, 0, 9e-6, 0, 0, 0, 9e-6] },
  ])
  expect(notes.join()).toContain('/amcl_pose')
  expect(exportDriverNoise(profileWith({})).files).toEqual([])
})

test('the diff-drive export sets the variances that are known, and keeps the rest', () => {
  const text = section(
    'drive',
    'wheel_separation: 0.3',
    'twist_covariance_diagonal: [7.0, 7.0, 7.0, 7.0, 7.0, 7.0]',
  )
  expect(exportDiffDrive(tuned, { text, fileName: 'c.yaml' }).text).toContain(
    '[0.0004, 7.0, 7.0, 7.0, 7.0, 0.01]',
  )
  const fresh = exportDiffDrive(tuned).text
  expect(parametersOf(fresh).twist_covariance_diagonal[0]).toBe(0.0004)
  expect(isPlainExport(fresh)).toBe(true)
})
