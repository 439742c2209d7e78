import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { scratchFolder } from '../support/files'
import { NO_WEBGL } from '../support/webgl'
import { openBrowser } from '../support/window'

test('a robot is calibrated, exported and saved by keyboard alone', async (context) => {
  const folder = scratchFolder()
  const { page } = await openBrowser(context, { switches: NO_WEBGL })
  const { keyboard } = page
  const focused = () =>
    page.evaluate(() => {
      const element = document.activeElement
      const name = element.ariaLabel ?? element.labels?.[0]?.innerText ?? element.innerText
      return {
        name,
        lost: element === document.body,
        ring: getComputedStyle(element).outlineStyle !== 'none',
      }
    })
  const expectFocus = (name: string) =>
    expect.poll(async () => (await focused()).name, { timeout: 10_000 }).toMatch(new RegExp(`^${name}`))

  /** Tabs forward to a control, which must be near and show a ring, and presses it. */
  async function press(name: string) {
    await page.getByRole('button', { name, disabled: false }).first().waitFor()
    for (let tabs = 0; !(await focused()).name.startsWith(name) || (await focused()).lost; tabs++) {
      expect(tabs, `Tab presses to ${name}`).toBeLessThan(15)
      expect((await focused()).lost, `focus lost before ${name}`).toBe(false)
      await keyboard.press('Tab')
    }
    expect((await focused()).ring, `focus ring of ${name}`).toBe(true)
    await keyboard.press('Enter')
  }
  async function answer(field: string, text: string) {
    await expectFocus(field)
    await keyboard.press('Control+a')
    await keyboard.insertText(text)
    await keyboard.press('Enter')
  }

  await page.getByRole('heading', { name: 'Wheelwright' }).waitFor()
  await keyboard.press('Alt+2')
  await keyboard.press('F1')
  await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor()
  await keyboard.press('Escape')
  await press('Next: Runs')
  await expectFocus('Runs')

  await press('Straight line')
  await answer('Distance by tape', '5.1')
  await page.getByText('5.1 mm is too short. For metres, type “5.1 m”.').waitFor()
  await answer('Distance by tape', '5.1 m')
  await answer('Ended to the left by', '0')
  await answer('Distance by odometry', '5 m')
  await expectFocus('Straight line')

  await press('Next: Result')
  await expectFocus('Result')
  await press('Next: Apply')
  await press('Apply to the profile')
  await page.getByText('The profile has these values.').waitFor()
  await press('Export…')
  await press('Save…')
  await answer('File name or path', join(folder, 'controller'))
  await expectFocus('Export…')
  await keyboard.press('Control+s')
  await answer('File name or path', join(folder, 'rover'))
  await page.getByText('Saved', { exact: true }).waitFor()

  // Wheels of 50 mm that go 2% further than their odometry says are 51 mm.
  const read = (name: string) => parse(readFileSync(join(folder, name), 'utf8'))
  expect(read('rover.yaml').wheels.left_radius).toBeCloseTo(0.051, 5)
  expect(read('controller.yaml')['/**/diff_drive_controller'].ros__parameters.wheel_radius).toBeCloseTo(
    0.051,
    5,
  )
})
