import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { ros2, TWO_YAWS, written } from '../../support/faulty-files'
import { startStudio } from '../../support/studio'

const patiently = { timeout: 60_000 }

test('a file is checked again only when it or the profile has changed', patiently, async () => {
  const { call, events, set } = startStudio()
  const path = written('ekf.yaml', ros2(TWO_YAWS))
  const runs = () => events.filter(({ type, progress }) => type === 'job' && progress === null).length
  async function check() {
    await call('health.check', { paths: [path] })
    await expect.poll(async () => (await call('health.state')).files[0].status, patiently).toBe('done')
    return [(await call('health.state')).files[0].result.findings.length, runs()]
  }
  expect(await check()).toEqual([1, 1])
  await set('name', 'Renamed')
  expect(await check()).toEqual([1, 1])
  await set('encoders.ticks_per_rev', 100)
  expect(await check()).toEqual([1, 2])
  writeFileSync(path, ros2([...TWO_YAWS, 'imu0_differential: true']))
  expect(await check()).toEqual([0, 3])
  await call('profile.new', { name: 'Another' })
  expect((await call('health.state')).files).toEqual([])
})

test('cancelling ends the whole queue, and an unreadable file does not', patiently, async () => {
  const { call } = startStudio()
  const paths = [written('bad.yaml', 'a: ['), written('ekf.yaml', ros2(TWO_YAWS))]
  const statuses = async () => (await call('health.state')).files.map(({ status }) => status)
  await call('health.check', { paths })
  await call('job.cancel', { name: 'health' })
  await expect.poll(statuses).toEqual(['cancelled', 'cancelled'])
  await call('health.check', { paths, again: true })
  await expect.poll(statuses, patiently).toEqual(['failed', 'done'])
})

test('a live check that starts again still knows the static transforms', patiently, async () => {
  const { call } = startStudio()
  const live = async () => (await call('health.state')).live
  const watched = (seconds) =>
    expect.poll(async () => (await live()).duration, patiently).toBeGreaterThan(seconds)
  await call('session.connect', { kind: 'simulator', speed: 10 })
  await watched(2)
  await call('health.restart')
  expect((await live()).duration).toBeLessThan(2)
  await watched(12)
  const { findings, unchecked } = await live()
  expect(findings).toEqual([])
  expect(unchecked.join()).not.toMatch(/transform|mount/)
  await call('session.disconnect')
  expect(await live()).toBeNull()
})
