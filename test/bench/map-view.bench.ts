import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { _electron, type Page } from 'playwright-core'
import { findElectron } from '../../main/cli/launch/binary'
import { hasDisplay } from '../../main/cli/launch/system'
import { GREY, writeDrawnMap } from '../support/drawn-map'
import { SOFTWARE_WEBGL } from '../support/webgl'
import { printTable, type Row } from './table'

const SIDE = 4000
const MOVES = 120

/** Text, since the compiler would add helpers to a function that the page does not have. */
const COUNT_WORK = `{
  window.work = { frames: 0, cells: 0 }
  const gl = WebGLRenderingContext.prototype
  const { clear, texSubImage2D } = gl
  gl.clear = function (mask) { work.frames++; clear.call(this, mask) }
  gl.texSubImage2D = function (...all) { work.cells += all[4] * all[5]; texSubImage2D.apply(this, all) }
}`

/** Paints across the whole map in view. Counts all of the page's script, not only the drawing. */
async function measure(page: Page): Promise<Row[]> {
  await page.getByRole('button', { name: 'Paint' }).click()
  await page.getByRole('radio', { name: 'Occupied' }).check()
  await page.getByLabel('Brush width').fill('3')
  await page.waitForTimeout(4000)
  const { x, y, width, height } = (await page.getByRole('application').boundingBox())!
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' })
  const scriptSeconds = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')!
      .value
  await page.mouse.move(x + width / 2 + 200, y + height / 2)
  await page.evaluate(COUNT_WORK)
  await page.mouse.down()
  const start = await scriptSeconds()
  for (let move = 1; move <= MOVES; move++) {
    const turn = (2 * Math.PI * move) / MOVES
    await page.mouse.move(x + width / 2 + 200 * Math.cos(turn), y + height / 2 + 200 * Math.sin(turn))
  }
  const seconds = (await scriptSeconds()) - start
  const { frames, cells } = await page.evaluate<{ frames: number; cells: number }>('work')
  const ms = (1000 * seconds) / frames
  const share = cells / frames / SIDE ** 2
  return [
    {
      measure: `Script per frame, of ${frames}`,
      value: `${ms.toFixed(2)} ms`,
      target: 'under 4 ms',
      met: ms < 4,
    },
    {
      measure: 'Uploaded per frame',
      value: `${(100 * share).toFixed(2)}% of the map`,
      target: 'some, under 1%',
      met: share > 0 && share < 0.01,
    },
  ]
}

async function rows(): Promise<Row[]> {
  const executablePath = findElectron(process.cwd())
  if (!executablePath || !hasDisplay())
    return [{ measure: 'Script per frame', value: 'skipped: needs Electron and a display (xvfb-run)' }]
  const home = mkdtempSync(join(tmpdir(), 'wheelwright-'))
  const map = writeDrawnMap(home, 'site', [SIDE, SIDE], (x, y) =>
    x % 200 && y % 200 ? GREY.free : GREY.occupied,
  )
  const app = await _electron.launch({
    executablePath,
    args: [...SOFTWARE_WEBGL, resolve('test/support/electron-entry.cjs'), map],
    env: { ...process.env, WHEELWRIGHT_HOME: home },
  })
  try {
    return await measure(await app.firstWindow())
  } finally {
    app.process().kill('SIGKILL')
    await once(app.process(), 'exit')
    rmSync(home, { recursive: true, force: true, maxRetries: 5 })
  }
}

void rows().then((found) => printTable(`Map view, ${SIDE} × ${SIDE} cells`, found))
