import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { exportDiffDrive } from '../../../main/profile/diff-drive'
import { editProfile, newProfile } from '../../../main/profile/store'
import { checkFile } from '../../../main/studio/health/file'
import { mask, ros2, TWO_YAWS, written, writtenMap } from '../../support/faulty-files'
import { realData } from '../../support/files'

const { profile } = newProfile()
const findingsIn = async (path: string) => (await checkFile({ path, profile })).findings
const check = (text: string, name = 'ekf.yaml') => findingsIn(written(name, text))
const list = (length: number, item: string) => `[${Array(length).fill(item).join(', ')}]`
const ODOM = ['odom0: /odom', `odom0_config: ${mask('vx')}`]

describe('config-shape', () => {
  test.each([
    [`imu0_config: ${list(14, 'false')}`, 'has 14 values, but needs 15'],
    [`imu0_config: ${list(15, '1')}`, 'has 1 as value 1, where true or false belongs'],
    [`imu0_config: ${list(15, '"true"')}`, 'has the text "true"'],
    [`imu0_config: ${list(15, 'false').replace(',', '')}`, 'no comma'],
    [`imu0_config: ${list(5, list(3, 'true'))}`, 'a list inside'],
    ['imu0_config: true', 'is not a list'],
    ['imu0: /imu', 'has no imu0_config'],
    [`process_noise_covariance: ${list(224, '0.1')}`, 'has 224 values, but needs 15 or 225'],
    [`process_noise_covariance: ${list(225, '0').replace('0', '0.05')}`, 'mixes whole numbers'],
    [`process_noise_covariance: ${list(15, '1')}`, 'whole numbers only'],
    [`process_noise_covariance: ${list(15, '.nan')}`, 'where a number belongs'],
    [`initial_estimate_covariance: ${list(15, '-1e-9')}`, 'negative variance'],
    ['datum: [55.9, -3, 0.0]', 'ROS 2 refuses the whole file'],
  ])('%s', async (line, problem) => {
    const findings = await check(ros2([...ODOM, line]))
    expect(findings).toMatchObject([{ code: 'config-shape', severity: 'error', subject: line.split(':')[0] }])
    expect(findings[0].message).toMatch(/^ekf.yaml, line 5: /)
    expect(findings[0].message).toContain(problem)
  })

  test('every faulty list is named, on the line of its faulty value', async () => {
    const text = ros2(['odom0: /odom', 'odom0_config: [true,\n      flase]', 'initial_state: [0.0]'])
    expect((await check(text)).map(({ message }) => /line \d+: \w+/.exec(message)[0])).toEqual([
      'line 5: odom0_config',
      'line 6: initial_state',
    ])
  })

  test('ROS 1 takes mixed numbers and numbers in quotes, but no short mask', async () => {
    const matrix = `process_noise_covariance: ${list(225, '0').replace('0', '0.05').replace(' 0', ' "1e-9"')}`
    expect(await check([...ODOM, matrix].join('\n'))).toEqual([])
    expect(await check('odom0: /odom\nodom0_config: [true]')).toMatchObject([{ subject: 'odom0_config' }])
  })

  test('other words for a switch, exponents, aliases and merges are no fault', async () => {
    const text = [
      `shared: &shared\n  odom0: /odom\n  odom0_config: &mask ${list(15, 'No')}`,
      `ekf:\n  <<: *shared\n  imu0: /imu\n  imu0_config: *mask\n  process_noise_covariance: ${list(15, '1e-3')}`,
    ]
    expect(await check(text.join('\n'))).toEqual([])
  })

  test('of a repeated key the last counts, as for ROS', async () => {
    const text = ros2(['odom0_config: [true]', ...ODOM])
    expect(await checkFile({ path: written('ekf.yaml', text), profile })).toMatchObject({
      findings: [],
      unchecked: [expect.stringContaining('line 5: this key appears twice')],
    })
  })

  test('a controller’s declaration of its parameters is no parameter file', async () => {
    const text = 'drive:\n  pose_covariance_diagonal: { type: double_array, default_value: [0.0] }'
    await expect(check(text)).rejects.toThrow('is no map, ROS parameter file')
  })

  test('eidos and diff-drive lists have their own lengths', async () => {
    const eidos = ros2([
      'odom_sources: [wheels]',
      'wheels:',
      '  topic: /odom',
      `  pose_mask: ${list(5, 'true')}`,
    ])
    expect(await check(eidos)).toMatchObject([{ code: 'config-shape', subject: 'wheels.pose_mask' }])
    const drive = (length: number) => ros2([`twist_covariance_diagonal: ${list(length, '0.1')}`], 'drive')
    expect(await check(drive(5))).toMatchObject([{ subject: 'twist_covariance_diagonal' }])
    expect(await check(drive(6))).toEqual([])
    expect(await check(exportDiffDrive(profile).text)).toEqual([])
  })

  test('a profile with a bad mask and matrix gives findings, though it cannot be opened', async () => {
    const text =
      'version: 1\nfilter:\n  odom_sources:\n    - { type: odom, topic: /odom, fuse: [true, vx] }\n  local:\n    process_noise: [1, 2]\n'
    expect((await check(text)).map(({ message }) => message)).toEqual([
      expect.stringContaining('line 4: filter.odom_sources[0].fuse[0] should be x or y'),
      expect.stringContaining('line 6: filter.local.process_noise has 2 values, but needs 225'),
    ])
  })
})

describe('config-double-absolute', () => {
  test.each([
    [[], 1],
    [['imu0_relative: true'], 1],
    [['imu0_differential: true'], 0],
    [['odom0_differential: true', 'odom0_relative: true'], 0],
  ])('two yaws with %j', async (more, count) => {
    const findings = await check(ros2([...TWO_YAWS, ...more]))
    expect(findings).toMatchObject(Array(count).fill({ code: 'config-double-absolute', severity: 'warning' }))
    if (count) expect(findings[0].message).toContain('line 6: odom0 and imu0 both give yaw as absolute.')
  })

  test('only axes that reach the filter count', async () => {
    const roll = [
      'odom0: /odom',
      `odom0_config: ${mask('x', 'roll')}`,
      'imu0: /imu',
      `imu0_config: ${mask('x', 'roll')}`,
    ]
    expect((await check(ros2(roll)))[0].message).toContain('both give roll as')
    expect(await check(ros2([...roll, 'two_d_mode: true']))).toEqual([])
    expect(await check(ros2(TWO_YAWS).replaceAll('imu0', 'imu1'))).toEqual([])
  })

  test('each node is judged by itself, with what it inherits', async () => {
    const [odom, imu] = [TWO_YAWS.slice(0, 2), TWO_YAWS.slice(2)]
    expect(await check(ros2(odom, 'one') + ros2(imu, 'two'))).toEqual([])
    const findings = await check(ros2(odom, '/**') + ros2(['world_frame: odom'], 'one') + ros2(imu, 'two'))
    expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('absolute in /two.')])
  })

  test('in a profile, sigmas that let one source lead make it a note', async () => {
    const withSigma = (sigma: number) => {
      const value = [0.01, sigma].map((yaw, at) => ({
        type: 'imu',
        topic: `/imu${at}`,
        fuse: ['yaw'],
        sigma: { yaw },
      }))
      return check(editProfile(newProfile(), [{ path: ['filter', 'odom_sources'], value }]).text)
    }
    expect(await withSigma(0.02)).toMatchObject([{ severity: 'warning', subject: '/imu0, /imu1' }])
    expect(await withSigma(0.1)).toMatchObject([{ severity: 'info' }])
  })
})

test('a map’s thresholds and yaw', async () => {
  expect(await findingsIn(writtenMap({}))).toEqual([])
  expect(await findingsIn(writtenMap({ yaw: 2 * Math.PI, free: 0.25, mode: 'scale' }))).toEqual([])
  const [grey, yaw] = await findingsIn(writtenMap({ free: 0.25, yaw: Math.PI }))
  expect(grey.message).toMatch(/line 6: .* 5 cells \(5 m²\)/)
  // Half a turn moves the end of a 5 m diagonal by 10 m.
  expect(yaw.message).toMatch(/line 3: .*far corner 10 m/)
})

test('a tag is a duplicate where its rows disagree', async () => {
  expect(await check('id,size\n7,0.1\n8,0.1\n7,0.1\n', 'tags.csv')).toEqual([])
  expect(await check('id,size\n7,0.1\n8,0.1\n7,0.2\n', 'tags.csv')).toMatchObject([
    {
      code: 'tag-duplicate',
      subject: 'tag 7',
      message: 'tags.csv, line 4: Tag 7 is listed again, with another size.',
    },
  ])
})

test('a run table shows a reversed wheel', async () => {
  const table = (sign: number) => {
    const rows = ['t,left,right,x,y,theta']
    let [left, right, x, y, yaw] = [0, 0, 0, 0, 0]
    for (let step = 0; step < 400; step++) {
      const counts = 4096 / (2 * Math.PI * 0.05)
      rows.push([step / 20, Math.round(sign * left * counts), Math.round(right * counts), x, y, yaw].join())
      const turn = 0.02 * Math.sin(step / 40)
      ;[left, right] = [left + 0.01 - 0.15 * turn, right + 0.01 + 0.15 * turn]
      ;[x, y, yaw] = [x + 0.01 * Math.cos(yaw + turn / 2), y + 0.01 * Math.sin(yaw + turn / 2), yaw + turn]
    }
    return check(rows.join('\n'), 'run.csv')
  }
  expect(await table(1)).toEqual([])
  expect(await table(-1)).toMatchObject([
    { code: 'wheel-reversed', fix: 'Set encoders.left_reversed to true in the profile.' },
  ])
})

test('the shipped configurations and maps have these findings and no others', async (context) => {
  const found = []
  for (const folder of ['configs', 'maps', 'ekf'].map((name) => realData(context, name)))
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort())
      if (name.endsWith('.yaml'))
        found.push(
          ...(await findingsIn(join(folder, name))).map((each) => `${name} ${each.severity} ${each.code}`),
        )
  expect(found).toEqual([
    'eidos_transform.yaml info config-double-absolute',
    'eidos_transform.yaml info config-double-absolute',
    'basement/basement_fixed.map.yaml warning map-origin-yaw',
    'depot/depot.yaml warning map-unknown-as-free',
    'map_server/testmap2.yaml warning map-origin-yaw',
  ])
})
