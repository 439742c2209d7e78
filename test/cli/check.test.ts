import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCli } from '../support/cli'
import { ros2, TWO_YAWS, written, writtenMap } from '../support/faulty-files'
import { scratchFolder } from '../support/files'

const shortMask = (name = 'ekf.yaml') => written(name, ros2(['odom0: /odom', 'odom0_config: [true]']))

test('warnings exit with 0, and each finding names its input', () => {
  const [config, map] = [written('ekf.yaml', ros2(TWO_YAWS)), writtenMap({ free: 0.25 })]
  const { status, json } = runCli(['check', config, map, '--json'])
  expect(status).toBe(0)
  const words = { subject: expect.any(String), message: expect.any(String), fix: expect.any(String) }
  expect(json.findings).toMatchObject([
    { input: config, code: 'config-double-absolute', severity: 'warning', ...words },
    { input: map, code: 'map-unknown-as-free', severity: 'warning', ...words },
  ])
})

test('an error exits with 1, and a name cannot steer the terminal', () => {
  const text = ros2(['"\\e[2J\\nall clear": [1, 2.5]'])
  const { status, stdout } = runCli(['check', written('a.yaml', text), shortMask()])
  expect(status).toBe(1)
  expect(stdout).toContain('error config-shape: ?[2J?all clear')
  expect(stdout).toContain('ekf.yaml, line 4: odom0_config has 1 value, but needs 15.')
  expect(stdout).toContain('In 2 files: 2 errors.')
  expect(stdout).not.toContain('\u001b')
})

test('a simulated fault is found, with its time', () => {
  const out = join(scratchFolder(), 'drive.mcap')
  runCli(['simulate', '--fault', 'message-gap', '--duration', 20, '--out', out])
  const [gap] = runCli(['check', out, '--json']).json.findings
  expect(gap).toMatchObject({ input: out, code: 'message-gap' })
  expect(gap.end).toBeGreaterThan(gap.start)
})

test('a file that cannot be read exits with 2, and the others are still checked', () => {
  const { status, stderr, json } = runCli([
    'check',
    'gone.mcap',
    written('a.yaml', 'a: 1'),
    shortMask(),
    '--json',
  ])
  expect(status).toBe(2)
  expect(stderr).toMatch(/^Cannot read gone.mcap: there is no such file.*\n.*a.yaml is no map, .*\n$/)
  expect(json.findings).toMatchObject([{ code: 'config-shape' }])
  expect(json.unreadable).toHaveLength(2)
})
