import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/files'
import { startStudio } from '../support/studio'

const TEXT = '# Bought in May\nversion: 1\nname: Rover\nfleet: north\nwheels:\n  baseline: 0.4 # by tape\n'

async function opened() {
  const path = join(scratchFolder(), 'rover.yaml')
  writeFileSync(path, TEXT)
  const started = startStudio()
  await started.call('profile.open', { path })
  return { ...started, path }
}

test('a save changes the edited value alone', async () => {
  const { call, set, path, studio } = await opened()
  await set('wheels.baseline', 0.41)
  expect(studio.document().dirty).toBe(true)
  await call('profile.save', {})
  expect(readFileSync(path, 'utf8')).toBe(TEXT.replace('0.4 ', '0.41 '))
  expect(studio.document().dirty).toBe(false)
})

test('undo goes back to the saved state, and redo forward again', async () => {
  const { call, set, studio, profile } = await opened()
  await set('wheels.baseline', 0.5)
  await call('profile.undo')
  expect(profile().wheels.baseline).toBe(0.4)
  expect(studio.document()).toMatchObject({ dirty: false, undo: null, redo: 'set wheels.baseline' })
  await call('profile.redo')
  expect(profile().wheels.baseline).toBe(0.5)
})

test('a bad value, a bad argument and an unknown method change nothing', async () => {
  const { call, set, studio } = await opened()
  await expect(set('wheels.baseline', -1)).rejects.toThrow(/baseline/)
  await expect(set('__proto__.x', 1)).rejects.toThrow(/Bad arguments/)
  await expect(call('profile.open', { path: 7 })).rejects.toThrow(/Bad arguments/)
  await expect(call('constructor')).rejects.toThrow(/no such method/)
  expect(studio.document().dirty).toBe(false)
})

test('a save does not overwrite what another program wrote meanwhile', async () => {
  const { call, set, path } = await opened()
  await set('name', 'Mine')
  writeFileSync(path, `${TEXT}owner: someone else\n`)
  await expect(call('profile.save', {})).rejects.toThrow(/changed by another program/)
  expect(readFileSync(path, 'utf8')).toContain('someone else')
})

test('unsaved work comes back at the next start, unless it was discarded', async () => {
  const first = await opened()
  await first.set('name', 'Edited')
  const second = startStudio(first.stateFolder)
  expect((await second.call('studio.hello')).notice).toMatch(/recovered/)
  expect(second.studio.document()).toMatchObject({ name: 'Edited', path: first.path, dirty: true })

  await second.call('profile.discard')
  const third = startStudio(first.stateFolder)
  expect((await third.call('studio.hello')).document).toMatchObject({ name: 'Rover', dirty: false })
})

test('a duplicate takes the unsaved changes, and differs from the original by them', async () => {
  const { call, set, path } = await opened()
  await set('wheels.baseline', 0.5)
  await call('profile.duplicate', { path: join(scratchFolder(), 'copy.yaml') })
  expect(readFileSync(path, 'utf8')).toBe(TEXT)
  expect((await call('profile.compare', { path })).differences).toEqual([
    { path: 'name', a: 'Rover copy', b: 'Rover' },
    { path: 'wheels.baseline', a: 0.5, b: 0.4 },
  ])
})
