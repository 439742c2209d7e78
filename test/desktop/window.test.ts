import { readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/files'
import { startCli } from '../support/server'
import { openDesktop } from '../support/window'

const PATIENT = { timeout: 15_000 }

const rename = (page, value) =>
  page.evaluate(
    (value) => wheelwright.call('profile.edit', { label: 'rename', edits: [{ path: ['name'], value }] }),
    value,
  )

const titleOf = (app) => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle())

test('title and menus follow the profile, which survives a crashed page', async (context) => {
  const { app, page, clickMenu, answerDialogs, close, exited } = await openDesktop(context)
  const undoItem = () => app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('undo').label)
  await rename(page, 'Rover')
  expect(await titleOf(app)).toBe('• Rover – Wheelwright')
  expect(await undoItem()).toBe('Undo rename')
  await clickMenu('undo')
  await expect.poll(undoItem, PATIENT).toBe('Undo')
  await clickMenu('redo')
  await expect.poll(undoItem, PATIENT).toBe('Undo rename')

  await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    process.kill(webContents.getOSProcessId(), 'SIGKILL')
    return new Promise((done) => webContents.once('did-finish-load', () => done(null)))
  })
  const path = join(scratchFolder(), 'rover.yaml')
  await answerDialogs(path)
  await clickMenu('save')
  await expect.poll(() => titleOf(app), PATIENT).toBe('Rover – Wheelwright')
  const recent = await app.evaluate(({ Menu }) =>
    Menu.getApplicationMenu()
      .getMenuItemById('recent')
      .submenu.items.map((item) => item.label),
  )
  expect(recent).toEqual([path])
  await close()
  expect(await exited).toBe(0)
})

test('closing with unsaved changes waits until they are saved', async (context) => {
  const { app, page, answerDialogs, shownDialogs, requestClose, exited } = await openDesktop(context)
  const folder = scratchFolder()
  writeFileSync(join(folder, 'a-file'), '')
  await rename(page, 'Rover')
  let dialogs = 0
  for (const answers of [['Cancel'], ['Save', ''], ['Save', join(folder, 'a-file', 'rover.yaml'), 'OK']]) {
    await answerDialogs(...answers)
    await requestClose()
    dialogs += answers.length
    await expect.poll(shownDialogs, PATIENT).toHaveLength(dialogs)
    expect(await titleOf(app)).toBe('• Rover – Wheelwright')
  }
  expect((await shownDialogs()).at(-1).message).toBe('The profile was not saved.')
  await answerDialogs('Save', join(folder, 'rover.yaml'))
  await requestClose()
  expect(await exited).toBe(0)
  expect(readFileSync(join(folder, 'rover.yaml'), 'utf8')).toMatch(/^name: Rover/m)
})

test('changes that were given up do not come back', async (context) => {
  const first = await openDesktop(context)
  await rename(first.page, 'Rover')
  await first.close()
  const { page } = await openDesktop(context, { home: first.home })
  const { value } = await page.evaluate(() => wheelwright.call('studio.hello', undefined))
  expect(value.document).toMatchObject({ dirty: false, name: expect.not.stringContaining('Rover') })
})

test('files arrive from the command line, a second start, the system and a drop', async (context) => {
  const folder = scratchFolder()
  const [first, second, third] = ['First', 'Second', 'Third'].map((name) => {
    const path = join(folder, `${name} robot.yaml`)
    writeFileSync(path, `version: 1\nname: ${name}\n`)
    return path
  })
  const { app, page, env } = await openDesktop(context, { args: [first] })
  const opened = (name) => expect.poll(() => titleOf(app), PATIENT).toBe(`${name} – Wheelwright`)
  await opened('First')

  const again = await startCli([relative('.', second)], env)
  expect([await again.exited, again.stderr()]).toEqual([0, ''])
  await opened('Second')

  await app.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), third)
  await opened('Third')

  const session = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 400,
      data: { items: [], files: [first], dragOperationsMask: 1 },
    })
  }
  await opened('First')
})
