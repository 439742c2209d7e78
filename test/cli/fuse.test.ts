import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { mask, section } from '../profile/filter/support'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'

const readTum = (path: string) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))

test('the Husky is within 5 cm RMS of the real node', (context) => {
  const [bag, config, reference] = ['bag', 'yaml', 'reference.tum'].map((end) =>
    realData(context, `ekf/husky.${end}`),
  )
  const out = join(scratchFolder(), 'husky.tum')
  const mount = '0 -0.3 0.52 1.570796327 0 -1.570796327 base_link imu_link'
  const { json, stderr } = runCli([
    'fuse',
    bag,
    '--config',
    config,
    '--static-tf',
    mount,
    '--out',
    out,
    '--json',
  ])
  expect(stderr).toBe('')
  const poses = readTum(out)
  expect(json).toMatchObject({ output: 'local', poses: poses.length })

  let next = 1
  const squares = readTum(reference).map(([stamp, ...wanted]) => {
    while (next < poses.length - 1 && poses[next][0] < stamp) next++
    const [a, b] = [poses[next - 1], poses[next]]
    const share = (stamp - a[0]) / (b[0] - a[0])
    return (
      Math.hypot(...[1, 2, 3].map((axis) => a[axis] + share * (b[axis] - a[axis]) - wanted[axis - 1])) ** 2
    )
  })
  const rms = Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length)
  expect(rms).toBeLessThan(0.05)
})

test('a localiser makes the output global', (context) => {
  const recording = realData(context, 'recordings/evo_nav2_turtlebot/nav2_turtlebot.mcap')
  const out = join(scratchFolder(), 'out.tum')
  expect(runCli(['fuse', recording, '--out', out, '--json']).json).toMatchObject({
    frame: 'map',
    sources: [{ topic: '/odom' }, { topic: '/amcl_pose', list: 'map_sources', used: 135 }],
  })
  expect(runCli(['fuse', recording, '--out', out, '--output', 'local', '--json']).json.frame).toBe('odom')
})

test('a job that cannot be done says why, and leaves the old file', () => {
  const cwd = scratchFolder()
  const run = (...args: string[]) => runCli(['fuse', 'drive.mcap', '--out', 'out.tum', ...args], { cwd })
  runCli(['simulate', '--duration', 2, '--out', 'drive.mcap'], { cwd })
  writeFileSync(join(cwd, 'out.tum'), 'old')
  const withSource = (topic: string) => {
    writeFileSync(
      join(cwd, 'ekf.yaml'),
      section('ekf', `odom0: ${topic}`, `odom0_config: ${mask(6)}`, 'use_control: true'),
    )
    return run('--config', 'ekf.yaml')
  }
  for (const [result, message] of [
    [withSource('absent'), /not modelled.*use_control[^]*nothing to fuse on absent.*\/imu/],
    [withSource('/scan'), /nothing to fuse on \/scan/],
    [run('--static-tf', '0 0 0 base_link imu_link'), /six numbers/],
  ] as const) {
    expect(result.status).toBe(2)
    expect(result.stderr).toMatch(message)
  }
  expect(readFileSync(join(cwd, 'out.tum'), 'utf8')).toBe('old')
  expect(readdirSync(cwd).sort()).toEqual(['drive.mcap', 'ekf.yaml', 'out.tum'])
})
