import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { stringify } from 'yaml'
import { runCli } from '../../support/cli'
import { scratchFolder } from '../../support/files'
import { startStudio } from '../../support/studio'

/** ROS is never reached: the only rclnodejs on offer leaves a mark if it is imported. */
function run(ros: object, args: string[] = []) {
  const cwd = scratchFolder()
  mkdirSync(join(cwd, 'rcl/build/Release'), { recursive: true })
  const files = {
    'rcl/package.json': '{}',
    'rcl/index.js': 'fs = require("fs"); fs.writeFileSync("imported", "")',
    'rcl/build/Release/rclnodejs.node': 'not a library',
    'empty.bash': '',
    "it's $(touch expanded).bash": 'export AMENT_PREFIX_PATH=/nowhere ROS_DISTRO=humble',
    'robot.yaml': stringify({ version: 1, ros: { rclnodejs: 'rcl', ...ros } }),
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  const result = runCli(['run', '--ros', '--profile', 'robot.yaml', ...args], {
    cwd,
    env: { AMENT_PREFIX_PATH: '' },
  })
  expect(['imported', 'expanded'].filter((name) => existsSync(join(cwd, name)))).toEqual([])
  expect(result.status).toBe(2)
  return result.stderr.trim()
}

const sourced = { setup_file: "it's $(touch expanded).bash" }

test.skipIf(process.platform === 'win32').for([
  [{}, 'no installation is sourced'],
  [{ setup_file: 'absent.bash' }, 'absent.bash does not exist'],
  [{ setup_file: 'empty.bash' }, 'not that of a ROS 2 installation'],
  [{ ...sourced, node: './absent-node' }, 'absent-node'],
  [{ ...sourced, rclnodejs: 'absent' }, 'rclnodejs is not installed'],
  [sourced, 'does not load'],
] as const)('with %j, one message names ROS 2, the cause and the bridge', ([ros, cause]) => {
  const message = run(ros)
  expect(message).toMatch(/^ROS 2 .*--bridge ws.*$/)
  expect(message).toContain(cause)
})

test('wrong outputs and names are refused before ROS is looked for', () => {
  expect(run({}, ['--publish', 'map,tf'])).toContain('no output "tf"')
  expect(run({ topics: { map: 'my map' } })).toContain('ros.topics.map')
})

test('a page is told of the bridge in its own words', async () => {
  const { call, set } = startStudio()
  await set('ros.setup_file', 'absent.bash')
  await expect(call('session.connect', { kind: 'ros' })).rejects.toThrow(/^ROS 2 .*bridge: choose Bridge/)
})
