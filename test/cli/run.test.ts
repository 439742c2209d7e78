import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'

test('replaying a recorded run gives the pose of the live run', () => {
  const file = join(scratchFolder(), 'run.mcap')
  const live = runCli(['run', '--simulator', '--speed', 50, '--duration', 20, '--record', file, '--json'])
  expect(live.json.ticks.left).toBeGreaterThan(10_000)
  const replayed = runCli(['run', '--replay', file, '--json'])
  expect(replayed.json.ticks).toEqual(live.json.ticks)
  expect(replayed.json.pose).toEqual(live.json.pose)
  expect(runCli(['run', '--replay', file, '--record', file]).stderr).toMatch(/being replayed/)
  expect(runCli(['info', file, '--json']).json.duration).toBeCloseTo(20, 1)
})

test('a ROS 1 bag’s joints are all replayed, and the heading follows their difference', (context) => {
  const bag = realData(context, 'recordings/fuse_turtlebot3/turtlebot3.bag')
  const { json } = runCli(['run', '--replay', bag, '--radius', 0.033, '--baseline', 0.16, '--json'])
  expect(json.topics).toContainEqual(expect.objectContaining({ name: '/joint_states', count: 2741 }))
  // Two wheels turn the robot by their difference alone, whatever the path.
  const turned = ((json.ticks.right - json.ticks.left) * 2 * Math.PI * 0.033) / 4096 / 0.16
  expect(Math.cos(json.pose.yaw - turned)).toBeCloseTo(1, 5)
})

test('a port that is not there, or no protocol, is exit 2 and leaves no recording', () => {
  const folder = scratchFolder()
  const [port, file] = [join(folder, 'ttyNone'), join(folder, 'run.mcap')]
  const missing = runCli(['run', '--serial', port, '--protocol', 'lines', '--record', file])
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining(port) })
  expect(existsSync(file)).toBe(false)
  expect(runCli(['run', '--serial', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--protocol'),
  })
})

test('a profile that names no protocol does not make run guess one', () => {
  const folder = scratchFolder()
  const [port, profile] = [join(folder, 'ttyNone'), join(folder, 'robot.yaml')]
  const message = (text: string) => {
    writeFileSync(profile, text)
    return runCli(['run', '--serial', port, '--profile', profile]).stderr
  }
  expect(message('version: 1\n')).toContain('--protocol')
  expect(message('version: 1\nserial:\n  protocol: arduino\n')).toContain(port)
})
