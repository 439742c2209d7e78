import { setTimeout as sleep } from 'node:timers/promises'
import { openSerial } from '../../main/io/serial/source'
import { quantile } from '../../main/math/statistics'
import { optionsFor } from '../io/serial/options'
import { NO_SOCAT, startDevice } from '../support/devices'
import { printTable, type Row } from './table'

/** Streams 16-bit counters by the clock, and counts the lines that come out with their true travel. */
async function stream(rate: number, seconds: number): Promise<Row[]> {
  const device = await startDevice('lines', { interval: null })
  const sentAt: number[] = []
  const delays: number[] = []
  let exact = 0
  const source = await openSerial(optionsFor({ port: device.path, protocol: 'lines' }), (event) => {
    if (event.type !== 'counts') return
    const line = delays.length
    if (event.left === 7 * line && event.right === -11 * line) exact++
    delays.push(performance.now() - sentAt[line])
  })
  await sleep(200)

  const [lines, start, cpu] = [rate * seconds, performance.now(), process.cpuUsage()]
  while (sentAt.length < lines) {
    let text = ''
    const due = Math.min(lines, ((performance.now() - start) / 1000) * rate)
    for (let line = sentAt.length; line < due; line = sentAt.push(performance.now())) {
      text += `${(7 * line) & 0xffff},${(-11 * line) & 0xffff}\n`
    }
    device.write(text)
    await sleep(1)
  }
  const { user, system } = process.cpuUsage(cpu)
  await sleep(500)
  await source.close()
  await device.stop()
  return [
    {
      measure: `${rate} Hz: lines with exact counts`,
      value: `${exact}`,
      target: `${lines}`,
      met: exact === lines,
    },
    { measure: `${rate} Hz: delay, 99th percentile, ms`, value: quantile(delays, 0.99).toFixed(1) },
    {
      measure: `${rate} Hz: share of a core, with the emulator`,
      value: ((user + system) / 1e6 / seconds).toFixed(2),
    },
  ]
}

async function main() {
  if (NO_SOCAT) return console.log(`The serial benchmark is skipped: ${NO_SOCAT}.`)
  printTable('Encoder lines through a pseudo-terminal', [
    ...(await stream(1000, 10)),
    ...(await stream(10_000, 3)),
  ])
}
void main()
