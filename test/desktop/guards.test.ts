import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { openDesktop } from '../support/window'

test('the page has no Node, runs only its own code and cannot leave', async (context) => {
  const { app, page, problems } = await openDesktop(context)
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  )
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined'])

  const inlineRan = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))
    return 'ran' in window
  })
  expect(inlineRan).toBe(false)
  await expect.poll(() => problems).toEqual([expect.stringContaining('inline script')])
  problems.length = 0

  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied')
  expect(await page.evaluate(() => window.open('other.html'))).toBeNull()
  const prevented = await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    void webContents.executeJavaScript('location.href = "other.html"')
    return new Promise((done) => webContents.once('will-navigate', (event) => done(event.defaultPrevented)))
  })
  expect(prevented).toBe(true)
  expect(app.windows().map((window) => window.url())).toEqual(['wheelwright://studio/index.html'])
})

test('calls with bad arguments, or from another window, are refused', async (context) => {
  const { app, page, answerDialogs, shownDialogs } = await openDesktop(context)
  const pick = (request) => page.evaluate((request) => wheelwright.desktop.pick(request), request)
  const request = { mode: 'openMany', title: 'Add runs', extensions: ['csv'] }
  await expect(page.evaluate(() => wheelwright.call(7, undefined))).rejects.toThrow('Bad arguments for call')
  await expect(pick({ ...request, mode: 'delete' })).rejects.toThrow('Bad arguments for pick')
  expect(await shownDialogs()).toEqual([])
  await answerDialogs(['/a.csv', '/b.csv'])
  expect(await pick(request)).toEqual(['/a.csv', '/b.csv'])
  expect(await pick(request)).toEqual([])

  const answer = await app.evaluate(async ({ BrowserWindow }, preload) => {
    const other = new BrowserWindow({ show: false, webPreferences: { preload } })
    await other.loadURL('wheelwright://studio/index.html')
    return other.webContents.executeJavaScript(
      'wheelwright.call("profile.new").catch((error) => error.message)',
    )
  }, resolve('out/preload/index.js'))
  expect(answer).toContain('Only the studio’s own page')
})
