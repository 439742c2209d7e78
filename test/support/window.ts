import { resolve } from 'node:path'
import { _electron, chromium, type ElectronApplication, type Page } from 'playwright-core'
import { expect, onTestFinished, type TestContext } from 'vitest'
import { scratchFolder } from './files'
import { needChromium, needDisplay, needElectron, stop } from './machine'
import { startServe } from './server'
import { MAP_ONLY_WEBGL } from './webgl'

const SIZE = { width: 1366, height: 768 }
const TIMEOUT_MS = 20_000

interface Options {
  /** The state folder; give the same one again to restart. */
  home?: string
  args?: string[]
  /** Chromium's own. */
  switches?: string[]
}

/** Page errors and CSP violations fail the test. One that expects some takes them out of the list. */
export function watch(page: Page) {
  const problems: string[] = []
  page.setDefaultTimeout(TIMEOUT_MS)
  page.on('pageerror', (error) => problems.push(error.stack ?? error.message))
  page.on('console', (message) => {
    if (/Content.Security.Policy/i.test(message.text())) problems.push(message.text())
  })
  onTestFinished(() => expect(problems, 'errors in the page').toEqual([]))
  return problems
}

/** Replaces the native dialogs, which no driver can reach. One without a queued answer is cancelled. */
function replaceDialogs(app: ElectronApplication) {
  return app.evaluate(({ dialog }) => {
    const { answers, shown } = (globalThis.dialogs = { answers: [], shown: [] })
    const next = (options) => (shown.push(options), answers.shift())
    dialog.showOpenDialog = async (_window, options) => {
      const filePaths = [next(options) ?? []].flat()
      return { canceled: filePaths.length === 0, filePaths }
    }
    dialog.showSaveDialog = async (_window, options) => {
      const filePath = next(options) ?? ''
      return { canceled: !filePath, filePath }
    }
    dialog.showMessageBox = async (_window, options) => {
      const button = options.buttons.indexOf(next(options))
      return { response: button < 0 ? (options.cancelId ?? 0) : button, checkboxChecked: false }
    }
  })
}

/** The built studio in real Electron. */
export async function openDesktop(
  context: TestContext,
  { home, args = [], switches = MAP_ONLY_WEBGL }: Options = {},
) {
  const executablePath = needElectron(context)
  const display = await needDisplay(context)
  home ??= scratchFolder()
  const env = { ...process.env, ...display, WHEELWRIGHT_HOME: home }
  const app = await _electron.launch({
    executablePath,
    args: [...switches, resolve('test/support/electron-entry.cjs'), ...args],
    env,
  })
  const child = app.process()
  const exited = new Promise((done) => child.once('exit', done))
  onTestFinished(async () => void (await stop(child, 'SIGKILL')))
  await replaceDialogs(app)
  const page = await app.firstWindow()
  const problems = watch(page)
  await page.waitForURL(/index\.html/)
  await app.evaluate(
    ({ BrowserWindow }, { width, height }) => BrowserWindow.getAllWindows()[0].setContentSize(width, height),
    SIZE,
  )
  await page.setViewportSize(SIZE)

  /** Queues answers to the next native dialogs: a path, several paths, or a button's label. */
  const answerDialogs = (...answers: (string | string[])[]) =>
    app.evaluate((_electron, answers) => void globalThis.dialogs.answers.push(...answers), answers)
  /** As the window's close button does. */
  const requestClose = () =>
    app.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()))
  return {
    app,
    page,
    home,
    env,
    problems,
    exited,
    answerDialogs,
    requestClose,
    /** The options of every native dialog so far. */
    shownDialogs: () => app.evaluate(() => globalThis.dialogs.shown),
    /** Clicks the menu item that sends the ShellCommand of this name. */
    clickMenu: (id: string) =>
      app.evaluate(({ Menu }, id) => void Menu.getApplicationMenu().getMenuItemById(id).click(), id),
    /** Closes the window, giving up unsaved changes, and waits for the process to end. */
    async close() {
      await answerDialogs('Don’t save')
      await requestClose()
      await exited
    },
  }
}

/** The built studio in Chromium, through `wheelwright serve`. */
export async function openBrowser(
  context: TestContext,
  { home, args = [], switches = MAP_ONLY_WEBGL }: Options = {},
) {
  const executablePath = needChromium(context)
  const server = await startServe(args, home)
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic', ...switches] })
  onTestFinished(() => browser.close())
  const page = await (await browser.newContext({ viewport: SIZE })).newPage()
  const problems = watch(page)
  await page.goto(server.url)
  return {
    page,
    server,
    problems,
    home: server.home,
    url: server.url,
    async close() {
      await browser.close()
      await stop(server.child)
    },
  }
}
