import type { SerialPort } from 'serialport'
import { UserError } from '../../errors'
import type { LinkState, Sink, Source } from '../source'
import { COUNTS_TOPIC, createCountStream } from './counts'
import { TrafficLog } from './monitor'
import { lastingPath, loadSerialPort, openProblem } from './ports'
import { createProtocol, USUAL_BAUD } from './protocols'
import type { SerialMonitor, SerialOptions } from './types'

export type { SerialMonitor }
export type SerialSource = Source & { monitor(): SerialMonitor }

// All in seconds.
const REPLY_TIMEOUT = 0.2
const SILENCE = 1.5
const WATCH_INTERVAL = 0.2
/** Bytes that come sooner than this after opening may be the end of a line that was already under way. */
const QUIET_START = 0.03

const clock = (): number => (performance.timeOrigin + performance.now()) / 1000

async function openPort(path: string, baudRate: number): Promise<SerialPort> {
  const Port = await loadSerialPort()
  try {
    return await new Promise((resolve, reject) => {
      const port: SerialPort = new Port({ path, baudRate }, (error) =>
        error ? reject(error) : resolve(port),
      )
    })
  } catch (error) {
    throw new UserError(openProblem(path, error))
  }
}

function closePort(port: SerialPort): Promise<void> {
  return new Promise((resolve) => port.close(() => resolve()))
}

/** Reads wheel encoders from a serial port until it is closed, and opens the port again if it is lost. */
export async function openSerial(options: SerialOptions, sink: Sink): Promise<SerialSource> {
  const { port: path, protocol, lines } = options
  if (!path)
    throw new UserError('No serial port is chosen. Choose one on the Robot page, or give --serial PORT.')
  if (protocol === 'lines' && new Set([lines.leftColumn, lines.rightColumn, lines.timeColumn]).size < 3) {
    throw new UserError('Two values under serial.lines have the same column. Give each its own.')
  }
  const baud = options.baud ?? USUAL_BAUD[protocol]
  const pathAgain = await lastingPath(path)
  let port: SerialPort | null = await openPort(path, baud)

  const log = new TrafficLog({ ...options, port: path, baud }, clock())
  const stream = createCountStream(options, sink)
  let link: { state: LinkState; detail?: string } | null = null
  let lastGood = clock()
  let reopening: Promise<void> | null = null
  let closing: Promise<void> | null = null
  let poller: NodeJS.Timeout | undefined

  function report(state: LinkState, detail?: string): void {
    if (link?.state === state && link.detail === detail) return
    link = { state, ...(detail && { detail }) }
    sink({ type: 'link', ...link })
  }

  function attach(opened: SerialPort): void {
    const { request, parse } = createProtocol(options)
    const openedAt = clock()
    let underWay: boolean | null = null
    let askedAt = -Infinity
    port = opened
    lastGood = openedAt

    opened.on('error', () => lose(opened))
    opened.on('close', () => lose(opened))
    opened.on('data', (bytes: Buffer) => {
      if (port !== opened) return
      const now = clock()
      underWay ??= !request && now - openedAt < QUIET_START
      const frames = parse(bytes).filter((frame) => !(underWay && frame?.maybeCut))
      log.add('received', bytes)
      log.count(frames, now)
      if (frames.length) askedAt = -Infinity
      if (frames.some(Boolean)) {
        lastGood = now
        report('live')
      }
      stream.take(frames, now)
    })

    if (!request) return
    const ask = (): void => {
      if (clock() - askedAt < REPLY_TIMEOUT || opened.writableLength) return
      askedAt = clock()
      log.add('sent', request)
      opened.write(request)
    }
    poller = setInterval(ask, 1000 / options.pollRate)
    ask()
  }

  function lose(lost: SerialPort): void {
    if (port !== lost) return
    port = null
    clearInterval(poller)
    void closePort(lost)
    stream.settle()
    report('reconnecting', `${path} was disconnected. Plug it in again, and counting goes on by itself.`)
  }

  async function reopen(): Promise<void> {
    const opened = await openPort(pathAgain, baud).catch(() => null)
    reopening = null
    if (!opened) return
    if (closing) return closePort(opened)
    report('connecting', `Waiting for counts from ${path}.`)
    attach(opened)
  }

  function watch(): void {
    const watched = port
    if (!watched) return void (reopening ??= reopen())
    const quiet = clock() - lastGood
    // serialport takes the empty reads of a port that has hung up for silence. Draining it fails, and sends nothing.
    if (quiet > WATCH_INTERVAL) watched.drain((error) => error && lose(watched))
    if (quiet < SILENCE) return
    stream.settle()
    const hint = log.hint(clock())
    if (hint || link?.state !== 'connecting' || quiet > 3 * SILENCE) {
      report('silent', hint ?? `${path} has stopped sending counts. Check the device's power and cable.`)
    }
  }

  async function close(): Promise<void> {
    clearInterval(watcher)
    clearInterval(poller)
    const open = port
    port = null
    stream.settle()
    await (open ? closePort(open) : reopening)
  }

  sink({
    type: 'topics',
    topics: [{ name: COUNTS_TOPIC, type: 'wheelwright/msg/WheelCounts', kind: 'counts' }],
  })
  report('connecting', `Waiting for counts from ${path}.`)
  attach(port)
  const watcher = setInterval(watch, 1000 * WATCH_INTERVAL)
  return { close: () => (closing ??= close()), monitor: () => log.snapshot(clock()) }
}
