import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { EXAMPLE_ROBOT } from '../../main/calibration/wheels/example'
import { accessibilityProblems, expectAccessible } from '../support/axe'
import { realData, scratchFolder } from '../support/files'
import { click, fill, openPage, rowNumbers, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { openBrowser, openDesktop } from '../support/window'

async function applyResult(page) {
  await click(page, 'Next: Apply')
  await click(page, 'Apply to the profile')
  await page.getByText('The profile has these values.').waitFor()
}

test('Electron: the example is calibrated, saved, and found again after a restart', async (context) => {
  const first = await openDesktop(context, { switches: NO_WEBGL })
  await screenshot(first.page, 'start')
  await expectAccessible(first.page)
  await click(first.page, /example/)
  await click(first.page, 'Next: Result')
  await applyResult(first.page)
  await screenshot(first.page, 'wheels-apply')
  const path = join(scratchFolder(), 'example.yaml')
  await first.answerDialogs(path)
  await first.clickMenu('save')
  await first.page.getByText('Saved', { exact: true }).waitFor()
  await first.close()

  const { wheels } = parse(readFileSync(path, 'utf8'))
  expect(wheels.left_radius / EXAMPLE_ROBOT.truth.leftRadius).toBeCloseTo(1, 2)
  expect(wheels.baseline / EXAMPLE_ROBOT.truth.baseline).toBeCloseTo(1, 2)

  const { page } = await openDesktop(context, { home: first.home, switches: NO_WEBGL })
  await click(page, /example\.yaml/)
  const history = await page.getByRole('table', { name: 'Calibrations' }).innerText()
  expect(history).toContain((wheels.baseline * 1000).toFixed(3))
  await screenshot(page, 'robot')
  await expectAccessible(page)
})

test('Electron: 29 real runs are mapped, fitted and as good as the published values', async (context) => {
  const runs = realData(context, 'wheels/optiodom')
  const { page, answerDialogs } = await openDesktop(context, { switches: NO_WEBGL })
  await answerDialogs(runs)
  await click(page, /^Open a file/)
  for (const [index, role] of ['t', 'x', 'y', 'theta', 'right', 'left'].entries()) {
    await page.getByLabel(`Column ${index + 1}`, { exact: true }).selectOption(role)
  }
  // The arrow keys pass through the role of another column, which must get it back.
  await page.getByLabel('Column 6', { exact: true }).press('ArrowDown')
  await page.keyboard.press('ArrowUp')
  await page.getByText(/rows, with counts since/).waitFor()
  await screenshot(page, 'wheels-import')
  await expectAccessible(page)
  await click(page, 'Add 29 runs')
  await page.getByText('The radii assume 4096 counts per turn').waitFor()
  await click(page, 'Check it')
  await fill(page, { 'Left radius': 42, 'Right radius': '4,2 cm', Baseline: 200, 'Counts per turn': 2796.8 })
  await screenshot(page, 'wheels-dimensions')
  await expectAccessible(page)
  await click(page, /^Result/)
  await page.getByRole('table', { name: 'Position error' }).waitFor()
  await screenshot(page, 'wheels-result')
  await expectAccessible(page)

  expect(await rowNumbers(page, 'Before')).toEqual([expect.closeTo(55, 0), expect.closeTo(162, 0)])
  const [rms, max] = await rowNumbers(page, 'After')
  expect(rms).toBeLessThanOrEqual(21)
  expect(max).toBeLessThanOrEqual(75)
})

test('Chromium: tape measurements are calibrated, exported, saved, and found again', async (context) => {
  const folder = scratchFolder()
  const first = await openBrowser(context, { switches: NO_WEBGL })
  const { page } = first
  await click(page, 'Wheels')
  await fill(page, { 'Left radius': 40, 'Right radius': 40, Baseline: 250 })
  await click(page, 'Next: Runs')
  await screenshot(page, 'wheels-empty')

  // Wheels 1.6% larger than thought go 1.6% further.
  await click(page, /^Straight line/)
  await fill(page, { 'Distance by tape': '200 in', 'Ended to the left by': 0, 'Distance by odometry': '5 m' })
  await screenshot(page, 'wheels-tape')
  await expectAccessible(page)
  await click(page, 'Add run')
  await page.getByText('Still needed.').waitFor()
  expect(await rowNumbers(page, 'Baseline')).toEqual([NaN])

  await click(page, /^Turns on the spot/)
  await fill(page, { 'Whole turns': 5, 'Angle left over': -36 })
  await screenshot(page, 'wheels-spin')
  await click(page, 'Add run')
  await page.getByText('Would help most.').waitFor()
  await click(page, /^Square/)
  await screenshot(page, 'wheels-square')
  await fill(page, { 'Side of the square': 2 })
  await page.getByText('2 mm is too short').waitFor()
  await page.getByRole('radio', { name: 'm', exact: true }).check()
  await page.getByText('too short').waitFor({ state: 'detached' })
  expect(await page.getByLabel('Side of the square').inputValue()).toBe('2')
  await click(page, 'Cancel')
  await screenshot(page, 'wheels-runs')
  await expectAccessible(page)
  await click(page, 'Next: Result')
  await click(page, 'Dark theme')
  await screenshot(page, 'wheels-tape-result')
  await applyResult(page)
  const radius = 0.04 * 1.016
  const baseline = (0.25 * 1.016 * 1800) / 1764

  const controller = join(folder, 'controllers.yaml')
  writeFileSync(
    controller,
    'base:\n  ros__parameters:\n    wheel_separation: 0.25 # drawing\n    wheel_radius: 0.04\n    publish_rate: 50.0\n',
  )
  await click(page, 'Export…')
  await click(page, 'Change my own file…')
  await page.getByLabel('File name or path').fill(controller)
  await screenshot(page, 'file-picker')
  await expectAccessible(page)
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: 'Change the file' }).waitFor()
  await screenshot(page, 'wheels-export')
  await expectAccessible(page)
  await click(page, 'Change the file')
  await page.getByText(/^\s*Wrote/).waitFor()
  const written = parse(readFileSync(controller, 'utf8')).base.ros__parameters
  expect(written.wheel_separation * (written.wheel_separation_multiplier ?? 1)).toBeCloseTo(baseline, 5)
  expect(written.wheel_radius * (written.left_wheel_radius_multiplier ?? 1)).toBeCloseTo(radius, 5)

  await page.keyboard.press('Control+s')
  await page.getByLabel('File name or path').fill(join(folder, 'rover'))
  await page.keyboard.press('Enter')
  await page.getByText('Saved', { exact: true }).waitFor()
  await first.close()

  const second = await openBrowser(context, { home: first.home, switches: NO_WEBGL })
  await click(second.page, /rover\.yaml/)
  expect(await second.page.getByRole('table', { name: 'Calibrations' }).innerText()).toContain(
    (baseline * 1000).toFixed(2),
  )
})

test('Chromium: a dropped profile opens after a question about unsaved changes, and its text stays text', async (context) => {
  const { page } = await openBrowser(context, { switches: NO_WEBGL })
  await openPage(page, 'Robot')
  await page.getByRole('radio', { name: 'Profile' }).check()
  await fill(page, { 'Robot name': 'Mine' })
  await page.getByText('Unsaved changes').waitFor()
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File(['version: 1\nname: <b>Theirs</b>\n'], 'theirs.yaml'))
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }))
  })
  await click(page, 'Don’t save')
  await expect.poll(() => page.getByLabel('Robot name').inputValue()).toBe('<b>Theirs</b>')
  expect(await page.locator('header').innerText()).toContain('<b>Theirs</b>')
  await expectAccessible(page)

  // The check itself: a nameless button, text that only the dark theme hides, and a box that is too wide.
  await page.locator('header').evaluate((header) => {
    header.insertAdjacentHTML('afterbegin', '<button></button><p>Black</p>')
    header.querySelector('p').style.color = 'black'
    header.appendChild(document.createElement('hr')).style.minWidth = '1400px'
  })
  const found = (await accessibilityProblems(page)).map((problem) => problem.split(':')[0])
  expect(new Set(found)).toEqual(new Set(['button-name (light)', 'color-contrast (dark)', 'overflow']))
})
