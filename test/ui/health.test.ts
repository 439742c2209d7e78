import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeRecording } from '../../main/io/recording/recorder'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { expectAccessible } from '../support/axe'
import { ros2, TWO_YAWS, written, writtenMap } from '../support/faulty-files'
import { scratchFolder } from '../support/files'
import { click, openPage, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { openDesktop } from '../support/window'

test(
  'faults in files and in a replay show on the Health page and in a wizard',
  { timeout: 180_000 },
  async (context) => {
    const recording = join(scratchFolder(), 'drive.mcap')
    const { messages } = simulateMessages({
      duration: 20,
      scans: false,
      tags: false,
      fault: 'imu-gravity',
    })
    await writeRecording(recording, messages)
    const config = written('ekf.yaml', ros2([...TWO_YAWS, '<b>datum: [1, 2.5]']))
    const { page, answerDialogs } = await openDesktop(context, { switches: NO_WEBGL })
    const detail = page.getByRole('region', { name: 'Finding', exact: true })
    const shows = (text: string) => detail.getByText(text).first().waitFor()

    await openPage(page, 'Health')
    await screenshot(page, 'health-empty')
    await answerDialogs([recording, config, writtenMap({ free: 0.25 }), written('notes.yaml', 'a: 1')])
    await click(page, 'Check files…')
    await shows('imu-gravity')
    await page.getByRole('region', { name: 'Timeline' }).waitFor()
    await click(page, /notes.yaml Cannot be read/)
    expect(await page.getByRole('alert').innerText()).toContain('is no map')
    await screenshot(page, 'health-unreadable')
    await click(page, /map.yaml 1 warning/)
    await shows('Set free_thresh to 0.196')

    await click(page, /ekf.yaml 1 error 1 warning/)
    await shows('line 7: <b>datum mixes whole numbers')
    await page.getByRole('button', { name: /Two absolute sources/ }).press('Enter')
    await shows('odom0 and imu0 both give yaw')
    expect(await detail.locator('[aria-current]').innerText()).toMatch(/^6\s+imu0_config/)
    await screenshot(page, 'health-config')
    await expectAccessible(page)
    writeFileSync(config, ros2(TWO_YAWS.slice(0, 2)))
    await click(page, 'Check again')
    await page.getByRole('heading', { name: 'Nothing found' }).waitFor()
    await screenshot(page, 'health-clear')

    await openPage(page, 'Filter')
    await answerDialogs(recording)
    await click(page, 'Open a recording…')
    await click(page, /Health: .*Gravity reads wrong/)
    await screenshot(page, 'health-in-wizard')
    await expectAccessible(page)
    await page.getByRole('dialog').getByRole('button').first().press('Enter')
    await shows('imu-gravity')
    await detail.getByRole('img', { name: /^Evidence/ }).waitFor()
    await screenshot(page, 'health-recording')
    await expectAccessible(page)

    await openPage(page, 'Robot')
    await answerDialogs(recording)
    await click(page, 'Replay a recording…')
    await page
      .getByRole('contentinfo')
      .getByRole('button', { name: /warning|error/ })
      .click()
    await expect
      .poll(() => page.locator('[aria-current=true]').first().innerText())
      .toContain('Live: drive.mcap')
    await shows('imu-gravity')
  },
)
