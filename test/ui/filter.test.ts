import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { writeRecording } from '../../main/io/recording/recorder'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { expectAccessible } from '../support/axe'
import { scratchFolder } from '../support/files'
import { click, openPage, screenshot } from '../support/page'
import { NO_WEBGL } from '../support/webgl'
import { openDesktop } from '../support/window'

test('a simulated drive is tuned, compared, applied and exported', { timeout: 180_000 }, async (context) => {
  const folder = scratchFolder()
  const drive = join(folder, 'drive.mcap')
  const { truth, messages } = simulateMessages({ seed: 1, duration: 45, scans: false, tags: false })
  await writeRecording(drive, messages)
  const { page, answerDialogs } = await openDesktop(context, { switches: NO_WEBGL })
  // Each wait ends when the page shows a worker's result, which a busy machine can hold back.
  page.setDefaultTimeout(120_000)
  await openPage(page, 'Filter')
  await answerDialogs(drive)
  await click(page, 'Open a recording…')
  await page.getByRole('img', { name: 'The filter’s trajectory' }).waitFor()
  await screenshot(page, 'filter-data')

  await click(page, 'Next: Sources')
  await page.getByLabel('vy of /odom').uncheck()
  await page.getByText('Unsaved changes').waitFor()
  await screenshot(page, 'filter-sources')
  await expectAccessible(page)
  await click(page, 'Next: Tune')
  await click(page, 'Auto-tune')
  await click(page, 'Cancel')
  await click(page, 'Auto-tune')
  await page.getByText('On data left out of the fit', { exact: true }).waitFor()
  await screenshot(page, 'filter-tune')
  await expectAccessible(page)

  await click(page, 'Next: Compare')
  await page.getByText('After, with 2σ ellipses').waitFor()
  await screenshot(page, 'filter-compare')
  await expectAccessible(page)
  // With a sigma a thousand times too large, no measurement is a surprise.
  const imu = page.getByRole('region', { name: '/imu' })
  const nis = async () => parseFloat((await imu.getByText(/^\s*NIS/).innerText()).replace('NIS', ''))
  const tuned = await nis()
  await page.getByRole('region', { name: '/odom' }).getByLabel('vyaw').press('End')
  await imu.getByLabel('vyaw').press('End')
  await expect.poll(nis, { timeout: 120_000 }).toBeLessThan(tuned / 10)
  await click(page, 'Reset the sliders')

  await click(page, 'Next: Apply')
  await click(page, 'Apply to the profile')
  await page.getByText('The profile has these values.').waitFor()
  const [profileFile, ekfFile] = [join(folder, 'robot.yaml'), join(folder, 'ekf.yaml')]
  await answerDialogs(profileFile, ekfFile)
  await click(page, 'Save the profile')
  await page.getByText('Saved', { exact: true }).waitFor()
  await click(page, 'Export…')
  await click(page, 'Save…')
  await page.getByText(/^\s*Wrote/).waitFor()
  await screenshot(page, 'filter-export')

  const { filter, calibrations } = parse(readFileSync(profileFile, 'utf8'))
  const gyro = filter.odom_sources.find(({ type }) => type === 'imu').sigma.vyaw
  expect(Math.abs(gyro / truth.noise.gyroSigma - 1)).toBeLessThan(0.2)
  expect(calibrations).toMatchObject([{ kind: 'noise' }])
  const [local] = Object.values(parse(readFileSync(ekfFile, 'utf8')))
  expect(local.ros__parameters.odom0_config.slice(6, 8)).toEqual([true, false])
})
