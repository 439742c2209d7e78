import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { parse } from 'yaml'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'
import { advance, csv, drive, endsOnly, ROBOT } from '../support/run-tables'

vi.setConfig({ testTimeout: 60_000 })

const NOMINAL = ['--ticks-per-rev', 4096, '--radius', 0.05, '--baseline', 0.3]
const OPTIODOM = ['--ticks-per-rev', 2796.8, '--radius', 0.042, '--baseline', 0.2, '--json']
const PARAMETERS = ['leftRadius', 'rightRadius', 'baseline']

function folderWith(rows) {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'run.csv'), csv(rows))
  return { cwd }
}

function expectRobot(json) {
  for (const key of PARAMETERS) expect(json[key].value / ROBOT[key], key).toBeCloseTo(1, 3)
}

function realRuns(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.csv'))
  return files.map((file) =>
    readFileSync(join(folder, file), 'utf8')
      .trim()
      .split('\n')
      .map((line) => {
        const [t, x, y, theta, right, left] = line.split(',').map(Number)
        return { t, x, y, theta, right, left }
      }),
  )
}

function score(runs, json) {
  const robot = {
    ticksPerRev: 2796.8,
    ...Object.fromEntries(PARAMETERS.map((key) => [key, json[key].value])),
  }
  const errors = runs.flatMap((rows) => {
    let pose = [rows[0].x, rows[0].y, rows[0].theta]
    return rows.map((row, i) => {
      if (i) pose = advance(pose, row.left, row.right, robot)
      return Math.hypot(pose[0] - row.x, pose[1] - row.y)
    })
  })
  const rms = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length)
  return { rms, max: errors.reduce((a, b) => Math.max(a, b)) }
}

test('the 29 real runs come out as well as with the published parameters', (context) => {
  const folder = realData(context, 'wheels/optiodom')
  const { json, stderr } = runCli(['calibrate', folder, '--columns', 't,x,y,theta,right,left', ...OPTIODOM])
  expect(stderr).toBe('')
  expect(json.runs).toHaveLength(29)
  const { rms, max } = score(realRuns(folder), json)
  expect(rms).toBeLessThanOrEqual(0.021)
  expect(max).toBeLessThanOrEqual(0.075)
})

test('their final poses alone are nearly as good', (context) => {
  const runs = realRuns(realData(context, 'wheels/optiodom'))
  const folder = scratchFolder()
  runs.forEach((rows, i) => writeFileSync(join(folder, `${i}.csv`), csv(endsOnly(rows))))
  expect(score(runs, runCli(['calibrate', folder, ...OPTIODOM]).json).rms).toBeLessThanOrEqual(0.023)
})

test('--out creates a profile, which a later run reads, updates and exports', () => {
  const at = folderWith(drive())
  const path = join(at.cwd, 'robot.yaml')
  expect(runCli(['calibrate', 'run.csv', ...NOMINAL, '--out', 'robot.yaml'], at).stdout).toMatch(
    /Left radius +0.050000 +0.0492/,
  )
  writeFileSync(path, `# mine\n${readFileSync(path, 'utf8')}colour: red\n`)
  expectRobot(runCli(['calibrate', '--profile', path, '--out', path, '--json']).json)

  const text = readFileSync(path, 'utf8')
  expect(text).toMatch(/^# mine\n.*colour: red\n$/s)
  expect(parse(text).calibrations.map((record) => record.inputs)).toEqual(
    Array(2).fill([{ kind: 'file', path: 'run.csv' }]),
  )

  const exporting = ['export', '--profile', 'robot.yaml', '--format', 'diff-drive', '--out', 'drive.yaml']
  expect([runCli(exporting, at).status, runCli(exporting, at).status]).toEqual([0, 0])
  const exported = Object.values(parse(readFileSync(join(at.cwd, 'drive.yaml'), 'utf8')))[0].ros__parameters
  expect(exported.wheel_radius * exported.left_wheel_radius_multiplier).toBeCloseTo(ROBOT.leftRadius, 5)
})

test('tape runs in a profile are calibrated', () => {
  const { json } = runCli(['calibrate', '--profile', 'resources/profiles/tape-measure.yaml', '--json'])
  expectRobot(json)
})

test('a straight line gives no baseline, and says which drive is missing', () => {
  const { status, json, stderr } = runCli(
    ['calibrate', 'run.csv', ...NOMINAL, '--json'],
    folderWith(drive(() => [503, 492])),
  )
  expect([status, json.baseline]).toEqual([0, null])
  expect(stderr).toContain(json.missing[0].message)
})

test.each([
  ['--swap-wheels', (row) => ({ ...row, left: row.right, right: row.left })],
  ['--reverse left', (row) => ({ ...row, left: -row.left })],
  ['--ticks-per-rev 16384', (row) => ({ ...row, left: 4 * row.left, right: 4 * row.right })],
])('a fault names %s, which fixes it', (flag, spoil) => {
  const at = folderWith(drive().map(spoil))
  const { status, stdout, stderr } = runCli(['calibrate', 'run.csv', ...NOMINAL, '--out', 'robot.yaml'], at)
  expect([status, stdout, existsSync(join(at.cwd, 'robot.yaml'))]).toEqual([2, '', false])
  expect(stderr).toContain(`Run again with ${flag}.`)
  expectRobot(runCli(['calibrate', 'run.csv', ...NOMINAL, ...flag.split(' '), '--json'], at).json)
})

test.each([
  ['calibrate run.csv', /--ticks-per-rev/],
  ['calibrate', /no runs/],
  ['calibrate absent.csv --ticks-per-rev 1', /absent.csv: there is no such file/],
  ['calibrate run.csv --radius 5cm', /--radius/],
  ['calibrate run.csv --ticks-per-rev 4096 --out run.csv', /not a Wheelwright profile/],
  ['export --format diff-drive --out a.yaml', /--profile/],
  ['export --profile p.yaml --format diff-drive --out run.csv', /would erase/],
  ['export --profile p.yaml --format diff-drive --out p.yaml', /the profile itself/],
])('"%s" exits 2 with one message, and changes nothing', (command, message) => {
  const at = folderWith(drive())
  writeFileSync(join(at.cwd, 'p.yaml'), 'version: 1\n')
  const { status, stdout, stderr } = runCli(command.split(' '), at)
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1])
  expect(stderr).toMatch(message)
  expect(readFileSync(join(at.cwd, 'run.csv'), 'utf8')).toBe(csv(drive()))
})
