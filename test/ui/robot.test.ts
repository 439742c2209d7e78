import { join } from 'node:path'
import { expect, test } from 'vitest'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { expectAccessible } from '../support/axe'
import { scratchFolder } from '../support/files'
import { click, openPage, rowNumbers, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { openDesktop } from '../support/window'

const toNumber = (text: string) => parseFloat(text.replace(/,/g, '').replace('−', '-'))
const readOut = async (page, label: string) =>
  toNumber(await page.locator(`dt:text-is("${label}") + dd`).innerText())

/** The robot rolls on after a key is let go, the further the later that is. Only the difference shows a turn. */
async function hold(page, key: string, farEnough: (first: number, second: number) => boolean) {
  const counters = async () =>
    (await page.locator('dt:text-matches("counter$") + dd').allInnerTexts()).map(toNumber)
  await page.keyboard.down(key)
  await expect.poll(async () => farEnough(...(await counters()))).toBe(true)
  await page.keyboard.up(key)
}

async function letItDrive(page, drive: RegExp) {
  await click(page, drive)
  await click(page, 'Let the simulator drive it')
  await page.getByText('What does the tape say?').waitFor()
}

async function readTape(page) {
  await click(page, 'Fill in')
  await screenshot(page, 'live-measure')
  await click(page, 'Add run')
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}

test(
  'the simulated robot is calibrated by tape to 0.3%, across a crash',
  { timeout: 180_000 },
  async (context) => {
    const first = await openDesktop(context, { switches: NO_WEBGL })
    let { page } = first
    await click(page, /^Simulated robot/)
    await page.getByText('Simulator, live').waitFor()
    await openPage(page, 'Wheels')
    await click(page, 'Next: Sides')
    await hold(page, 'ArrowUp', (first) => first > 3000)
    await screenshot(page, 'live-sides')
    await page.keyboard.press('Space')
    await page.getByText('Now turn it left').waitFor()
    await hold(page, 'ArrowLeft', (first, second) => second - first > 6000)
    await page.keyboard.press('Space')
    await page.getByText('Both wheels are on the right sides').waitFor()

    await openPage(page, 'Robot')
    await page.getByRole('radio', { name: '16×' }).check()
    await openPage(page, 'Wheels')
    await click(page, 'Next: Runs')
    await letItDrive(page, /^Straight line/)
    await readTape(page)
    await page.getByText('Still needed.').waitFor()
    await letItDrive(page, /^Turns on the spot/)

    first.app.process().kill('SIGKILL')
    await first.exited
    ;({ page } = await openDesktop(context, { home: first.home, switches: NO_WEBGL }))
    await openPage(page, 'Wheels')
    await click(page, 'Next: Runs')
    await click(page, 'Measure it')
    await readTape(page)
    await page.getByText('Would help most.').waitFor()

    const { truth } = simulateMessages({ seed: 1, duration: 1 })
    const expected = {
      'Left radius': truth.leftRadius,
      'Right radius': truth.rightRadius,
      Baseline: truth.baseline,
    }
    for (const [name, metres] of Object.entries(expected)) {
      const [millimetres] = await rowNumbers(page, name)
      expect(Math.abs(millimetres / 1000 / metres - 1), name).toBeLessThan(0.003)
    }
  },
)

test('a session is recorded, replayed, paused and sought', async (context) => {
  const file = join(scratchFolder(), 'drive.mcap')
  const { page, answerDialogs } = await openDesktop(context, { switches: NO_WEBGL })
  await click(page, /^Real robot/)
  await screenshot(page, 'robot-connect')
  await expectAccessible(page)
  await click(page, 'Start the simulator')
  await page.getByRole('radio', { name: '16×' }).check()
  await answerDialogs(file)
  await click(page, 'Record…')
  await page.getByText(/Recording drive\.mcap (0:[2-5]|[1-9]\d*:)/).waitFor()
  await screenshot(page, 'robot-live')
  await click(page, 'Stop recording')
  await click(page, 'Disconnect')

  await answerDialogs(file)
  await click(page, 'Replay a recording…')
  await page.getByRole('heading', { name: 'Map', exact: true }).waitFor()
  await openPage(page, 'Robot')
  await expect.poll(() => readOut(page, 'Right counts'), { timeout: 20_000 }).not.toBeNaN()
  await click(page, 'Pause')
  await page.getByText('drive.mcap, paused').waitFor()
  await page.getByRole('slider').fill('15')
  await page.getByText(/^0:15 \//).waitFor()
  await expectAccessible(page)
})
