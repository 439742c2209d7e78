import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { writeRecording } from '../../main/io/recording/recorder'
import { expectAccessible } from '../support/axe'
import { GREY, writeDrawnMap } from '../support/drawn-map'
import { realData, scratchFolder } from '../support/files'
import { click, fill, openPage, screenshot } from '../support/page'
import { colourShares, type Rgb } from '../support/pixels'
import { NO_WEBGL } from '../support/webgl'
import { openDesktop } from '../support/window'

const COLOURS = {
  free: [255, 255, 255],
  wall: [20, 23, 31],
  scan: [168, 29, 34],
  onlyHere: [201, 80, 10],
  onlyThere: [139, 63, 209],
} satisfies Record<string, Rgb>
const SLOWLY = { timeout: 30_000 }

const boxOf = async (page: Page) => (await page.getByRole('application').first().boundingBox())!
const squareMetres = async (page: Page, label: string) =>
  parseFloat((await page.locator(`dt:text-is("${label}") + dd`).innerText()).replace(/,/g, ''))

/** They lie over the view for some seconds. */
const dismissNotices = (page: Page) =>
  page.getByLabel('Dismiss').evaluateAll((buttons) => buttons.forEach((button) => button.click()))

/** Without the rim, where the controls and the scale bar lie. */
async function seen(page: Page) {
  await dismissNotices(page)
  await page.evaluate(() => new Promise(requestAnimationFrame))
  const { x, y, width, height } = await boxOf(page)
  return colourShares(page, { x: x + 10, y: y + 50, width: width - 70, height: height - 95 }, COLOURS)
}

/** Where a point lies on the screen while a map of `size` metres is fitted, with its margin of 12%. */
async function locator(page: Page, size: [number, number]) {
  const { x, y, width, height } = await boxOf(page)
  const scale = 0.88 * Math.min(width / size[0], height / size[1])
  return (east: number, north: number): [number, number] => [
    x + width / 2 + (east - size[0] / 2) * scale,
    y + height / 2 - (north - size[1] / 2) * scale,
  ]
}

const around = (page: Page, [x, y]: [number, number]) =>
  colourShares(page, { x: x - 3, y: y - 3, width: 6, height: 6 }, COLOURS)

async function drag(page: Page, from: [number, number], to: [number, number]) {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 3 })
  await page.mouse.up()
}

async function expectGrowingMap(page: Page) {
  await expect.poll(() => squareMetres(page, 'Known'), SLOWLY).toBeGreaterThan(0)
  const first = await squareMetres(page, 'Known')
  await page.getByRole('radio', { name: '4×', exact: true }).check()
  await expect.poll(() => squareMetres(page, 'Known'), SLOWLY).toBeGreaterThan(first)
  await page.getByRole('radio', { name: '1×', exact: true }).check()
  await expect.poll(async () => (await seen(page)).scan, SLOWLY).toBeGreaterThan(0)
}

async function expectMapPixels(page: Page) {
  for (const layer of ['Costmap', 'Frames', 'Scan'])
    await page.getByRole('checkbox', { name: layer }).uncheck()
  // The view rests after a slow frame, so a change may show only some frames later.
  let shown, hidden
  await expect.poll(async () => (shown = await seen(page)).scan, SLOWLY).toBe(0)
  await page.getByRole('checkbox', { name: 'Map', exact: true }).uncheck()
  await expect.poll(async () => shown.free - (hidden = await seen(page)).free, SLOWLY).toBeGreaterThan(0.03)
  expect(shown.wall - hidden.wall).toBeGreaterThan(0.0005)
}

test('one click shows the simulated robot’s map growing', { timeout: 90_000 }, async (context) => {
  const { page } = await openDesktop(context)
  await click(page, /^Simulated robot/)
  await expectGrowingMap(page)
  await screenshot(page, 'map-live')
  await expectMapPixels(page)
})

test('a real recording opens on its growing map', { timeout: 90_000 }, async (context) => {
  const { page } = await openDesktop(context, { args: [realData(context, 'recordings/tb3_real_a')] })
  await expectGrowingMap(page)
  await screenshot(page, 'map-real')
  await expectMapPixels(page)
  // This robot is carried from 34 s on, which smears its map.
  await page.getByRole('radio', { name: '16×', exact: true }).check()
  await page.getByRole('button', { name: /^Health: .*Wheels slip/ }).waitFor(SLOWLY)
  await expectAccessible(page)
})

test('a map is measured, repaired, saved, reloaded and compared', { timeout: 90_000 }, async (context) => {
  const folder = scratchFolder()
  const room = writeDrawnMap(folder, 'room', [200, 120], (x) => (x < 20 ? GREY.occupied : GREY.free))
  const { page, answerDialogs, clickMenu } = await openDesktop(context, { args: [room] })
  await page.getByRole('checkbox', { name: 'Grid' }).uncheck()
  const at = await locator(page, [10, 6])
  await page.mouse.move(...at(0.5, 4))
  await page.getByText(/x 0\.(49|5[01]) m · y (3\.99|4\.0[01]) m\s+· Occupied/).waitFor()
  // Zooming by half again about the middle, (5, 3), brings another place under the same pointer.
  await page.getByRole('button', { name: 'Zoom in' }).press('Enter')
  await page.getByText(/x (1\.99|2\.0[01]) m · y 3\.6[678] m\s+· Free/).waitFor()
  await click(page, /^Fit/)
  await click(page, 'Ruler')
  await drag(page, at(2, 1), at(6, 4))
  await page.getByText(/^(4\.9[89]|5\.0[01])\d m at (36\.[6-9]|37\.[01])°/).waitFor()

  await click(page, 'Paint')
  await page.getByRole('radio', { name: 'Occupied' }).check()
  await drag(page, at(4, 2), at(8, 2))
  await expect.poll(async () => (await around(page, at(6, 2))).wall).toBe(1)
  await clickMenu('undo')
  await expect.poll(async () => (await around(page, at(4.5, 2))).free).toBe(1)
  await clickMenu('redo')
  await page.getByRole('radio', { name: 'Free' }).check()
  await drag(page, at(0.5, 2), at(0.5, 4))
  await screenshot(page, 'map-repair')
  await expectAccessible(page)

  const repaired = join(folder, 'repaired.yaml')
  await answerDialogs(repaired, repaired)
  await click(page, 'Close')
  await page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click()
  await page.getByText('Check a map before the robot gets it').waitFor()
  await screenshot(page, 'map-empty')
  await click(page, 'Open a map…')
  await page.getByRole('application').waitFor()
  await expect.poll(async () => (await around(page, at(6, 2))).wall).toBe(1)

  const picture = join(folder, 'view.png')
  await answerDialogs(room, picture)
  await click(page, 'Compare…')
  await expect.poll(async () => (await around(page, at(6, 2))).onlyHere).toBe(1)
  expect((await around(page, at(0.5, 3))).onlyThere).toBeGreaterThan(0.5)
  await screenshot(page, 'map-compare')
  await click(page, 'Export the view as PNG…')
  await page.getByText('Exported view.png.').waitFor()
  expect(readFileSync(picture).toString('latin1', 1, 4)).toBe('PNG')

  await dismissNotices(page)
  await click(page, 'Crop')
  await drag(page, at(3.025, 1.025), at(6.975, 3.975))
  await page.getByText('4.0 × 3.0 m').waitFor()
  await expect.poll(async () => (await seen(page)).onlyHere).toBe(0)
  await click(page, 'Set the origin')
  await page.getByRole('application').press('Enter')
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: /^Undo.*origin/ }).waitFor()
  await page.keyboard.press('0')
  await page.getByText(/x 0\.00 m · y 0\.00 m/).waitFor()
})

test(
  'a map wider than any texture is drawn, also after a lost context',
  { timeout: 90_000 },
  async (context) => {
    const cells = 17_000
    const hall = writeDrawnMap(scratchFolder(), 'hall', [cells, 600], (x) =>
      x < 16_500 ? GREY.free : GREY.occupied,
    )
    const { page } = await openDesktop(context, { args: [hall] })
    await page.getByRole('checkbox', { name: 'Grid' }).uncheck()
    const gl = await page.evaluateHandle(() => document.querySelector('canvas')!.getContext('webgl')!)
    expect(await gl.evaluate((gl) => gl.getParameter(gl.MAX_TEXTURE_SIZE))).toBeLessThan(cells)
    const at = await locator(page, [850, 30])
    const bothEnds = async () => [
      (await around(page, at(80, 15))).free,
      (await around(page, at(838, 15))).wall,
    ]
    await expect.poll(bothEnds, SLOWLY).toEqual([1, 1])

    const loser = await gl.evaluateHandle((gl) => gl.getExtension('WEBGL_lose_context')!)
    await loser.evaluate((loser) => loser.loseContext())
    await page.getByText('Waiting for the graphics card').waitFor()
    await loser.evaluate((loser) => loser.restoreContext())
    await expect.poll(bothEnds, SLOWLY).toEqual([1, 1])
  },
)

test('a recording is rebuilt side by side, with the settings typed', { timeout: 90_000 }, async (context) => {
  const folder = scratchFolder()
  const drive = join(folder, 'drive.mcap')
  await writeRecording(drive, simulateMessages({ seed: 1, duration: 20 }).messages)
  const { page, answerDialogs } = await openDesktop(context)
  for (const button of [/example/, 'Next: Result', 'Next: Apply', 'Apply to the profile'])
    await click(page, button)
  await openPage(page, 'Map')
  await click(page, 'Map settings')
  await fill(page, { 'Cell size': 10 })
  await screenshot(page, 'map-settings')
  await expectAccessible(page)
  await click(page, 'Done')
  await page.getByRole('radio', { name: 'Before and after' }).check()
  await answerDialogs(drive)
  await click(page, 'Open a recording…')
  await page.getByRole('application', { name: 'New calibration' }).waitFor(SLOWLY)
  await expect.poll(async () => (await seen(page)).wall, SLOWLY).toBeGreaterThan(0.005)
  await screenshot(page, 'map-rebuild')
  await expectAccessible(page)
  await answerDialogs(join(folder, 'new.yaml'))
  await click(page, /^Save the map of the new/)
  await page.getByText(/^Saved new\.yaml/).waitFor()
  expect(readFileSync(join(folder, 'new.yaml'), 'utf8')).toMatch(/resolution: 0\.10*\n/)
})

test('without WebGL the page says so, and the rest works', { timeout: 60_000 }, async (context) => {
  const { page } = await openDesktop(context, {
    switches: NO_WEBGL,
  })
  await click(page, /^Simulated robot/)
  await page.getByText('This view needs WebGL').waitFor()
  await expect.poll(() => squareMetres(page, 'Free'), SLOWLY).toBeGreaterThan(0)
  await screenshot(page, 'map-no-webgl')
  await openPage(page, 'Wheels')
  await page.getByRole('button', { name: 'Next: Sides' }).waitFor()
})

test('saving over a map whose unknown space reads as free asks first', async (context) => {
  const folder = scratchFolder()
  const path = writeDrawnMap(folder, 'depot', [40, 30], (x) => (x < 10 ? GREY.unknown : GREY.free))
  writeFileSync(path, readFileSync(path, 'utf8').replace('0.196', '0.25'))
  const greys = () => readFileSync(join(folder, 'depot.pgm')).filter((grey) => grey === GREY.unknown).length
  const { page, answerDialogs } = await openDesktop(context, { args: [path], switches: NO_WEBGL })
  await answerDialogs(path, path)
  const question = page.getByRole('dialog', { name: 'Make unknown space free?' })
  await click(page, 'Save map…')
  await question.getByText('300 grey pixels').waitFor()
  await screenshot(page, 'map-overwrite')
  await click(page, 'Cancel')
  await click(page, 'Save map…')
  await question.waitFor()
  expect(greys()).toBe(300)
  await click(page, 'Save over it')
  await page.getByText(/^Saved depot/).waitFor()
  expect(greys()).toBe(0)
})
