import { resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { SIMULATED_TAGS, WATCHTOWERS } from '../../main/io/simulator/tags'
import { OUTPUTS } from '../../main/io/ros/outputs'
import { compose, toPose2 } from '../../main/math/se3'
import { editProfile, newProfile } from '../../main/profile/store'
import { createJobs } from '../../main/studio/jobs/runner'
import { createSession } from '../../main/studio/session/session'

test('live, the tags alone give map→odom and the watchtowers', async () => {
  const { profile } = editProfile(newProfile(), [
    { path: ['tags'], value: { ...SIMULATED_TAGS, window: 4 } },
    { path: ['filter', 'map_sources'], value: [] },
  ])
  const jobs = createJobs(resolve('out/main/worker.js'), () => {})
  const session = createSession(() => profile, jobs)
  onTestFinished(async () => void (await Promise.all([session.disconnect(), jobs.close()])))
  const solved = []
  session.observe((event) => event.type === 'tags' && solved.push(event))
  await session.connect({ kind: 'simulator', seed: 1, driver: 'route', speed: 5 })
  await expect.poll(() => solved.at(-1)?.stamp - solved[0]?.stamp, { timeout: 40_000 }).toBeGreaterThan(20)

  const { mapFromOdom, fused, reference } = session.pipeline().state
  const inMap = toPose2(compose(mapFromOdom, fused.local.pose))
  expect(Math.hypot(inMap.x - reference.x, inMap.y - reference.y)).toBeLessThan(0.15)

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
