import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, type TestContext, test, vi } from 'vitest'
import { UserError } from '../../../main/errors'
import { listLinuxPorts, openProblem } from '../../../main/io/serial/ports'
import { openSerial } from '../../../main/io/serial/source'
import type { Pair, SerialProtocol } from '../../../main/io/serial/types'
import type { SourceEvent } from '../../../main/io/source'
import { type DeviceOptions, encodeCounts, NO_SOCAT, REQUESTS, startDevice } from '../../support/devices'
import { scratchFolder } from '../../support/files'
import { optionsFor } from './options'

const until = (check: () => unknown) => vi.waitFor(check, { timeout: 10_000, interval: 10 })

async function connect(
  context: TestContext,
  protocol: SerialProtocol,
  board?: DeviceOptions,
  readAs = protocol,
) {
  if (NO_SOCAT) context.skip(NO_SOCAT)
  const device = await startDevice(protocol, board)
  const events: SourceEvent[] = []
  const options = optionsFor({ port: device.path, protocol: readAs, poll_rate: 100 })
  const source = await openSerial(options, (event) => events.push(event))
  context.onTestFinished(() => source.close().then(device.stop))
  const counts = () => events.filter((event) => event.type === 'counts')
  const link = () => events.filter((event) => event.type === 'link').at(-1)
  return { device, source, options, events, counts, link }
}

describe.concurrent('over a pseudo-terminal', { timeout: 40_000 }, () => {
  test.for(['arduino', 'roboclaw', 'roboteq', 'lines'] as const)(
    '%s loses no tick',
    async (protocol, context) => {
      const { expect } = context
      const start: Pair = [2 ** 31 - 300, -(2 ** 31) + 300]
      const { device, source, events, counts, link } = await connect(context, protocol, { start })
      const encode = (pair: Pair) => encodeCounts(protocol, pair)
      const reaches = (state: string) => until(() => expect(link()?.state).toBe(state))
      const drive = async (speed: Pair, readings = 20) => {
        device.speed = speed
        await device.after(readings)
      }
      const stopAndCompare = async () => {
        await drive([0, 0], 8)
        const [left, right] = device.travelled
        await until(() => expect(counts().at(-1)).toMatchObject({ left, right }))
      }
      await until(() => expect(counts()[0]).toMatchObject({ topic: '/wheel_counts', left: 0, right: 0 }))

      // Round the wrap in both directions, with a fault every few readings.
      let kept: Buffer
      const spoilt = [
        ([left, right]: Pair) => encode([(left + 256) | 0, right]),
        (pair: Pair) => Buffer.concat([Buffer.from([0xff, 0x00, 0x9c]), encode(pair)]),
        (pair: Pair) => encode(pair).fill(0x23, 8, 9),
        ([left, right]: Pair) => encode([left, (right - 65536) | 0]),
      ]
      device.faults.push(
        ...spoilt.flatMap((fault) => [encode, encode, encode, fault]),
        (pair) => (kept = encode(pair)).subarray(0, 5),
        (pair) => Buffer.concat([kept.subarray(5), encode(pair)]),
      )
      await drive([30, -25], 30)
      await drive([-30, 25], 40)
      await stopAndCompare()
      expect(source.monitor().badFrames).toBeGreaterThan(0)

      device.reset()
      device.write('Encoder board v2.1, 2 channels\r\n')
      await drive([20, 30])
      await stopAndCompare()

      await drive([3, 4], 8)
      device.silent = true
      await reaches('silent')
      device.silent = false
      await reaches('live')
      await stopAndCompare()

      for (const resets of [false, true]) {
        await device.unplug()
        await reaches('reconnecting')
        if (resets) device.reset()
        else device.move(500, 400)
        await device.plug()
        await reaches('live')
        await drive([15, 10], 10)
        await stopAndCompare()
      }

      const before = source.monitor().goodFrames
      device.faults.push(([left, right]) => ((device.silent = true), encode([left - 256, right])))
      await until(() =>
        expect([
          device.silent,
          source.monitor().counts?.left !== device.travelled[0],
          source.monitor().goodFrames > before,
        ]).toEqual([true, true, true]),
      )
      await device.after(1)
      await source.close()
      expect(counts().at(-1)).toMatchObject({ left: device.travelled[0], right: device.travelled[1] })
      expect(counts().filter(({ stamp }, k, all) => k && stamp <= all[k - 1].stamp)).toEqual([])
      expect(events).toContainEqual(
        expect.objectContaining({ message: expect.stringContaining('restarted') }),
      )
      // Nothing but the read request was ever sent.
      expect(device.received.replaceAll(REQUESTS[protocol], '')).toBe('')
      expect(device.received === '').toBe(protocol === 'lines')
    },
  )

  test('a wrong baud rate is named', async (context) => {
    const { device, source, link } = await connect(context, 'arduino')
    device.faults.push(...Array(500).fill(() => Buffer.from([0xf8, 0x80, 0x78, 0xfe])))
    await until(() => context.expect(link()?.detail).toContain('probably not 57600'))
    await until(() =>
      context
        .expect(source.monitor().traffic)
        .toContainEqual({ direction: 'received', text: '\\xF8\\x80x\\xFE' }),
    )
    context.expect(source.monitor().traffic).toContainEqual({ direction: 'sent', text: 'e\\r' })
  })

  test('a wrong protocol is named', async (context) => {
    const { source } = await connect(context, 'lines', {}, 'roboteq')
    await until(() => context.expect(source.monitor().hint).toContain('the lines protocol'))
  })

  test('a port that is busy, missing or no port is refused with the fix', async (context) => {
    const { options, device } = await connect(context, 'arduino')
    const file = join(dirname(device.path), 'notes.txt')
    writeFileSync(file, '')
    for (const [port, words] of [
      [device.path, /busy\. Close the other program/],
      [`${device.path}9`, /does not exist\. Plug/],
      [file, /not a serial port/],
      [null, /No serial port is chosen/],
    ] as const) {
      const error = await openSerial({ ...options, port }, () => {}).catch((error) => error)
      context.expect(error).toBeInstanceOf(UserError)
      context.expect(error.message).toMatch(words)
    }
  })
})

test('each system gets its own fix', ({ expect }) => {
  const denied = new Error('Error: Permission denied, cannot open /dev/ttyUSB0')
  expect(openProblem('/dev/ttyUSB0', denied, 'linux')).toContain('usermod -aG dialout')
  expect(openProblem('/dev/cu.usb', denied, 'darwin')).not.toContain('usermod')
  expect(openProblem('COM3', new Error('Opening COM3: Access denied'), 'win32')).toMatch(/busy.*driver\.$/)
})

test('Linux ports are listed with their USB names, without consoles and absent UARTs', async ({ expect }) => {
  const root = scratchFolder()
  const files = {
    'usb/1-1/idVendor': '0403\n',
    'usb/1-1/manufacturer': 'FTDI\n',
    'usb/1-1/product': 'FT232R USB UART\n',
    'usb/1-1/1-1.0/ttyUSB0/uevent': '',
    'tty/ttyUSB0/dev': '',
    'tty/ttyS0/type': '4\n',
    'tty/ttyS0/device/uevent': '',
    'tty/ttyS1/type': '0\n',
    'tty/ttyS1/device/uevent': '',
    'tty/tty1/dev': '',
  }
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), text)
  }
  symlinkSync(join(root, 'usb/1-1/1-1.0/ttyUSB0'), join(root, 'tty/ttyUSB0/device'))
  expect(await listLinuxPorts(join(root, 'tty'))).toEqual([
    { path: '/dev/ttyS0', name: null },
    { path: '/dev/ttyUSB0', name: 'FTDI FT232R USB UART' },
  ])
})
