import { readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { EXAMPLE_ROBOT } from '../../main/calibration/wheels/example'
import { startDevice } from '../support/devices'
import { scratchFolder } from '../support/files'
import { csv, drive, ROBOT } from '../support/run-tables'
import { callServer, startCli } from '../support/server'
import { needPackaging, shell, SLOW, writeCompressed } from './support'

async function pack(folder: string, ...args: string[]) {
  const output = await shell('.', 'npm', 'pack', '--silent', '--pack-destination', folder, ...args)
  return join(folder, output.trim().split('\n').at(-1))
}

/** What is committed, not the working tree. */
async function gitUrl(folder: string) {
  await shell(folder, 'git', 'clone', '--quiet', '--bare', resolve('.'), 'wheelwright.git')
  return `git+${pathToFileURL(join(folder, 'wheelwright.git'))}`
}

const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund']

async function asDependency(folder: string, spec: string) {
  writeFileSync(join(folder, 'package.json'), '{}')
  await shell(folder, 'npm', ...INSTALL, spec)
  return join(folder, 'node_modules/.bin/wheelwright')
}

async function globally(folder: string, spec: string) {
  await shell(folder, 'npm', ...INSTALL, '--global', '--prefix', join(folder, 'prefix'), spec)
  return join(folder, 'prefix/bin/wheelwright')
}

async function expectCommands(bin: string) {
  const folder = scratchFolder()
  const json = async (...args) => JSON.parse(await shell(folder, bin, ...args, '--json'))
  writeFileSync(join(folder, 'run.csv'), csv(drive()))
  const fit = await json('calibrate', 'run.csv', '--ticks-per-rev', 4096, '--radius', 0.05, '--baseline', 0.3)
  for (const key of ['leftRadius', 'rightRadius', 'baseline'])
    expect(fit[key].value / ROBOT[key], key).toBeCloseTo(1, 3)

  await json('simulate', '--duration', 2, '--out', 'drive.mcap')
  expect((await json('map', 'drive.mcap', '--out', 'office.yaml')).cells.occupied).toBeGreaterThan(50)

  const device = await startDevice('arduino')
  onTestFinished(device.stop)
  device.speed = [3, 5]
  const { ticks } = await json('run', '--serial', device.path, '--protocol', 'arduino', '--duration', 1)
  expect(ticks.left / ticks.right).toBe(3 / 5)
}

/** The bare command, which finds no Electron in an installed package. */
async function expectServed(bin: string) {
  const env = { DISPLAY: ':none', ELECTRON_OVERRIDE_DIST_PATH: '', NODE_PATH: '', PATH: '' }
  const bare = await startCli([], env, bin)
  expect((await fetch(bare.line)).status).toBe(200)
  expect(bare.stderr()).toMatch(/^Electron’s binary is not available.*browser instead\.\n$/)

  const { line: url } = await startCli(['serve', '--no-open'], {}, bin)
  expect((await fetch(url.split('?')[0])).status).toBe(403)
  const assets = [...(await (await fetch(url)).text()).matchAll(/"([^"]*assets\/[^"]+)"/g)]
  expect(assets.length).toBeGreaterThan(1)
  for (const [, path] of assets) expect((await fetch(new URL(path, url))).status, path).toBe(200)

  const call = callServer(url)
  await call('wheels.example')
  expect((await call('wheels.calibrate')).result.baseline.value).toBeCloseTo(EXAMPLE_ROBOT.truth.baseline, 2)
}

async function expectCodecs(bin: string) {
  const folder = scratchFolder()
  for (const path of await writeCompressed(folder, 30)) {
    const { topics } = JSON.parse(await shell(folder, bin, 'info', path, '--json'))
    expect(topics).toMatchObject([{ name: '/scan', count: 30 }])
  }
}

test.for([
  ['npm pack, globally', (folder) => pack(folder, '--ignore-scripts'), globally],
  ['a git URL, as a dependency', gitUrl, asDependency],
  // Given the URL itself, npm hands --global on to the build, which then lacks its tools.
  [
    'a git URL, packed and then globally',
    async (folder) => pack(folder, '--prefer-offline', await gitUrl(folder)),
    globally,
  ],
] as const)('installed from %s', SLOW, async ([, source, install], context) => {
  needPackaging(context)
  const folder = scratchFolder()
  const bin = await install(folder, await source(folder))
  await expectCommands(bin)
  await expectCodecs(bin)
  await expectServed(bin)
  const licences = (part) =>
    readFileSync(join(dirname(realpathSync(bin)), '..', part, 'third-party-licenses.md'), 'utf8')
  expect(licences('main')).toMatch(/^## zod .*\n\nMIT License/m)
  expect(licences('renderer')).toContain('SIL OPEN FONT LICENSE')
})
