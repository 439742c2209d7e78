import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { writeRecording } from '../../main/io/recording/recorder'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { NOMINAL } from '../../main/io/simulator/truth'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'
import { startStudio } from '../support/studio'

vi.setConfig({ testTimeout: 120_000 })

const { truth, messages } = simulateMessages({ seed: 2, duration: 60 })
const drive = [...messages].filter(({ type }) => ['joints', 'pose', 'odometry'].includes(type))

async function recorded(change = (message) => message) {
  const cwd = scratchFolder()
  await writeRecording(join(cwd, 'drive.mcap'), drive.flatMap(change))
  return { cwd }
}

function expectGeometry(json, geometry, share) {
  for (const key in NOMINAL) expect(Math.abs(json[key].value / geometry[key] - 1), key).toBeLessThan(share)
}

test('a simulated recording gives its truth, and the saved profile repeats that from another folder', () => {
  const cwd = scratchFolder()
  mkdirSync(join(cwd, 'robots'))
  const simulated = runCli(['simulate', '--duration', 45, '--out', 'a.mcap', '--json'], { cwd }).json
  const { json } = runCli(['calibrate', 'a.mcap', '--out', 'robots/r.yaml', '--json'], { cwd })
  expectGeometry(json, simulated.truth, 0.003)
  expect(json.recordings).toMatchObject([
    { input: 'a.mcap', wheels: '/joint_states', reference: '/ground_truth' },
  ])
  expect(json.errors.heldOut.rms).toBeLessThan(json.errors.before.rms / 3)
  runCli(['calibrate', '--profile', 'robots/r.yaml', '--out', 'copy.yaml'], { cwd })
  expectGeometry(
    runCli(['calibrate', '--profile', 'copy.yaml', '--json'], { cwd }).json,
    simulated.truth,
    0.003,
  )
})

test('a noisy, late pose on a clock that is an hour off gives the offset and the truth', async () => {
  const place = await recorded((m) => (m.topic === '/map_pose' ? { ...m, stamp: m.stamp - 3600.137 } : m))
  const { json } = runCli(['calibrate', 'drive.mcap', '--reference', '/map_pose', '--json'], place)
  expect(json.timeOffset).toBeCloseTo(-3600.137, 1.7)
  expectGeometry(json, truth, 0.005)
})

test("the robot's own odometry is used only when named, and gives back the nominal geometry", async () => {
  const place = await recorded((m) => (m.type === 'pose' ? [] : m))
  expect(runCli(['calibrate', 'drive.mcap'], place)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Its candidates: /odom. Choose one with --reference.'),
  })
  const { json } = runCli(['calibrate', 'drive.mcap', '--reference', 'odom', '--json'], place)
  expectGeometry(json, NOMINAL, 1e-4)
  expect(json.verdict).toMatchObject({ level: 'fair', message: expect.stringContaining('own odometry') })
})

test("the studio's own pose is a reference only when named, and then with a warning", async () => {
  const topic = '/wheelwright/laser_pose'
  const place = await recorded((m) =>
    m.topic === '/ground_truth' ? { ...m, topic } : m.type === 'pose' ? [] : m,
  )
  expect(runCli(['calibrate', 'drive.mcap'], place)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no clear reference topic'),
  })
  expect(runCli(['calibrate', 'drive.mcap', '--reference', topic], place)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('no independent reference'),
  })
})

test('counts need the counts per turn, and a jump of a transform is listed by its time in the recording', async () => {
  const place = await recorded((m) => {
    const { stamp, received, frame } = m
    if (m.type === 'joints') {
      const [left, right] = [...m.positions].map((angle) => Math.round((angle * 4096) / (2 * Math.PI)))
      return { type: 'counts', topic: '/wheel_counts', stamp, received, frame, left, right }
    }
    if (m.topic !== '/ground_truth') return []
    const [x, y] = m.pose.position
    const parentFromChild = { ...m.pose, position: [x, y + (stamp > drive[0].stamp + 45 ? 1 : 0), 0] }
    const transforms = [{ stamp, parent: frame, child: 'robot', parentFromChild }]
    return {
      type: 'transforms',
      topic: '/rig',
      stamp,
      received,
      frame,
      transforms,
      static: false,
      single: true,
    }
  })
  expect(runCli(['calibrate', 'drive.mcap'], place).stderr).toContain('--ticks-per-rev')
  const { json } = runCli(['calibrate', 'drive.mcap', '--ticks-per-rev', 4096, '--json'], place)
  expectGeometry(json, truth, 0.003)
  expect(json.excluded).toMatchObject([
    { input: 'drive.mcap', start: expect.closeTo(44.5, 0), end: expect.closeTo(45.5, 0) },
  ])
})

test('the studio proposes the topics, and reports the time offset of each run', async () => {
  const { cwd } = await recorded((m) => (m.type === 'pose' ? { ...m, stamp: m.stamp + 0.08 } : m))
  const path = join(cwd, 'drive.mcap')
  const { call } = startStudio()
  expect((await call('wheels.recordingTopics', { path })).reference.proposed).toBe('/ground_truth')
  const topics = { wheels: '/joint_states', reference: '/ground_truth' }
  expect((await call('wheels.previewRecording', { path, ...topics })).timeOffset).toBeCloseTo(0.08, 2.7)
  const runs = [
    { kind: 'recording', path: join(cwd, 'gone.mcap') },
    { kind: 'recording', path, ...topics },
  ]
  await call('wheels.addRuns', { runs })
  const outcome = await call('wheels.calibrate')
  expect(outcome.timeOffsets).toEqual([null, expect.closeTo(0.08, 2.7)])
  expectGeometry(outcome.result, truth, 0.003)
})

// Neither /odom follows the wheels alone, and the wheels slip, so the verdict must not be good.
test.for([
  ['tb3_real_a', {}],
  ['fuse_turtlebot3', { baseline: 0.287 }],
])('%s against its /odom gives the radius on the data sheet', ([name, more], context) => {
  const path = realData(context, `recordings/${name}`)
  const { json } = runCli(['calibrate', path, '--reference', '/odom', '--json'])
  for (const [key, value] of Object.entries({ leftRadius: 0.033, rightRadius: 0.033, ...more }))
    expect(Math.abs(json[key].value / value - 1), key).toBeLessThan(0.02)
  expect(json.verdict.level).not.toBe('good')
})
