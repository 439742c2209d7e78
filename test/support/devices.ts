import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Pair, SerialProtocol } from '../../main/io/serial/types'

/** The reason to skip a test that needs an emulated device, or false. */
export const NO_SOCAT = spawnSync('socat', ['-V']).status !== 0 && 'socat is not installed'

export const REQUESTS = { arduino: 'e\r', roboclaw: '\x80\x4e', roboteq: '?C\r', lines: '' }

/** By polynomial long division, so that it shares nothing with the driver's. */
export function xmodem(bytes: Uint8Array) {
  let rest = BigInt(`0x${Buffer.from(bytes).toString('hex')}0000`)
  while (rest > 0xffffn) rest ^= 0x11021n << BigInt(rest.toString(2).length - 17)
  return Number(rest)
}

export function encodeCounts(protocol: SerialProtocol, [left, right]: Pair): Buffer {
  if (protocol === 'arduino') return Buffer.from(`${left} ${right}\r\n`)
  if (protocol === 'roboteq') return Buffer.from(`?C\rC=${left}:${right}\r`)
  if (protocol === 'lines') return Buffer.from(`${left},${right}\n`)
  const packet = Buffer.alloc(12, REQUESTS.roboclaw, 'latin1')
  packet.writeInt32BE(left | 0, 2)
  packet.writeInt32BE(right | 0, 6)
  packet.writeUInt16BE(xmodem(packet.subarray(0, 10)), 10)
  return packet.subarray(2)
}

export interface DeviceOptions {
  /** Where its counters begin. */
  start?: Pair
  /** What a counter shows of a count; by default its signed 32 bits. */
  wrap?: (count: number) => number
  /** Milliseconds between the lines of a streaming device; null to send only by `write`. */
  interval?: number | null
}

export type Device = Awaited<ReturnType<typeof startDevice>>

/**
 * An encoder board behind a pseudo-terminal at `path`. Its robot moves by `speed` before each reading,
 * also while it is `silent`, so that `travelled` is exact however busy the machine is.
 */
export async function startDevice(protocol: SerialProtocol, options: DeviceOptions = {}) {
  const { start = [0, 0], wrap = (count) => count | 0, interval = 10 } = options
  const folder = mkdtempSync(join(tmpdir(), 'wheelwright-device-'))
  let socat: ChildProcess | null = null
  let counters = start
  let unread = ''

  const device = {
    path: join(folder, 'tty'),
    speed: [0, 0] as Pair,
    travelled: [0, 0] as Pair,
    silent: false,
    readings: 0,
    /** Every byte that it was sent, as Latin-1. */
    received: '',
    /** Each spoils one coming reading: it gives the bytes to send instead. */
    faults: [] as ((counts: Pair) => Buffer)[],
    move(left: number, right: number) {
      counters = [counters[0] + left, counters[1] + right]
      device.travelled = [device.travelled[0] + left, device.travelled[1] + right]
    },
    reset: () => void (counters = [0, 0]),
    write: (bytes: Buffer | string) => void socat?.stdin?.write(bytes),
    /** Resolves after that many more readings. */
    async after(readings: number) {
      const target = device.readings + readings
      while (device.readings < target) await sleep(2)
    },
    async plug() {
      socat = spawn('socat', [`pty,rawer,link=${device.path}`, 'stdio'], {
        stdio: ['pipe', 'pipe', 'inherit'],
      })
      socat.stdin?.on('error', () => {})
      socat.stdout?.on('data', hear)
      while (!existsSync(device.path)) await sleep(5)
    },
    async unplug() {
      const running = socat
      socat = null
      // As abrupt as a pulled cable. The link goes first, since its terminal's number is soon another's.
      rmSync(device.path, { force: true })
      if (running?.kill('SIGKILL')) await once(running, 'exit')
    },
    async stop() {
      clearInterval(timer)
      await device.unplug()
      rmSync(folder, { recursive: true, force: true })
    },
  }

  function read() {
    device.move(...device.speed)
    device.readings++
    if (device.silent) return
    const counts = counters.map(wrap) as Pair
    device.write(device.faults.shift()?.(counts) ?? encodeCounts(protocol, counts))
  }

  function hear(bytes: Buffer) {
    device.received += bytes.toString('latin1')
    unread += bytes.toString('latin1')
    const request = REQUESTS[protocol]
    for (; request && unread.startsWith(request); unread = unread.slice(request.length)) read()
  }

  await device.plug()
  const timer = protocol === 'lines' && interval !== null ? setInterval(read, interval) : undefined
  return device
}
