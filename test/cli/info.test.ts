import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'
import { mcapBytes, numbers } from '../support/recordings'

test('info describes a recording, warns of a cut and refuses other files', async () => {
  const path = join(scratchFolder(), 'run.mcap')
  const bytes = await mcapBytes(numbers(100), { compression: 'zstd' })
  writeFileSync(path, bytes)
  expect(runCli(['info', path, '--json'])).toMatchObject({
    status: 0,
    stderr: '',
    json: { duration: 99, topics: [{ name: '/scan', type: 'sensor_msgs/msg/LaserScan', count: 100 }] },
  })

  writeFileSync(path, bytes.subarray(0, -10))
  expect(runCli(['info', path])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('99.0 s, 100 messages'),
    stderr: expect.stringContaining('cut short'),
  })

  writeFileSync(path, 'a shopping list')
  expect(runCli(['info', path])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('not a recording'),
  })
})
