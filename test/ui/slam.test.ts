import { expect, test } from 'vitest'
import { expectAccessible } from '../support/axe'
import { writeRingLog } from '../support/live-map'
import { click, openPage, screenshot } from '../support/page'
import { openDesktop } from '../support/window'

test(
  'a closure is chosen by keyboard and by pointer, struck out, and undone',
  { timeout: 90_000 },
  async (context) => {
    const { page, answerDialogs } = await openDesktop(context)
    await openPage(page, 'Map')
    await page.getByRole('checkbox', { name: 'SLAM' }).check()
    await page.getByRole('radio', { name: 'Inspect and repair' }).check()
    await answerDialogs(writeRingLog().path)
    await click(page, 'Open a recording…')
    const list = page.getByLabel('Closure', { exact: true })
    const inUse = async () =>
      parseInt(/(\d+) closures in use/.exec(await page.getByLabel('SLAM graph').innerText())![1])
    const all = await inUse()

    // Once the view has been moved, it centres on the closure that is chosen.
    await click(page, 'Zoom in')
    await list.press('ArrowDown')
    const first = await list.inputValue()
    await page.keyboard.press('Tab')
    await page.keyboard.press('Enter')
    await page.getByRole('checkbox', { name: 'Struck-out closure' }).waitFor()
    expect(await inUse()).toBe(all - 1)
    await screenshot(page, 'slam-struck')
    await expectAccessible(page)

    await click(page, 'Undo strike out a closure')
    await expect.poll(inUse).toBe(all)
    await list.selectOption({ index: 0 })
    await page.getByRole('application').click()
    await expect.poll(() => list.inputValue()).toBe(first)
  },
)
