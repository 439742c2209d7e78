import { readdirSync } from 'node:fs'
import { expect, it } from 'vitest'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'

it('records a fault that a plain check finds, and lists the faults for a name that is none', () => {
  const cwd = scratchFolder()
  const simulate = (fault: string) =>
    runCli(['simulate', '--fault', fault, '--duration', 6, '--out', 'a.mcap'], { cwd })
  expect(simulate('flat-tyre')).toMatchObject({ status: 2, stderr: expect.stringContaining('wheel-slip') })
  expect(readdirSync(cwd)).toEqual([])
  simulate('imu-units')
  expect(runCli(['check', 'a.mcap', '--json'], { cwd })).toMatchObject({
    status: 1,
    json: { findings: [{ code: 'imu-units', subject: '/imu' }] },
  })
})
