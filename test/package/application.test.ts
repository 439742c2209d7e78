import { spawn } from 'node:child_process'
import { existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { EXAMPLE_ROBOT } from '../../main/calibration/wheels/example'
import { ANNOUNCE_READY } from '../../main/host/launch'
import { startDevice } from '../support/devices'
import { scratchFolder } from '../support/files'
import { firstLine, needDisplay, needElectron, stop } from '../support/machine'
import { click, fill, openPage, rowNumbers, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { watch } from '../support/window'
import { needPackaging, shell, SLOW, writeCompressed } from './support'

const PATIENT = { timeout: 20_000 }

test('the unpacked Linux application', SLOW, async (context) => {
  needPackaging(context)
  context.skip(process.platform !== 'linux', 'needs Linux')
  context.skip(lstatSync('node_modules').isSymbolicLink(), 'needs a node_modules that is not a link')
  const folder = scratchFolder()
  const settings = [`-c.electronDist=${dirname(needElectron(context))}`, `-c.directories.output=${folder}`]
  await shell('.', 'npx', '--no', '--', 'electron-builder', '--linux', 'dir', ...settings)
  const unpacked = join(folder, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`)
  for (const file of ['docs/install.md', 'LICENSE', 'out/main/third-party-licenses.md'])
    expect(existsSync(join(unpacked, 'resources/app', file)), file).toBe(true)

  const home = scratchFolder()
  const env = { ...process.env, ...(await needDisplay(context)), WHEELWRIGHT_HOME: home }
  const start = (...args: string[]) => {
    const switches = [...NO_WEBGL, ...(process.getuid() === 0 ? ['--no-sandbox'] : [])]
    const child = spawn(join(unpacked, 'wheelwright-studio'), [...switches, ...args], {
      env,
      cwd: home,
      stdio: ['ignore', 'pipe', 'ignore'],
    })
    onTestFinished(async () => void (await stop(child, 'SIGKILL')))
    return child
  }
  writeFileSync(join(home, 'setup.bash'), 'export AMENT_PREFIX_PATH=/nowhere ROS_DISTRO=humble')
  const ros = `ros: { setup_file: ${join(home, 'setup.bash')}, rclnodejs: absent }`
  writeFileSync(join(home, 'robot.yaml'), `version: 1\nname: Packed rover\n${ros}\n`)
  const app = start('--remote-debugging-port=0', ANNOUNCE_READY, 'robot.yaml')
  expect(await firstLine(app.stdout)).toBe(ANNOUNCE_READY)
  const portFile = join(home, 'electron/DevToolsActivePort')
  const browser = await chromium.connectOverCDP(
    `http://127.0.0.1:${parseInt(readFileSync(portFile, 'utf8'))}`,
    { noDefaults: true },
  )
  const [page] = browser.contexts()[0].pages()
  watch(page)
  await page.getByText('Packed rover').first().waitFor()

  // Only the ROS process, run by the system's node, can say this. It ends before any DDS starts.
  const reply = await page.evaluate(() => wheelwright.call('session.connect', { kind: 'ros' }))
  expect(reply.error).toMatch(/rclnodejs is not installed in absent|needs Node 20\.20/)

  // As a file manager opens them: by a second start, with a URL.
  await page.evaluate(() => void wheelwright.subscribe(({ view }) => view && (globalThis.view = view)))
  const replayed = () => page.evaluate(() => globalThis.view && [view.path, view.topics[0]?.count > 0])
  for (const path of await writeCompressed(home, 30)) {
    const second = start(pathToFileURL(path).href)
    await expect.poll(() => second.exitCode, PATIENT).toBe(0)
    await expect.poll(replayed, PATIENT).toEqual([path, true])
  }
  await page.evaluate(() => wheelwright.call('session.disconnect', undefined))

  await page.evaluate(() => wheelwright.call('wheels.example', undefined))
  await openPage(page, 'Wheels')
  await click(page, /^Result|Next: Result/)
  await page.getByRole('table', { name: 'Position error' }).waitFor()
  await screenshot(page, 'packaged-result')
  expect(await rowNumbers(page, 'Baseline')).toContainEqual(
    expect.closeTo(EXAMPLE_ROBOT.truth.baseline * 1000, -0.3),
  )

  const device = await startDevice('lines', { interval: null })
  onTestFinished(device.stop)
  await openPage(page, 'Robot')
  await page.getByRole('radio', { name: 'Connection' }).check()
  await page.getByLabel('Protocol').selectOption('lines')
  await fill(page, { Port: device.path, 'Right column': 2, 'Left column': 1 })
  await page.getByRole('button', { name: 'Connect', exact: true }).click()
  await page.getByRole('region', { name: 'Serial traffic' }).waitFor()
  device.write('\n0 0\n0 0\n')
  for (let k = 0; k <= 30; k++) device.write(`${20 * k} ${25 * k}\n`)
  await expect.poll(() => page.locator('dt:text-is("Right counts") + dd').innerText(), PATIENT).toBe('750')
  await screenshot(page, 'packaged-serial')
  expect(await stop(app)).toBe(0)
})
