import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { WATCHTOWERS } from '../../main/io/simulator/tags'
import { expectAccessible } from '../support/axe'
import { realData, scratchFolder } from '../support/files'
import { click, fill, openPage, rowNumbers, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { openDesktop } from '../support/window'

const SLOW = { timeout: 60_000 }
const near = (values) => values.map((value) => expect.closeTo(value, 1))

test('the wizard finds that autobot01 and tag 417 are one robot', { timeout: 180_000 }, async (context) => {
  const [bag, ...lists] = ['autolab.bag', 'apriltagsDB.yaml', 'linus_loop.yaml'].map((name) =>
    realData(context, `tags/${name}`),
  )
  const folder = scratchFolder()
  const { page, answerDialogs, problems } = await openDesktop(context, { switches: NO_WEBGL })
  await openPage(page, 'Tags')
  await answerDialogs(lists, bag, join(folder, 'results'), join(folder, 'robot.yaml'))
  await click(page, 'Import a list…')
  await page.getByText('552 tags listed, 9 surveyed.').waitFor()
  await click(page, 'Open a recording…')
  await page.getByText('9,768 sightings').waitFor(SLOW)
  await screenshot(page, 'tags-data')

  await click(page, 'Next: Attribute')
  const finding = page
    .getByRole('region', { name: 'Findings' })
    .getByRole('status')
    .filter({ hasText: 'autobot01' })
    .filter({ hasText: '417' })
  await page.getByRole('rowheader', { name: '417' }).click()
  await screenshot(page, 'tags-attribute')
  await expectAccessible(page)
  await finding.getByRole('button').first().click()
  await page
    .getByRole('region', { name: 'Aliases' })
    .getByText(/autobot01 is autobot18|autobot18 is autobot01/)
    .waitFor()
  await finding.waitFor({ state: 'detached', ...SLOW })

  await page.getByRole('button', { name: 'Show tag 302' }).press('Enter')
  await page.locator('[role=grid]:focus').waitFor()

  await click(page, 'Next: Mounts')
  await fill(page, { 'Tilt down': 12 })
  await page.getByText('Use the default').waitFor()
  await screenshot(page, 'tags-mounts')
  await expectAccessible(page)
  await click(page, 'Next: Solve')
  await page.getByText('Solving…').waitFor({ state: 'detached', ...SLOW })
  await expect.poll(() => rowNumbers(page, 'watchtower02'), SLOW).toEqual(near([1.13, -0.09, 0.65]))
  await page.getByRole('application', { name: 'The lab from above' }).waitFor()
  await screenshot(page, 'tags-solve')
  await expectAccessible(page)

  await click(page, 'Next: Apply')
  await page.getByLabel('This profile’s robot').selectOption('autobot02')
  await click(page, 'Apply to the profile')
  await click(page, 'Store the files…')
  await page.getByText(/^\s*Wrote/).waitFor()
  await screenshot(page, 'tags-apply')
  await click(page, 'Save the profile')
  await page.getByText('Saved', { exact: true }).waitFor()
  const { tags, calibrations } = parse(readFileSync(join(folder, 'robot.yaml'), 'utf8'))
  expect(tags.robot).toBe('autobot02')
  expect(tags.list.filter(({ pose }) => pose)).toHaveLength(9)
  expect(Object.values(tags.mounts)[0].camera.rpy[0]).toBeCloseTo((-102 * Math.PI) / 180, 6)
  expect(calibrations).toMatchObject([{ kind: 'tags' }])
  expect(readdirSync(join(folder, 'results'))).toContain('autobot02.tum')
  expect(problems).toEqual([])
})

test(
  'the table edits a thousand tags, and the simulated lab solves live',
  { timeout: 180_000 },
  async (context) => {
    const { app, page, clickMenu } = await openDesktop(context, { switches: NO_WEBGL })
    const cells = (id) =>
      page
        .getByRole('row')
        .filter({ has: page.getByRole('rowheader', { name: `${id}`, exact: true }) })
        .getByRole('gridcell')
        .allInnerTexts()
    const kindAndName = (id) => expect.poll(async () => (await cells(id)).slice(2, 4), { timeout: 20_000 })
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key)
    }
    await openPage(page, 'Tags')
    await click(page, 'Next: Attribute')
    await click(page, 'Add…')
    await fill(page, { Ids: '0-999', Name: 'bay01' })
    await click(page, /^Add$/)
    await page.getByRole('rowheader', { name: '1', exact: true }).click()
    expect(await page.getByRole('row').count()).toBeLessThan(50)
    await press('ArrowRight', 'ArrowRight', 'ArrowRight', 'Shift+ArrowDown', 'Shift+ArrowDown', 'r', 'Enter')
    await kindAndName(3).toEqual(['Robot', 'bay04'])
    await kindAndName(4).toEqual(['', 'bay05'])
    await app.evaluate(({ clipboard }) => clipboard.writeText('sign\t=stop\nlight\t<b>\n'))
    await press('Control+v')
    await kindAndName(2).toEqual(['Light', '<b>'])
    await click(page, /dark/i)
    await screenshot(page, 'tags-table')
    await clickMenu('undo')
    await kindAndName(2).toEqual(['Robot', 'bay03'])
    await page.getByRole('grid').press('Control+End')
    await kindAndName(999).toEqual(['', 'bay1000'])
    await press('Control+a', 'Home', 'Delete')
    await page.getByText('No tags yet').waitFor()

    await click(page, 'Back')
    await click(page, 'Watch the simulated lab live')
    await click(page, 'Don’t save')
    await page.getByText(/sightings of/).waitFor(SLOW)
    await click(page, /Solve$/)
    await expect
      .poll(() => rowNumbers(page, WATCHTOWERS[0].name), SLOW)
      .toEqual(near(WATCHTOWERS[0].pose.position))
    await screenshot(page, 'tags-simulated')
    await click(page, 'Next: Apply')
    await click(page, 'Apply to the profile')
    await page.getByText('The profile has this result.').waitFor()
  },
)
