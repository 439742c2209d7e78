import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/files'
import { startStudio } from '../support/studio'

test("a laser drive outlives a crash, and leaves the user's recording running", async () => {
  const { call, events, stateFolder } = startStudio()
  await expect(call('laserDrive.start')).rejects.toThrow(/Connect the robot/)
  const own = join(scratchFolder(), 'own.mcap')
  await call('session.connect', { kind: 'simulator' })
  await call('simulator.speed', { speed: 8 })
  await call('session.record', { path: own })
  await expect.poll(() => events.some(({ view }) => view?.roles.scan), { timeout: 10_000 }).toBe(true)
  await call('laserDrive.start')
  await call('simulator.followRoute')
  const seconds = () => events.findLast(({ type }) => type === 'laserDrive')?.drive.seconds ?? 0
  await expect.poll(seconds, { timeout: 30_000 }).toBeGreaterThan(15)

  // What the disk holds at this moment is what a crash would leave.
  const left = scratchFolder()
  cpSync(stateFolder, left, { recursive: true })
  const list = join(left, 'waiting-drives.json')
  writeFileSync(list, readFileSync(list, 'utf8').replaceAll(stateFolder, left))
  await call('laserDrive.finish')
  expect(await call('laserDrive.leave')).toEqual([])
  expect((await call('session.stopRecording')).path).toBe(own)
  await call('session.disconnect')

  const restarted = startStudio(left)
  await expect(restarted.call('laserDrive.discard', { path: own })).rejects.toThrow(/not a drive/)
  expect(existsSync(own)).toBe(true)
  const [path] = await restarted.call('laserDrive.leave')
  await restarted.call('laserDrive.add', { path })
  const { problems, result } = await restarted.call('wheels.calibrate')
  expect(problems).toEqual([null])
  expect(result.runs[0].duration).toBeGreaterThan(5)
  // The laser's transform was sent before the drive began.
  expect(result.mountFrame.stated).not.toBeNull()
}, 60_000)

test('a mount is not exported over a file with other content', async () => {
  const { call, set } = startStudio()
  await set('laser', { x: 0.1, y: 0, yaw: 0 })
  const out = join(scratchFolder(), 'robot.urdf')
  await call('export.write', { format: 'urdf', out })
  await call('export.write', { format: 'urdf', out })
  writeFileSync(out, '<robot/>')
  await expect(call('export.write', { format: 'urdf', out })).rejects.toThrow(/other content/)
  expect(readFileSync(out, 'utf8')).toBe('<robot/>')
})
