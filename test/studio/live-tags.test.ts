import { join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { writeRecording } from '../../main/io/recording/recorder'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { SIMULATED_TAGS, WATCHTOWERS } from '../../main/io/simulator/tags'
import { OUTPUTS } from '../../main/io/ros/outputs'
import { compose, toPose2 } from '../../main/math/se3'
import { editProfile, newProfile } from '../../main/profile/store'
import { createJobs } from '../../main/studio/jobs/runner'
import { createSession } from '../../main/studio/session/session'
import { scratchFolder } from '../support/files'

function tagSession() {
  const { profile } = editProfile(newProfile(), [
    { path: ['tags'], value: { ...SIMULATED_TAGS, window: 4 } },
    { path: ['filter', 'map_sources'], value: [] },
  ])
  const jobs = createJobs(resolve('out/main/worker.js'), () => {})
  const session = createSession(() => profile, jobs)
  onTestFinished(async () => void (await Promise.all([session.disconnect(), jobs.close()])))
  const solved = []
  session.observe((event) => event.type === 'tags' && solved.push(event))
  return { profile, session, solved }
}

function distanceFromTruth(session) {
  const { mapFromOdom, fused, reference } = session.pipeline().state
  const inMap = toPose2(compose(mapFromOdom, fused.local.pose))
  return Math.hypot(inMap.x - reference.x, inMap.y - reference.y)
}

test('live, the tags alone give map→odom and the watchtowers', async () => {
  const { profile, session, solved } = tagSession()
  await session.connect({ kind: 'simulator', seed: 1, driver: 'route', speed: 5 })
  await expect.poll(() => solved.at(-1)?.stamp - solved[0]?.stamp, { timeout: 40_000 }).toBeGreaterThan(20)
  expect(distanceFromTruth(session)).toBeLessThan(0.15)

  const published = (id) => OUTPUTS[id].from(solved.at(-1), profile)().transforms
  expect(published('tag_trajectories').length).toBeLessThanOrEqual(4 * 15 + 2)
  const towers = published('watchtowers')
  expect(towers.map(({ child }) => child)).toEqual(WATCHTOWERS.map(({ name }) => name))
  towers.forEach(({ parentFromChild: { position } }, index) => {
    expect(
      Math.hypot(...position.map((value, axis) => value - WATCHTOWERS[index].pose.position[axis])),
    ).toBeLessThan(0.1)
  })
})

test('a recording with its sightings on /tf alone gives map→odom too', async () => {
  // It begins in mid-drive, so only the tags can tell where the robot is.
  const all = [...simulateMessages({ seed: 1, duration: 25, scans: false }).messages]
  const begin = all[0].received + 15
  const messages = all.flatMap((message) => {
    if (message.received < begin) return message.static ? { ...message, received: begin } : []
    if (!message.topic.includes('acquisition')) return message
    if (message.topic.endsWith('odometry')) return []
    const transforms = message.transforms.map((seen) => ({ ...seen, child: `tag36h11:${seen.child}` }))
    return { ...message, topic: '/tf', single: undefined, transforms }
  })
  const path = join(scratchFolder(), 'drive.mcap')
  await writeRecording(path, messages)
  const { session } = tagSession()
  await session.connect({ kind: 'replay', path, speed: 4 })
  await expect.poll(() => session.link().state).toBe('ended')
  expect(Math.hypot(...session.pipeline().state.mapFromOdom.position)).toBeGreaterThan(1)
  expect(distanceFromTruth(session)).toBeLessThan(0.15)
})
