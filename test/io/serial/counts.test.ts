import { describe, expect, test } from 'vitest'
import { createCountStream } from '../../../main/io/serial/counts'
import { createProtocol } from '../../../main/io/serial/protocols'
import type { Frame, Pair } from '../../../main/io/serial/types'
import type { CountsMessage } from '../../../main/messages'
import { type Random, seededRandom } from '../../../main/math/random'
import { optionsFor } from './options'

const PERIOD = 0.02
const unsigned = (size: number) => (count: number) => ((count % size) + size) % size
const signed = (size: number) => (count: number) => unsigned(size)(count + size / 2) - size / 2

function collect(serial: object, modulus: number | null = null) {
  const messages: CountsMessage[] = []
  const notices: string[] = []
  const stream = createCountStream(optionsFor(serial, modulus), (event) => {
    if (event.type === 'counts') messages.push(event)
    if (event.type === 'notice') notices.push(event.message)
  })
  return { stream, messages, notices }
}

/** One reading each period; null for a period of silence. */
function track(readings: (Pair | null)[], modulus: number | null = null) {
  const { stream, messages, notices } = collect({}, modulus)
  readings.forEach((counts, k) => counts && stream.take([{ counts }], k * PERIOD))
  stream.settle()
  const totals = messages.map(({ left, right }) => [left, right])
  return { messages, notices, totals, total: totals.at(-1) }
}

const ramp = (from: Pair, speed: Pair, length: number) =>
  Array.from({ length }, (_, k): Pair => [from[0] + k * speed[0], from[1] + k * speed[1]])
const rest = (at: Pair, length = 8) => ramp(at, [0, 0], length)
const silence = (length: number) => Array<null>(length).fill(null)

/** Travel from zero, with speeds that change smoothly and reverse. */
function drive(random: Random, top: number, length = 300): Pair[] {
  const wheel = () => {
    const [cruise, swing] = [random.uniform(-top, top) / 2, random.uniform(0, top) / 2]
    const [rate, phase] = [random.uniform(0.01, 0.05), random.uniform(0, 7)]
    return (k: number) =>
      Math.round(cruise * k + (swing / rate) * (Math.sin(rate * k + phase) - Math.sin(phase))) + 0
  }
  const [left, right] = [wheel(), wheel()]
  return Array.from({ length }, (_, k) => [left(k), right(k)])
}

function forSeeds(check: (random: Random) => void) {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 20); seed++) {
    try {
      check(seededRandom(seed))
    } catch (cause) {
      throw new Error(`Seed ${seed}`, { cause })
    }
  }
}
const whole = (random: Random, low: number, high: number) => Math.floor(random.uniform(low, high))
const TOPS = [10, 60, 400]

describe.each<[string, number, (count: number) => number]>([
  ['signed 32 bits', 2 ** 32, signed(2 ** 32)],
  ['unsigned 32 bits', 2 ** 32, unsigned(2 ** 32)],
  ['signed 16 bits', 2 ** 16, signed(2 ** 16)],
  ['unsigned 16 bits', 2 ** 16, unsigned(2 ** 16)],
  ['0 to 9000', 9000, unsigned(9000)],
  ['±9000 to 0', 9000, (count) => (count % 9000) + 0],
])('counters of %s', (_, size, wrap) => {
  describe.each([size, null])('with modulus %s', (modulus) => {
    const shown = (truth: Pair[], start: number) =>
      truth.map((pair) => pair.map((n) => wrap(n + start)) as Pair)

    test('give every reading of a drive through wraps and through zero', () =>
      forSeeds((random) => {
        const truth = drive(random, TOPS[whole(random, 0, 3)])
        const start = whole(random, 0, 3) * (size / 2) + whole(random, -500, 500)
        const { totals, notices } = track(shown(truth, start), modulus)
        expect(String(totals)).toBe(String(truth))
        expect(notices).toEqual([])
      }))

    test('give no false count when readings are torn, the first and last included', () =>
      forSeeds((random) => {
        const truth = drive(random, TOPS[whole(random, 0, 2)])
        const readings = shown(truth, whole(random, 1000, 8000))
        for (const k of [0, ...[20, 90, 160, 230].map((from) => from + whole(random, 0, 60)), 299]) {
          const side = whole(random, 0, 2)
          readings[k][side] = wrap(readings[k][side] + [256, -256, 512][whole(random, 0, 3)])
        }
        const { messages, total } = track(readings, modulus)
        expect(
          messages.filter((m) => String([m.left, m.right]) !== String(truth[Math.round(m.stamp / PERIOD)])),
        ).toEqual([])
        expect(total).toEqual(truth.at(-1))
      }))

    test('go on through a restart, with or without a silence', () =>
      forSeeds((random) => {
        const speed: Pair = [whole(random, 10, 60), whole(random, 10, 60) * (random.uniform() < 0.5 ? 1 : -1)]
        const before = ramp([0, 0], speed, whole(random, 10, 70))
        const after = ramp(random.uniform() < 0.5 ? [0, 0] : speed, speed, 20)
        const pause = silence(random.uniform() < 0.5 ? 0 : whole(random, 5, 100))
        const { total, notices } = track([...shown(before, 0), ...pause, ...shown(after, 0)], modulus)
        expect(total).toEqual([0, 1].map((side) => before.at(-1)![side] + after.at(-1)![side]))
        expect(notices).toEqual([expect.stringContaining('restarted')])
      }))

    test('keep what was travelled during a silence', () =>
      forSeeds((random) => {
        const truth = drive(random, TOPS[whole(random, 0, 2)])
        const readings: (Pair | null)[] = shown(truth, whole(random, 0, 3) * (size / 2))
        const from = whole(random, 20, 200)
        expect(track(readings.fill(null, from, from + whole(random, 3, 50)), modulus).total).toEqual(
          truth.at(-1),
        )
      }))
  })
})

test.each<[string, (Pair | null)[], Pair]>([
  ['large jumps', [...rest([0, 0]), ...rest([8500, 60000]), ...rest([-3000, -4000])], [-3000, -4000]],
  ['a jump straight after the first reading', [[0, 0], ...rest([1024, 0])], [1024, 0]],
  ['a jump in the last reading', [...rest([100, 100]), [1124, 2148]], [1024, 2048]],
  ['full speed at once', [[70, 70], ...ramp([70, 70], [256, 0], 9)], [2048, 0]],
  ['a dead stop in the last reading', [...ramp([0, 0], [256, 0], 9), [2048, 0]], [2048, 0]],
  [
    'large steps back through zero',
    [...ramp([0, 0], [1000, 1000], 3), ...ramp([1000, 1000], [-1000, -1000], 4)],
    [-2000, -2000],
  ],
  ['reversing to a stop at zero', [...ramp([900, 900], [-300, -300], 4), ...rest([0, 0])], [-900, -900]],
  [
    'counters that are updated less often than they are read',
    [1500, 1000, 500, 0, -500].flatMap((n) => rest([n, n], 4)),
    [-2000, -2000],
  ],
  [
    'a restart at rest',
    [...rest([0, 0]), ...rest([300, 200]), ...rest([0, 0]), ...rest([50, 60])],
    [350, 260],
  ],
  ['a restart in the last reading', [...ramp([0, 0], [30, 30], 11), [0, 0]], [300, 300]],
  [
    'a restart soon after another',
    [...ramp([0, 0], [50, 50], 7), ...ramp([0, 0], [50, 50], 7), ...ramp([0, 0], [50, 50], 7)],
    [900, 900],
  ],
  [
    'a restart and travel in one silence',
    [...ramp([0, 0], [50, 50], 41), ...silence(50), ...ramp([900, 900], [50, 50], 9)],
    [3300, 3300],
  ],
  [
    'a torn count just before a restart',
    [...ramp([0, 0], [40, 40], 20), [1056, 800], ...ramp([0, 0], [40, 40], 9)],
    [1120, 1120],
  ],
  [
    'a line cut short by a restart',
    [...ramp([0, 0], [40, 40], 100), [4000, 40], ...silence(60), ...ramp([0, 0], [40, 40], 9)],
    [4320, 4320],
  ],
  [
    'a torn count just after a restart',
    [...ramp([0, 0], [40, 40], 20), [256, 0], ...ramp([40, 40], [40, 40], 9)],
    [1120, 1120],
  ],
  ['one reading of zeros', [...rest([0, 0]), ...rest([700, 700]), [0, 0], ...rest([700, 700])], [700, 700]],
  ['two torn counts in a row', [...rest([900, 900]), [644, 900], [644, 900], ...rest([900, 900])], [0, 0]],
  ['a wild first and last reading', [[1e7, 500], ...rest([500, 500]), [500, -1e7]], [0, 0]],
  [
    'both counts torn in the first and last reading',
    [[756, 244], ...ramp([510, 510], [10, 10], 10), [866, 866]],
    [110, 110],
  ],
  [
    'a torn last reading that comes late, at rest',
    [...ramp([0, 0], [15, 10], 11), ...rest([150, 100]), ...silence(9), [150 - 256, 100]],
    [150, 100],
  ],
  [
    'a torn last reading after two late ones, at rest',
    [...rest([150, 100]), ...silence(9), [150, 100], ...silence(9), [150, 100], [150 - 256, 100]],
    [0, 0],
  ],
  ['one byte of travel in a silence', [...rest([150, 100]), ...silence(9), ...rest([406, 100])], [256, 0]],
  ['a wrap at 4096', ramp([4000, 100], [30, 30], 20).map(([l, r]) => [l % 4096, r]), [570, 570]],
  [
    'both wheels wrapping at 9000 together',
    ramp([8000, 8000], [70, 70], 30).map(([l, r]) => [l % 9000, r % 9000]),
    [2030, 2030],
  ],
  [
    '16-bit steps of 12000',
    ramp([0, 0], [12000, -12000], 20).map((p) => p.map(signed(2 ** 16)) as Pair),
    [228000, -228000],
  ],
])('%s', (_, readings, total) => {
  expect(track(readings).total).toEqual(total)
})

test('a torn count is still found after the readings have slowed down', () => {
  const slow = ramp([1200, 1200], [50, 50], 30)
  slow[20][0] += 256
  const { totals } = track([
    ...ramp([1000, 1000], [10, 10], 20),
    ...slow.flatMap((pair) => [pair, ...silence(9)]),
  ])
  expect(totals.filter(([left, right]) => left !== right)).toEqual([])
})

test('fast travel with uneven polls is exact, and no fault is reported', () =>
  forSeeds((random) => {
    const { stream, messages, notices } = collect({})
    const speed = random.uniform(1000, 50_000)
    let [time, counts] = [0, [0, 0] as Pair]
    for (let k = 0; k < 300; k++) {
      counts = [Math.round(speed * time), Math.round(-0.9 * speed * time) + 0]
      stream.take([{ counts }], time + random.uniform(0, 0.004))
      time += PERIOD + random.uniform(-0.01, 0.01) + (random.uniform() < 0.03 ? 0.2 : 0)
    }
    stream.settle()
    expect(messages.at(-1)).toMatchObject({ left: counts[0], right: counts[1] })
    expect(notices).toEqual([])
  }))

test('a steady speed shows how often a counter wrapped during a silence', () => {
  const readings: (Pair | null)[] = ramp([0, 0], [130, -110], 200).map(
    (pair) => pair.map(unsigned(9000)) as Pair,
  )
  expect(track(readings.fill(null, 40, 140), 9000).total).toEqual([199 * 130, 199 * -110])
})

test('counts per interval are summed with their signs, and lost lines are reported once', () => {
  const { stream, messages, notices } = collect({
    protocol: 'lines',
    lines: { counts: 'delta', right_sign: -1 },
  })
  stream.take(
    [{ counts: [9, 9], maybeCut: true }, { counts: [5, -4] }, null, null, { counts: [-2, -300] }],
    1,
  )
  expect(messages.map(({ left, right }) => `${left},${right}`)).toEqual(['0,0', '5,4', '3,304'])
  expect(notices).toEqual([expect.stringContaining('travel is lost')])
})

test('a first line that was cut short is dropped', () => {
  const { stream, messages } = collect({ protocol: 'lines' })
  stream.take(
    [{ counts: [5, 105], maybeCut: true }, ...ramp([110, 110], [5, 5], 9).map((counts) => ({ counts }))],
    1,
  )
  expect(messages.at(-1)).toMatchObject({ left: 40, right: 40 })
})

test('lines that come in bursts are spread over the time between them', () => {
  const { stream, messages } = collect({ protocol: 'lines' })
  for (let burst = 1; burst <= 5; burst++)
    stream.take(Array<Frame>(16).fill({ counts: [0, 0] }), burst * 0.032)
  messages.slice(16).forEach(({ stamp }, k) => expect(stamp).toBeCloseTo(0.034 + k * 0.002, 6))
})

test('a device’s clock spaces the stamps, and they rise when it restarts', () => {
  const { stream, messages } = collect({ protocol: 'lines' })
  const random = seededRandom(1)
  for (let k = 0; k < 200; k++) {
    stream.take([{ counts: [0, 0], deviceTime: (k % 100) * PERIOD }], k * PERIOD + random.uniform(0, 0.015))
  }
  const intervals = messages.slice(1).map(({ stamp }, k) => stamp - messages[k].stamp)
  expect(Math.min(...intervals)).toBeGreaterThan(0)
  expect(intervals.filter((interval) => Math.abs(interval - PERIOD) > 0.0003).length).toBeLessThanOrEqual(1)
})

test.each<[string, object, RegExp | null]>([
  ['R:5,L:7', {}, /labels say 2 and 1/],
  ['1000,5,7', {}, /holds 3 numbers/],
  ['R:5,L:7', { left_column: 2, right_column: 1 }, null],
  ['1000,5,7', { left_column: 2, right_column: 3 }, null],
  ['L:5,R:7,V:12', {}, null],
  ['5,7', {}, null],
])('columns that may be wrong are warned of once: %s %o', (line, lines, warning) => {
  const serial = { protocol: 'lines', lines }
  const { stream, notices } = collect(serial)
  stream.take(createProtocol(optionsFor(serial)).parse(Buffer.from(`${line}\n`.repeat(20))), 0)
  expect(notices).toEqual(warning ? [expect.stringMatching(warning)] : [])
})
