import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { writeRecording } from '../../main/io/recording/recorder'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { exportLaserMount } from '../../main/profile/laser'
import { editProfile, newProfile } from '../../main/profile/store'
import { calibrateProfile } from '../../main/studio/wheels/calibrate-profile'
import { calibrationEdits } from '../../main/studio/wheels/record'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'

vi.setConfig({ testTimeout: 120_000 })

const profileWith = (key, value) => editProfile(newProfile(), [{ path: [key], value }]).profile

test("Censi's run table gives the published wheels and mount", (context) => {
  const published = JSON.parse(readFileSync(realData(context, 'wheels/censi/published.json'), 'utf8'))
  const table = realData(context, 'wheels/censi/lstraight.csv')
  const { json } = runCli(['calibrate', table, '--estimate-mount', '--ticks-per-rev', 1e6, '--json'])
  expect(json.leftRadius.value / (published.l_diam / 2)).toBeCloseTo(1, 2)
  expect(json.rightRadius.value / (published.r_diam / 2)).toBeCloseTo(1, 2)
  expect(json.baseline.value / published.axle).toBeCloseTo(1, 2)
  expect(Math.hypot(json.mount.x - published.l_x, json.mount.y - published.l_y)).toBeLessThan(0.001)
  expect(Math.abs(json.mount.yaw - published.l_theta)).toBeLessThan(Math.PI / 360)
  expect(json.mountIntervals.x.value).toBe(json.mount.x)
})

test('a real TurtleBot is calibrated without the span in which it is moved by hand, and exported', (context) => {
  const place = { cwd: scratchFolder() }
  const recording = realData(context, 'recordings/tb3_real_a')
  const wrong = ['--radius', 0.0363, '--baseline', 0.144]
  const { json } = runCli(['calibrate', recording, ...wrong, '--out', 'r.yaml', '--json'], place)
  for (const { value } of [json.leftRadius, json.rightRadius])
    expect(Math.abs(value - 0.03265)).toBeLessThan(0.00085)
  expect(Math.abs(json.baseline.value - 0.163)).toBeLessThan(0.006)
  expect(Math.abs(json.excluded.at(-1).start - 34)).toBeLessThan(1)
  expect(json.excluded.at(-1).end).toBeGreaterThan(44)

  const exported = (out) => runCli(['export', '--profile', 'r.yaml', '--format', 'urdf', '--out', out], place)
  exported('mount.urdf')
  const text = readFileSync(join(place.cwd, 'mount.urdf'), 'utf8')
  expect(text).toContain('<child link="base_scan"/>')
  expect(text).toContain(`xyz="${+json.mount.x.toFixed(6)} ${+json.mount.y.toFixed(6)} 0.172"`)
  writeFileSync(join(place.cwd, 'robot.urdf'), '<robot name="mine"/>')
  expect(exported('robot.urdf')).toMatchObject({ status: 2, stderr: expect.stringContaining('would erase') })
})

test('a result from odometry is not applied twice', async (context) => {
  const run = { kind: 'recording', path: realData(context, 'recordings/tb3_real_a'), wheels: '/odom' }
  const before = editProfile(newProfile(), [{ path: ['wheel_runs'], value: [run] }])
  const calibrate = async ({ profile }) => (await calibrateProfile({ profile, folder: '.' }, () => {})).result
  const first = await calibrate(before)
  const after = editProfile(before, calibrationEdits(before.profile, [run], first, new Date()))
  expect(after.profile.wheels.left_radius).toBeLessThan(0.0495)
  expect((await calibrate(after)).leftRadius.value / first.leftRadius.value).toBeCloseTo(1, 3)
})

test('a bare corridor, and sweeps that cannot be corrected, are named', async () => {
  const cwd = scratchFolder()
  const inCorridor = (m) => ({
    ...m,
    timeIncrement: 0,
    ranges: m.ranges.map((_, beam) => 1 / Math.abs(Math.sin(m.angleMin + beam * m.angleIncrement))),
  })
  const drive = [...simulateMessages({ duration: 4, tags: false }).messages]
  await writeRecording(
    join(cwd, 'a.mcap'),
    drive.map((m) => (m.type === 'scan' ? inCorridor(m) : m)),
  )
  const { status, stderr } = runCli(['calibrate', 'a.mcap', '--reference', 'scan'], { cwd })
  expect(status).toBe(2)
  expect(stderr).toContain('bare corridor')
  expect(stderr).toContain('no usable time_increment')
})

test('runs with and without a mount are not mixed', async () => {
  const folder = scratchFolder()
  writeFileSync(
    join(folder, 'a.csv'),
    't,left,right,x,y,theta\n0,0,0,0,0,0\n1,99,99,1,0,0\n2,198,198,2,0,0\n',
  )
  const run = { kind: 'file', path: 'a.csv', counts: 'cumulative' }
  const profile = profileWith('wheel_runs', [run, { ...run, estimate_mount: true }])
  await expect(calibrateProfile({ profile, folder }, () => {})).rejects.toThrow('cannot be combined')
})

test('frame names stay text in an exported mount, and what is unknown is said', () => {
  const profile = profileWith('laser', {
    frame: `a "b" <c> it's $(d)`,
    x: 0.1,
    y: -0.02,
    yaw: 1e-9,
    roll: 3.141593,
  })
  const command = exportLaserMount(profile, 'static-transform')
  expect(command.text).toContain(
    `--x 0.1 --y -0.02 --z 0 --roll 3.141593 --pitch 0 --yaw 0 --frame-id base_link --child-frame-id 'a "b" <c> it'\\''s $(d)'\n`,
  )
  expect(command.notes.join()).toContain('z, pitch')
  expect(exportLaserMount(profile, 'urdf').text).toContain(`link="a &#34;b&#34; &#60;c&#62; it's $$(d)"`)
  expect(() => exportLaserMount(newProfile().profile, 'urdf')).toThrow('no mount')
})
