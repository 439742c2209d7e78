import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { decode } from 'fast-png'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { profileSchema } from '../../main/profile/schema'
import { moveProfile, readProfile } from '../../main/profile/store'
import { pictureOf } from '../../main/studio/report/map-picture'
import { trendSection } from '../../main/studio/report/view/trend'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'
import { needChromium } from '../support/machine'
import { csv, drive, ROBOT } from '../support/run-tables'
import { startStudio } from '../support/studio'

const textOf = (markup) => markup.replace(/<style>.*<\/style>|<[^>]*>/gs, '').replace(/\s+/g, ' ')

function report(cwd, ...more) {
  const run = runCli(['report', '--profile', 'robot.yaml', '--out', 'r.html', '--json', ...more], { cwd })
  expect(run.status).toBe(0)
  return { ...run.json, text: textOf(readFileSync(join(cwd, 'r.html'), 'utf8')) }
}

/** Its thresholds read unknown space as free. */
function saveMap(folder, name) {
  writeFileSync(join(folder, 'm.pgm'), 'P2 3 1 255 0 205 254')
  const settings = { resolution: 2, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.25 }
  writeFileSync(join(folder, name), JSON.stringify({ image: 'm.pgm', ...settings }, null, 1))
  return join(folder, name)
}

const record = (run, radius, date = '2026-01-01T00:00:00Z') => {
  const estimate = { value: radius, low: radius - 0.0003, high: radius + 0.0003 }
  return {
    kind: 'wheels',
    date,
    inputs: [{ kind: 'file', path: run }],
    before: { left_radius: 0.05, right_radius: 0.05, baseline: 0.3 },
    result: { left_radius: estimate, right_radius: null, baseline: null },
  }
}

test('draws the paths only while the runs give the recorded result', () => {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'run.csv'), csv(drive()))
  runCli(['calibrate', 'run.csv', '--ticks-per-rev', ROBOT.ticksPerRev, '--out', 'robot.yaml'], { cwd })
  const whole = report(cwd, '--map', saveMap(cwd, 'm.yaml'))
  expect(whole.notes).toEqual([])
  for (const part of ['Odometry after', 'map-unknown-as-free', '6.0 × 2.0 m'])
    expect(whole.text).toContain(part)
  expect(Number(/Left radius ?([\d.]+) mm/.exec(whole.text)[1])).toBeCloseTo(ROBOT.leftRadius * 1000, 1)

  writeFileSync(join(cwd, 'run.csv'), csv(drive(undefined, 300)))
  const changed = report(cwd)
  expect(changed.text).toContain('no longer give the recorded result')
  expect(changed.text).not.toContain('Odometry after')

  rmSync(join(cwd, 'run.csv'))
  expect(report(cwd, '--map', 'gone.yaml').text).toMatch(/run.csv \(missing\).*The map is not shown/)
})

test('an empty profile gives plain statements, and no input is replaced', () => {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'robot.yaml'), 'version: 1\n')
  expect(report(cwd).text).toMatch(/Not measured.*No calibration has been applied.*No map has been saved/)
  saveMap(cwd, 'm.yaml')
  symlinkSync('m.pgm', join(cwd, 'link.html'))
  const contents = () => readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8'))
  const before = contents()
  for (const out of ['robot.yaml', 'link.html', 'r.html']) {
    const args = ['report', '--profile', 'robot.yaml', '--map', 'm.yaml', '--check', 'r.html', '--out', out]
    expect(runCli(args, { cwd }).status).toBe(2)
  }
  expect(contents()).toEqual(before)
})

// Two half-widths of 0.3 mm make one of 0.424 mm, and 0.518 mm for three values at once.
test.each([
  ['b.csv', 0.0496, /No change is significant.*−0.40 mm ?± 0.42 mm/],
  ['b.csv', 0.0495, /can be chance/],
  ['b.csv', 0.0494, /significant: the left radius has shrunk.*worn/],
  ['b.csv', 0.0506, /significant: the left radius has grown.*does not enlarge/],
  ['a.csv', 0.04, /cannot show whether/],
])('the trend from a.csv and 0.05 to %s and %f', (run, radius, sentence) => {
  const profile = profileSchema.parse({
    version: 1,
    calibrations: [record('a.csv', 0.05), record(run, radius)],
  })
  expect(textOf(trendSection(profile).source)).toMatch(sentence)
})

test('a large map is drawn north up, and keeps a wall of one cell', () => {
  const cells = new Int8Array(4000 * 6)
  cells[5 * 4000 + 3001] = 100
  const map = { width: 4000, height: 6, resolution: 0.05, origin: { x: 0, y: 0, yaw: 0 }, cells }
  const { data, width, height } = decode(Buffer.from(pictureOf(map, 'm').png, 'base64'))
  expect([width, height]).toEqual([1334, 2])
  expect([...data.keys()].filter((at) => data[at] < 128)).toEqual([1000])
})

test('the studio remembers a saved map, and reports what the Health page holds', async () => {
  const [folder, { call, profile }] = [scratchFolder(), startStudio()]
  const [path, out] = [join(folder, 'robot.yaml'), join(folder, 'r.html')]
  await call('profile.save', { path })
  await call('map.open', { path: saveMap(folder, 'old.yaml') })
  await call('map.save', { slot: 'document', path: join(folder, 'new.yaml') })
  expect(profile().files.map).toBe('new.yaml')
  await call('health.check', { paths: ['old.yaml'] })
  await expect
    .poll(async () => (await call('health.state')).files[0]?.status, { timeout: 30_000 })
    .toBe('done')
  await call('report.write', { out })
  expect(textOf(readFileSync(out, 'utf8'))).toMatch(/Map ?new.yaml.*old.yaml.*map-unknown-as-free/)

  await call('profile.save', { path })
  const moved = moveProfile(await readProfile(path), path, join(folder, 'copies', 'robot.yaml'))
  expect(moved.profile.files.map).toBe('../new.yaml')
})

test('names full of markup stay text in a browser, which fetches nothing', async (context) => {
  const executablePath = needChromium(context)
  const cwd = scratchFolder()
  const name = `"'></title></text></svg><script>alert(1)</script><iframe src=x>&amp;`
  const file = `'><iframe src=x>`
  const told = { date: name, verdict: name }
  const inputs = [{ kind: 'recording', path: name, reference: name }]
  const calibrations = [
    record(name, 0.05, name),
    { ...record(`${name}2`, 0.049), ...told, mount: { x: null, y: null, yaw: null } },
    {
      kind: 'noise',
      ...told,
      inputs,
      result: [{ subject: name, kind: 'sigma', axis: name, before: 0, after: 1 }],
    },
    {
      kind: 'tags',
      ...told,
      inputs,
      result: { robots: [name], watchtowers: [{ name, x: 0, y: 0, z: 1 }], placed: [] },
    },
  ]
  writeFileSync(
    join(cwd, 'robot.yaml'),
    JSON.stringify({ version: 1, name, laser: { frame: name }, calibrations }),
  )
  const map = saveMap(cwd, process.platform === 'win32' ? 'm.yaml' : `${file}.yaml`)
  expect(report(cwd, '--map', map).text).not.toMatch(/NaN|undefined|Infinity/)

  const browser = await chromium.launch({ executablePath })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const heard = []
  page.on('console', (message) => heard.push(message.text()))
  page.on('request', (request) => heard.push(request.url()))
  const url = pathToFileURL(join(cwd, 'r.html')).href
  await page.goto(url)
  expect(heard.filter((text) => !text.startsWith('data:'))).toEqual([url])
  expect(await page.locator('script, iframe').count()).toBe(0)
  expect(await page.title()).toBe(`${name}: calibration report`)
  expect(await page.locator('h1').textContent()).toBe(name)
  expect(await page.locator('svg text').allTextContents()).toContain(name)
  // The policy lets the report's own sheet through.
  expect(await page.evaluate(() => getComputedStyle(document.body).fontFamily)).toContain('Inter')
})
