import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { EXAMPLE_ROBOT } from '../../main/calibration/wheels/example'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { startBridge } from '../support/bridge'
import { runCli } from '../support/cli'
import { GREY, writeDrawnMap } from '../support/drawn-map'
import { scratchFolder } from '../support/files'
import { screenshot } from '../support/page'
import { readAll } from '../support/recordings'
import { callServer, startServe } from '../support/server'
import { startStudio } from '../support/studio'
import { NO_WEBGL } from '../support/webgl'
import { openBrowser, openDesktop } from '../support/window'

const PATIENT = { timeout: 20_000 }

const callPage = (page) => (name, input?) =>
  page.evaluate(([name, input]) => wheelwright.call(name, input), [name, input])

/** An unsaved edit, and a recording of the simulated robot. */
async function startWork(call) {
  const path = join(scratchFolder(), 'drive.mcap')
  await call('profile.edit', { label: 'rename', edits: [{ path: ['name'], value: 'Rover' }] })
  await call('session.connect', { kind: 'simulator' })
  await call('session.record', { path })
  return path
}

const recordedSeconds = (text: string) => {
  const [, minutes, seconds] = /Recording drive\.mcap (\d+):(\d+)/.exec(text) ?? []
  return 60 * Number(minutes) + Number(seconds)
}

/** Waits for the status bar's clock to go on, and gives what it then shows. */
async function recordsOn(text: () => Promise<string>) {
  await expect.poll(text, PATIENT).toContain('Recording drive.mcap')
  const before = recordedSeconds(await text())
  await expect.poll(async () => recordedSeconds(await text()), PATIENT).toBeGreaterThan(before)
  return before
}

/** Completed, at least so long, and with every IMU sample that the simulator made in that time. */
async function expectWhole(path: string, seconds: number) {
  const { messages, warnings, notices, start, end } = await readAll(path)
  expect([...warnings, ...notices]).toEqual([])
  expect(end - start).toBeGreaterThan(seconds)
  const rates = (all) => [...all].filter(({ type }) => type === 'imu').map(({ angular }) => angular[2])
  const kept = rates(messages)
  const made = rates(simulateMessages({ seed: 1, duration: end - start + 20 }).messages)
  // Electron's and Node's mathematics differ in the last digits; the gyro's noise is in the third.
  const same = (a, b) => Math.abs(a - b) < 1e-9
  const first = made.findIndex((rate) => same(rate, kept[0]))
  expect(kept.length).toBeGreaterThan(10)
  expect(
    kept.findIndex((rate, i) => !same(rate, made[first + i])),
    'the first wrong sample',
  ).toBe(-1)
}

test('a crashed page and stray errors lose no edit and no message, and quitting asks', async (context) => {
  const { app, page, answerDialogs, shownDialogs, requestClose, exited } = await openDesktop(context, {
    switches: NO_WEBGL,
  })
  const path = await startWork(callPage(page))
  await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    process.kill(webContents.getOSProcessId(), 'SIGKILL')
    return new Promise((done) => webContents.once('did-finish-load', () => done(null)))
  })
  // The driver does not follow a page through its crash.
  const text = () =>
    app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
    )
  await expect.poll(text, PATIENT).toMatch(/The window stopped.*the recording is still running/)
  expect(await text()).toContain('Rover')

  await app.evaluate(() => {
    setTimeout(() => JSON.parse('thrown'))
    setTimeout(() => Promise.reject(new Error('rejected')))
  })
  await expect.poll(text, PATIENT).toMatch(/unexpected error \(.*JSON.*unexpected error \(rejected/s)

  await answerDialogs('Cancel')
  await requestClose()
  await expect.poll(shownDialogs, PATIENT).toMatchObject([{ message: 'End the recording and close?' }])
  const seconds = await recordsOn(text)
  await answerDialogs('End it', 'Don’t save')
  await app.evaluate(({ app }) => void setTimeout(() => app.quit()))
  expect(await exited).toBe(0)
  await expectWhole(path, seconds)
})

test('after a killed worker, one out of memory and Ctrl+C, nothing is lost', async (context) => {
  const { app, page, home, exited } = await openDesktop(context, { switches: NO_WEBGL })
  const call = callPage(page)
  await call('wheels.example')
  const path = await startWork(call)

  // The next worker is killed, and the one after it fills its heap, cut to a sixteenth to save time.
  await app.evaluate(() => {
    const threads = process.getBuiltinModule('node:worker_threads')
    const { Worker } = threads
    const fates = ['process.exit(9)', 'for (const all = []; ; ) all.push(new Array(1e6).fill(0.5))']
    threads.Worker = function (file, options) {
      const fate = options.workerData === 'wheels' && fates.shift()
      if (!fate) return new Worker(file, options)
      const maxOldGenerationSizeMb = options.resourceLimits.maxOldGenerationSizeMb / 16
      return new Worker(fate, { eval: true, resourceLimits: { maxOldGenerationSizeMb } })
    }
  })
  const job = () => call('wheels.calibrate')
  expect((await job()).error).toBe('The calculation stopped (exit code 9). Your work is kept; try again.')
  expect((await job()).error).toContain('ran out of memory')
  expect((await job()).value.result.baseline.value).toBeCloseTo(EXAMPLE_ROBOT.truth.baseline, 2)
  const seconds = await recordsOn(() => page.locator('body').innerText())

  // The terminal signals the whole group, and the launcher passes its own on.
  process.kill(-app.process().pid, 'SIGINT')
  app.process().kill('SIGINT')
  expect(await exited).toBe(0)
  await expectWhole(path, seconds)
  expect((await startStudio(home).call('studio.hello')).document).toMatchObject({
    name: 'Rover',
    dirty: true,
  })
})

test('under serve, a reloaded page and Ctrl+C lose no edit, map or message', async (context) => {
  const { page, server, home } = await openBrowser(context, { switches: NO_WEBGL })
  const call = callServer(server.url)
  const path = await startWork(call)
  await page.getByText('Recording drive.mcap').waitFor()
  page.on('dialog', (dialog) => dialog.accept())
  await page.reload()
  const seconds = await recordsOn(() => page.locator('body').innerText())
  expect(await page.locator('body').innerText()).toContain('Rover')
  await screenshot(page, 'reloaded')

  await call('map.open', { path: writeDrawnMap(scratchFolder(), 'hall', [40, 40], () => GREY.free) })
  await call('map.setOrigin', { x: 1, y: 1, yaw: 0 })
  const { origin } = (await call('map.state')).slots.document
  server.child.kill('SIGINT')
  expect(await server.exited).toBe(0)
  expect(server.stderr()).toContain(`is kept in ${path}`)
  await expectWhole(path, seconds)

  const again = startStudio(home)
  expect((await again.call('studio.hello')).notice).toMatch(/changes to Rover were recovered.*map “hall”/)
  expect(await again.call('map.state')).toMatchObject({ dirty: true, slots: { document: { origin } } })
})

test('a real robot’s live map outlasts the studio', async () => {
  const bridge = await startBridge()
  const messages = [...simulateMessages({ seed: 1, duration: 3 }).messages]
  const firsts = new Map(messages.toReversed().map((message) => [message.topic, message]))
  firsts.forEach(bridge.publish)
  const { url, home, child, exited } = await startServe()
  const call = callServer(url)
  await call('session.connect', { kind: 'bridge', url: bridge.url })
  await vi.waitFor(() => expect(bridge.subscribed()).toHaveLength(firsts.size), PATIENT)
  messages.forEach(bridge.publish)
  await vi.waitFor(async () => expect((await call('map.state')).slots.live).toBeDefined(), PATIENT)
  await call('session.disconnect')
  const { cells } = (await call('map.state')).slots.live
  child.kill('SIGINT')
  expect(await exited).toBe(0)
  expect(cells.free).toBeGreaterThan(100)
  expect(runCli(['info', join(home, 'last-live-map.yaml'), '--json']).json.cells.free).toBe(cells.free)
})
