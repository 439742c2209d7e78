import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { request } from 'node:http'
import { basename, join } from 'node:path'
import { encode } from 'cbor-x'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { startServer } from '../../main/cli/serve/server'
import { MAX_CALL_BYTES } from '../../main/cli/serve/socket'
import { readMap } from '../../main/io/formats/map/read'
import { connectToServer } from '../../renderer/bridge/socket'
import { GREY, writeDrawnMap } from '../support/drawn-map'
import { scratchFolder } from '../support/files'

/** A real server before a studio that echoes its input, and never answers "hang". */
async function echoServer() {
  const listeners = new Set<(event: unknown) => void>()
  const studio = {
    call: (method, value) =>
      method === 'hang' ? new Promise(() => {}) : Promise.resolve({ ok: true, value }),
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
  }
  const home = scratchFolder()
  const { url, close } = await startServer(studio, 0, home)
  onTestFinished(close)
  const emit = (event) => listeners.forEach((listener) => listener(event))
  return { url, home, listeners, emit }
}

/** The page's side, on the ws package; the sockets are handed out so that a test can cut one. */
function connect(url: string) {
  const sockets: WebSocket[] = []
  vi.stubGlobal(
    'WebSocket',
    class extends WebSocket {
      constructor(address: string) {
        super(address)
        sockets.push(this.on('error', () => {}))
      }
    },
  )
  const bridge = connectToServer(url)
  onTestFinished(() => sockets.forEach((socket) => (socket.onclose = null)))
  return { bridge, sockets }
}

async function rawSocket(url: string) {
  const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/socket?'))
  onTestFinished(() => socket.terminate())
  await once(socket, 'open')
  return socket.on('error', () => {})
}

test('calls made before the socket opens carry typed arrays, NaN and undefined both ways', async () => {
  const { bridge } = connect((await echoServer()).url)
  const value = {
    path: Float64Array.of(0.1, NaN, -1e300),
    single: Float32Array.of(1.5),
    ticks: Int32Array.of(-(2 ** 31)),
    numbers: [NaN, -Infinity, 0.1, 2 ** 53 - 1, undefined, null],
    absent: undefined,
    text: 'Räder 🛞',
  }
  const replies = await Promise.all([bridge.call('echo', value), bridge.call('echo', undefined)])
  expect(replies).toStrictEqual([
    { ok: true, value },
    { ok: true, value: undefined },
  ])
})

test('a lost connection fails the pending call, and calls and events resume', async () => {
  const { url, emit } = await echoServer()
  const { bridge, sockets } = connect(url)
  const states = []
  const events = []
  bridge.onConnection((connected) => states.push(connected))
  bridge.subscribe((event) => events.push(event))
  await bridge.call('echo', 1)
  const pending = bridge.call('hang', 2)
  sockets[0].terminate()
  expect(await pending).toEqual({ ok: false, error: expect.stringContaining('was lost') })
  expect(await bridge.call('echo', 3)).toEqual({ ok: true, value: 3 })
  expect(states).toEqual([true, false, true])
  emit({ type: 'news' })
  await expect.poll(() => events).toEqual([{ type: 'news' }])
})

test.for([
  ['text', () => 'hello', 1007],
  ['cut-off CBOR', () => encode({ id: 1, method: 'echo' }).subarray(0, 7), 1007],
  ['a call without an id', () => encode({ method: 'echo' }), 1007],
  ['an oversized message', () => Buffer.alloc(MAX_CALL_BYTES + 1), 1009],
])('%s closes that socket alone', async ([, message, code]) => {
  const { url } = await echoServer()
  const { bridge } = connect(url)
  const socket = await rawSocket(url)
  socket.send(message())
  expect((await once(socket, 'close'))[0]).toBe(code)
  expect(await bridge.call('echo', 1)).toEqual({ ok: true, value: 1 })
})

test('a page that stops reading is dropped', async () => {
  const { url, emit, listeners } = await echoServer()
  ;(await rawSocket(url)).pause()
  expect(listeners.size).toBe(1)
  const megabyte = new Uint8Array(2 ** 20)
  for (let i = 0; i < 64; i++) emit({ megabyte })
  await expect.poll(() => listeners.size).toBe(0)
})

test('uploads keep their name and bytes, and never replace each other', async () => {
  const { url, home } = await echoServer()
  const { bridge } = connect(url)
  const name = 'Fahrt #1 & 50% ü.csv'
  const contents = [Buffer.alloc(3_000_000, 'ab\0\xff', 'latin1'), Buffer.alloc(0)]
  const paths = await Promise.all(contents.map((bytes) => bridge.pathOf(new File([bytes], name))))
  expect(paths.map((path) => basename(path))).toEqual([name, name])
  expect(paths.every((path) => path.startsWith(join(home, 'uploads')))).toBe(true)
  expect(paths.map((path, i) => readFileSync(path).equals(contents[i]))).toEqual([true, true])
})

test('a map dropped with its image opens, and a drop replaces nothing', async () => {
  const { url } = await echoServer()
  const { bridge } = connect(url)
  const yaml = writeDrawnMap(scratchFolder(), 'room', [20, 10], () => GREY.free)
  const files = [yaml, yaml.replace(/yaml$/, 'pgm')].map(
    (path) => new File([readFileSync(path)], basename(path)),
  )
  const alone = await bridge.pathOf(files[0], 'first')
  await expect(readMap(alone)).rejects.toThrow('drop both files at once')
  const [path] = await Promise.all(files.map((file) => bridge.pathOf(file, 'second')))
  await expect(bridge.pathOf(new File(['x'], 'room.pgm'), 'second')).rejects.toThrow('one at a time')
  expect((await readMap(path)).map).toMatchObject({ width: 20, height: 10 })
  await expect(bridge.pathOf(files[0], '..')).rejects.toThrow('cannot name a drop')
})

test.for(['../out.csv', '..\\out.csv', '..', ''])('an upload named "%s" is refused', async (name) => {
  const { url, home } = await echoServer()
  await expect(connect(url).bridge.pathOf(new File(['x'], name))).rejects.toThrow('not a plain file name')
  expect(readdirSync(home)).toEqual([])
})

test('an upload that cannot be stored says why', async () => {
  const { bridge } = connect((await echoServer()).url)
  await expect(bridge.pathOf(new File(['x'], 'n'.repeat(300)))).rejects.toThrow('name too long')
})

test('an interrupted upload leaves nothing behind', async () => {
  const { url, home } = await echoServer()
  const uploads = join(home, 'uploads')
  const upload = request(`${url.replace('/?', '/upload?')}&name=run.csv`, { method: 'POST' })
  upload.on('error', () => {}).write('t,left,right\n')
  await expect.poll(() => existsSync(uploads) && readdirSync(uploads).length).toBe(1)
  upload.destroy()
  await expect.poll(() => readdirSync(uploads)).toEqual([])
})
