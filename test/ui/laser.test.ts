import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { BASE_FROM_LASER } from '../../main/io/simulator/truth'
import { expectAccessible } from '../support/axe'
import { click, openPage, rowNumbers, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { openDesktop } from '../support/window'

test('the simulated robot is calibrated by just driving around', { timeout: 120_000 }, async (context) => {
  const { app, page, home } = await openDesktop(context, { switches: NO_WEBGL })
  await click(page, /^Simulated robot/)
  await page.getByText('Simulator, live').waitFor()
  await page.getByRole('radio', { name: '16×' }).check()
  await openPage(page, 'Wheels')
  await click(page, 'Next: Sides')
  await click(page, 'Next: Runs')

  // A drive that is left is kept until the user says otherwise.
  await click(page, /^Just drive around/)
  await screenshot(page, 'laser-start')
  await expectAccessible(page)
  await page.keyboard.press('Space')
  await page.getByText('Drive straight ahead').waitFor()
  await screenshot(page, 'laser-driving')
  await page.keyboard.press('Escape')
  await page.getByText('is not a run yet').waitFor()
  await screenshot(page, 'laser-runs')
  await click(page, 'Discard')
  await expect.poll(() => readdirSync(join(home, 'drives'))).toEqual([])

  await click(page, /^Just drive around/)
  await click(page, 'Let the simulator drive it')
  await page.getByText('You can stop.').waitFor({ timeout: 60_000 })
  await screenshot(page, 'laser-done')
  await page.keyboard.press('Space')
  await page.getByRole('region', { name: 'Timeline' }).waitFor({ timeout: 60_000 })
  await screenshot(page, 'laser-result')
  await expectAccessible(page)

  // The guidance says to stop at 0.5%, 5 mm and 0.5°.
  const { truth } = simulateMessages({ seed: 1, duration: 1 })
  const { x, y, yaw } = BASE_FROM_LASER
  const expected = {
    'Left radius': [truth.leftRadius * 1000, truth.leftRadius * 5],
    'Right radius': [truth.rightRadius * 1000, truth.rightRadius * 5],
    Baseline: [truth.baseline * 1000, truth.baseline * 5],
    'Laser x': [x * 1000, 5],
    'Laser y': [y * 1000, 5],
    'Laser yaw': [(yaw * 180) / Math.PI, 0.5],
  }
  for (const [name, [value, tolerance]] of Object.entries(expected))
    expect(Math.abs((await rowNumbers(page, name))[0] - value), name).toBeLessThan(tolerance)

  await click(page, 'Next: Apply')
  await click(page, 'Apply to the profile')
  await page.getByText('The profile has these values.').waitFor()
  await screenshot(page, 'laser-apply')
  await expectAccessible(page)
  await click(page, 'Laser mount…')
  await page.getByText('static_transform_publisher').waitFor()
  await page.getByRole('radio', { name: 'URDF origin' }).check()
  await page.getByText('<origin').waitFor()
  await click(page, 'Copy')
  await screenshot(page, 'laser-export')
  const copied = await app.evaluate(({ clipboard }) => clipboard.readText())
  expect(Number(/<origin xyz="(\S+)/.exec(copied)[1])).toBeCloseTo(x, 2)
})
