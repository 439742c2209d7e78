import { once } from 'node:events'
import { mkdirSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { scratchFolder } from '../support/files'
import { stop } from '../support/machine'
import { startCli, startServe } from '../support/server'
import { openBrowser } from '../support/window'

const UPGRADE = {
  Connection: 'Upgrade',
  Upgrade: 'websocket',
  'Sec-WebSocket-Version': '13',
  'Sec-WebSocket-Key': Buffer.alloc(16).toString('base64'),
}

/** Unlike fetch, this sends the path and the Host as given. */
function statusOf(url: string, path: string, headers = {}, method = 'GET') {
  return new Promise((resolve, reject) => {
    const done = (response) => (response.destroy(), resolve(response.statusCode))
    const { hostname, port } = new URL(url)
    request({ hostname, port, path, method, headers, agent: false }, done)
      .on('upgrade', done)
      .on('error', reject)
      .end()
  })
}

const tokenOf = (url: string) => new URL(url).searchParams.get('token')

test('every route needs the token, a loopback Host and its own Origin', async () => {
  const { url } = await startServe()
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/)
  const token = tokenOf(url)
  const page = await fetch(url)
  expect(page.headers.get('content-security-policy')).toContain("frame-ancestors 'none'")
  expect(page.headers.get('x-content-type-options')).toBe('nosniff')
  const [script] = /assets\/[\w.-]+\.js/.exec(await page.text())
  const routes = [
    [(key) => `/?token=${key}`, {}, 'GET', 200],
    [(key) => `/${key}/${script}`, {}, 'GET', 200],
    [(key) => `/upload?name=a.csv&token=${key}`, {}, 'POST', 201],
    [(key) => `/socket?token=${key}`, UPGRADE, 'GET', 101],
  ]
  const foreign = [
    { Host: 'robot.example' },
    { Host: 'localhost.robot.example' },
    { Origin: 'http://robot.example' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ]
  for (const [path, headers, method, success] of routes) {
    const status = (key, more = {}) => statusOf(url, path(key), { ...headers, ...more }, method)
    expect(await status(token, { Origin: new URL(url).origin })).toBe(success)
    for (const key of ['', token.slice(1), '0'.repeat(48)]) expect(await status(key), path(key)).toBe(403)
    for (const more of foreign) expect(await status(token, more), JSON.stringify(more)).toBe(403)
  }
  expect(await statusOf(url, `/${script}`)).toBe(403)
  for (const path of [
    '../main/cli.js',
    'assets/../../main/cli.js',
    'assets/..%2f..%2fmain%2fcli.js',
    'assets/..',
  ]) {
    expect(await statusOf(url, `/${token}/${path}`), path).toBe(404)
  }
})

test.for(['SIGINT', 'SIGTERM'])('%s ends it cleanly, with a page connected', async (signal) => {
  const { line, child, stderr } = await startCli(['serve', '--no-open', '--json'])
  const { url } = JSON.parse(line)
  await once(new WebSocket(url.replace('http', 'ws').replace('/?', '/socket?')), 'open')
  expect(await stop(child, signal)).toBe(0)
  expect(stderr()).toBe('')
})

test('a busy port, a bad port and a missing file are exit 2 with the cause', async () => {
  const { port } = new URL((await startServe()).url)
  for (const [args, cause] of [
    [['--port', port], `Port ${port} is in use`],
    [['--port', '70000'], '0 to 65535'],
    [['--profile', 'absent.yaml'], 'absent.yaml: there is no such file'],
  ]) {
    const { exited, stderr } = await startCli(['serve', '--no-open', ...args])
    expect(await exited).toBe(2)
    expect(stderr()).toContain(cause)
  }
})

test('one browser shows two servers, one through a tunnel, also after a reload', async (context) => {
  const { page, url } = await openBrowser(context)
  const other = new URL((await startServe()).url)
  expect(tokenOf(other.href)).not.toBe(tokenOf(url))
  const tunnel = createServer((near) => {
    const far = connect(Number(other.port), other.hostname)
    near
      .on('error', () => far.destroy())
      .pipe(far.on('error', () => near.destroy()))
      .pipe(near)
  })
  await once(tunnel.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void tunnel.close())
  const second = await page.context().newPage()
  await second.goto(`http://localhost:${tunnel.address().port}/${other.search}`)
  for (const tab of [page, second]) {
    const answered = new Promise((resolve) =>
      tab.on('websocket', (socket) => socket.on('framereceived', resolve)),
    )
    await tab.reload()
    await answered
    expect(await tab.locator('#app > *').count()).toBeGreaterThan(0)
  }
})

/** A display that is never used, and a browser that does nothing. */
const withElectronIn = (folder: string) => ({
  DISPLAY: ':0',
  BROWSER: 'true',
  ELECTRON_OVERRIDE_DIST_PATH: folder,
})

function brokenElectron() {
  const folder = join(scratchFolder(), 'dist')
  mkdirSync(folder)
  writeFileSync(join(folder, 'electron'), '#!/bin/sh\necho noise >&2\necho "no libnss3.so" >&2\nexit 127\n', {
    mode: 0o755,
  })
  return folder
}

test.for([
  ['no display', () => ({ DISPLAY: '', WAYLAND_DISPLAY: '' })],
  ['binary is not available', () => withElectronIn(scratchFolder())],
  ['could not start (no libnss3.so)', () => withElectronIn(brokenElectron())],
])('the default command says "%s" in one line and serves', async ([cause, env], { skip }) => {
  skip(process.platform !== 'linux', 'needs Linux')
  const { line, child, exited, stderr } = await startCli([], env())
  expect((await fetch(line)).status).toBe(200)
  await stop(child)
  expect(await exited).toBe(0)
  expect(stderr().trimEnd().split('\n')).toEqual([expect.stringContaining(cause)])
})

test.for([
  [['calibrat', 'run.csv', '--out', 'p.yaml'], 'no command or file “calibrat”'],
  [['--jsno'], 'no option --jsno'],
  [['absent.yaml'], 'no such file'],
])('%j does not open the studio', async ([args, cause]) => {
  const { line, exited, stderr } = await startCli(args, { DISPLAY: '' })
  expect(line).toBeUndefined()
  expect(await exited).toBe(2)
  expect(stderr()).toContain(cause)
})
