import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'

test('export replaces its own file, but not one that was added to', () => {
  const cwd = scratchFolder()
  const source = '{type: odom, topic: odom, fuse: [vx], sigma: {vx: 0.5}}'
  writeFileSync(join(cwd, 'robot.yaml'), `version: 1\nfilter:\n  odom_sources: [${source}]\n`)
  const run = (...args: string[]) =>
    runCli(
      [
        'export',
        '--profile',
        'robot.yaml',
        '--format',
        'robot-localization',
        '--out',
        'ekf.yaml',
        '--json',
        ...args,
      ],
      { cwd },
    )

  const [driver] = run('--driver-noise', '.').json.driverFiles
  expect(readFileSync(join(cwd, driver), 'utf8')).toContain('twist_covariance_diagonal: [0.25,')
  expect(run().status).toBe(0)
  appendFileSync(join(cwd, 'ekf.yaml'), '    publish_tf: false\n')
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('Add --into') })
  expect(run('--into', 'ekf.yaml').json.changes).toEqual([])
})
