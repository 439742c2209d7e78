import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readProfile } from '../../main/profile/store'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'

test('tune writes a profile and the exports, or nothing', { timeout: 90_000 }, async () => {
  const cwd = scratchFolder()
  const run = (...args: (string | number)[]) => runCli(args, { cwd })
  await run('simulate', '--duration', 20, '--out', 'drive.mcap')

  const refused = await run('tune', 'drive.mcap', '--reference', '/nowhere', '--out', 'tuned')
  expect(refused.stderr).toMatch(/no reference topic \/nowhere.*\/ground_truth/)
  expect(existsSync(join(cwd, 'tuned'))).toBe(false)

  mkdirSync(join(cwd, 'blocked/ekf.yaml'), { recursive: true })
  expect((await run('tune', 'drive.mcap', '--out', 'blocked')).stderr).toContain('it is a folder')
  expect(readdirSync(join(cwd, 'blocked'))).toEqual(['ekf.yaml'])

  const { json, stderr } = await run('tune', 'drive.mcap', '--out', 'tuned', '--json')
  expect(stderr).toContain('takes measurement noise from the messages')
  expect(readdirSync(join(cwd, 'tuned'))).toEqual(expect.arrayContaining(['ekf.yaml', 'profile.yaml']))
  const { profile } = await readProfile(join(cwd, 'tuned/profile.yaml'))
  expect(json.sources[0].topic).toBe('/odom')
  expect(json.sources[0].sigma).toMatchObject(profile.filter.odom_sources![0].sigma)
  expect(profile.calibrations).toMatchObject([{ kind: 'noise', inputs: [{ path: '../drive.mcap' }] }])
})
