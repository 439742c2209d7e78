import { expect, test } from 'vitest'
import { openRecording } from '../../../main/io/recording/open'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { TOPICS } from '../../../main/io/simulator/sensors'
import { wrapAngle } from '../../../main/math/se2'
import { toPose2 } from '../../../main/math/se3'
import { pipelineSettingsOf } from '../../../main/profile/pipeline'
import { newProfile } from '../../../main/profile/store'
import { buildMap } from '../../../main/studio/map/build'
import { collectScans } from '../../../main/studio/map/recording/sightings'
import { mapWithSlam } from '../../../main/studio/map/recording/slam'
import { realData } from '../../support/files'

const { profile } = newProfile()

test('the heading of a real TurtleBot3 follows its gyro, through spikes in its odometry and being carried', async (context) => {
  const path = realData(context, 'recordings/tb3_real_a')
  const { trajectory } = await buildMap({ profile, path, poses: 'slam' })
  expect(trajectory).toHaveLength(470)

  const recording = await openRecording(path)
  const rates: { stamp: number; rate: number }[] = []
  for await (const batch of recording.read({ topics: ['/imu'] }))
    for (const message of batch)
      if (message.type === 'imu') rates.push({ stamp: message.stamp, rate: message.angular[2] })
  await recording.close()
  const turned = (from, to) =>
    rates
      .slice(1)
      .reduce(
        (sum, { stamp, rate }, i) =>
          sum + rate * Math.max(0, Math.min(to, stamp) - Math.max(from, rates[i].stamp)),
        0,
      )
  const misses = trajectory
    .slice(30)
    .map((to, i) => to.yaw - trajectory[i].yaw - turned(trajectory[i].stamp, to.stamp))
  expect(Math.max(...misses.slice(0, 320).map(Math.abs))).toBeLessThan(0.1)
  // Tilted, the gyro does not give the heading exactly. Each of the two spikes would add over 2.5 rad.
  const [first, last] = [trajectory[0], trajectory[469]]
  expect(Math.abs(last.yaw - first.yaw - turned(first.stamp, last.stamp))).toBeLessThan(0.25)
})

test('scans without any odometry are kept with their mount, and the user is told', () => {
  const topics = TOPICS.filter(({ name }) => ['/scan', '/tf_static'].includes(name))
  const warnings: string[] = []
  const scans = collectScans(pipelineSettingsOf(profile, topics), (message) => warnings.push(message))
  for (const message of simulateMessages({ duration: 1 }).messages)
    if (topics.some(({ name }) => name === message.topic)) scans.push(message)
  const sighted = scans.finish()
  expect(sighted.length).toBeGreaterThan(5)
  for (const { odomFromBase, baseFromSensor } of sighted) {
    expect(odomFromBase).toBeNull()
    expect(toPose2(baseFromSensor).x).toBeCloseTo(0.12)
  }
  expect(warnings.join()).toMatch(/placed by the laser alone/)
})

test('without odometry, the sweep of a turning robot is undone from the scans themselves', () => {
  const topics = TOPICS.filter(({ name }) => ['/scan', '/tf_static'].includes(name))
  const settings = pipelineSettingsOf(profile, topics)
  const scans = collectScans(settings, () => {})
  const drive = [...simulateMessages({ duration: 8, tags: false, fault: 'wheel-scale' }).messages]
  drive.filter(({ topic }) => topics.some(({ name }) => name === topic)).forEach(scans.push)
  const { trajectory } = mapWithSlam(
    scans.finish(),
    settings,
    () => {},
    () => {},
  )
  const misses = trajectory.map(({ stamp, yaw }) => {
    const truth = drive.find((m) => m.topic === '/ground_truth' && Math.abs(m.stamp - stamp) < 1e-3)
    return Math.abs(wrapAngle(yaw - toPose2(truth.pose).yaw))
  })
  expect(Math.max(...misses)).toBeLessThan(0.015)
})
