import { expect, onTestFinished, test } from 'vitest'
import { expectAccessible } from '../support/axe'
import { NO_SOCAT, startDevice } from '../support/devices'
import { click, fill, screenshot } from '../support/page'
import { openDesktop } from '../support/window'

test('Electron: a streaming board is set up, diagnosed and counted', async (context) => {
  if (NO_SOCAT) context.skip(NO_SOCAT)
  const device = await startDevice('lines', { interval: null })
  onTestFinished(device.stop)
  const { page } = await openDesktop(context)
  await click(page, /Real robot/)
  await page.getByLabel('Protocol').selectOption('roboclaw')
  await fill(page, { Port: `${device.path}9` })
  await page.getByRole('button', { name: 'Connect', exact: true }).click()
  await page.getByText('does not exist').waitFor()
  await screenshot(page, 'serial-missing')

  await page.getByLabel('Protocol').selectOption('lines')
  await fill(page, { Port: device.path, 'Right column': 3, 'Left column': 2 })
  await page.getByLabel('Right sign').selectOption('Negated')
  await screenshot(page, 'serial-settings')
  await page.getByRole('button', { name: 'Connect', exact: true }).click()
  const monitor = page.getByRole('region', { name: 'Serial traffic' })
  await monitor.waitFor()
  device.write(Buffer.from('f88078fe9e1800e0'.repeat(12), 'hex'))
  await monitor.getByText('probably not 115200').waitFor()
  await screenshot(page, 'serial-baud')

  device.write('\n')
  for (let k = 0; k <= 30; k++) device.write(`T:${k} L:${1000 + 20 * k} R:${-25 * k}\r\n`)
  const readOut = (label: string) => page.locator(`dt:text-is("${label}") + dd`).innerText()
  await expect.poll(() => readOut('Right counts'), { timeout: 10_000 }).toBe('750')
  expect([await readOut('Left counts'), await readOut('Raw left')]).toEqual(['600', '1600'])
  await screenshot(page, 'serial-live')
  await expectAccessible(page)
  expect(device.received).toBe('')
})
