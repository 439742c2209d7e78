import { join } from 'node:path'
import { expect, test } from 'vitest'
import { EXAMPLE_ROBOT } from '../../main/calibration/wheels/example'
import { scratchFolder } from '../support/files'
import { startStudio } from '../support/studio'

test('a missing file is named, and the other runs still calibrate', async () => {
  const { call, profile } = startStudio()
  await call('wheels.example')
  const gone = { kind: 'file', path: join(scratchFolder(), 'gone.csv') }
  await call('wheels.addRuns', { runs: [gone, gone] })
  const { problems } = await call('wheels.calibrate')
  expect(problems.filter(Boolean)).toEqual([expect.stringContaining('gone.csv')])

  await call('wheels.apply')
  expect(profile().wheels.baseline / EXAMPLE_ROBOT.truth.baseline).toBeCloseTo(1, 2)
  expect(profile().calibrations[0].inputs).not.toContainEqual(gone)
})

test('a result is not applied once its runs have changed', async () => {
  const { call, set } = startStudio()
  await call('wheels.example')
  await call('wheels.calibrate')
  await set('encoders.gear_ratio', 3)
  await expect(call('wheels.apply')).rejects.toThrow(/Calibrate again/)
})

test('a cancelled fit gives nothing, and the next one works', async () => {
  const { call } = startStudio()
  await call('wheels.example')
  const cancelled = call('wheels.calibrate')
  await call('job.cancel', { name: 'wheels' })
  expect(await cancelled).toBeNull()
  expect((await call('wheels.calibrate')).result.baseline).not.toBeNull()
})
