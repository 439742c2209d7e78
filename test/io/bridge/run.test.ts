import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test, vi } from 'vitest'
import { rosTypeOf } from '../../../main/io/ros/encode'
import { startBridge } from '../../support/bridge'
import { runCli } from '../../support/cli'
import { scratchFolder } from '../../support/files'
import { counts, EPOCH } from '../../support/sample-messages'

test('run --bridge counts and records all that the robot sends', { timeout: 30_000 }, async () => {
  const bridge = await startBridge({ subprotocol: 'foxglove.sdk.v1' })
  bridge.advertise('/counts', rosTypeOf(counts(0)))
  const file = join(scratchFolder(), 'drive.mcap')
  const args = ['run', '--bridge', `127.0.0.1:${bridge.port}`, '--duration', '2', '--record', file, '--json']
  const running = promisify(execFile)(process.execPath, ['out/main/cli.js', ...args])
  await vi.waitFor(() => expect(bridge.subscribed()).toEqual(['/counts']), 20_000)
  for (let k = 0; k <= 100; k++) bridge.publish({ ...counts(EPOCH + k / 100, 7 * k), right: 5 * k })
  const result = JSON.parse((await running).stdout)
  expect(result).toMatchObject({
    ticks: { left: 700, right: 500 },
    topics: [{ name: '/counts', count: 101 }],
  })
  expect(runCli(['run', '--replay', file, '--json']).json.pose).toEqual(result.pose)

  await bridge.stop()
  const refused = runCli(['run', '--bridge', bridge.url])
  expect(refused.status).not.toBe(0)
  expect(refused.stderr).toContain(`Nothing listens at ${bridge.url}`)
})
