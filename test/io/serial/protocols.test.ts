import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { crc16, createProtocol } from '../../../main/io/serial/protocols'
import type { Pair } from '../../../main/io/serial/types'
import { encodeCounts } from '../../support/devices'
import { optionsFor } from './options'

const SEEDED = { seed: 3, numRuns: 60 }
const pairs = fc.array(fc.tuple(fc.integer(), fc.integer()), { minLength: 1, maxLength: 20 })
const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 })

function parse(serial: object, bytes: Buffer | string, pieces = [Infinity]) {
  const parser = createProtocol(optionsFor(serial)).parse
  const all = Buffer.from(bytes)
  const frames = []
  for (let at = 0, k = 0; at < all.length; k++) {
    frames.push(...parser(all.subarray(at, (at += pieces[k % pieces.length]))))
  }
  return frames.map((frame) => frame?.counts ?? null)
}

describe.each(['arduino', 'roboclaw', 'roboteq', 'lines'] as const)('%s', (protocol) => {
  test('gives the same counts however the reads are split', () => {
    const property = fc.property(pairs, sizes, (sent, pieces) => {
      const bytes = Buffer.concat(sent.map((pair) => encodeCounts(protocol, pair)))
      expect(parse({ protocol }, bytes, pieces)).toEqual(sent)
    })
    fc.assert(property, SEEDED)
  })

  test('loses no frame to noise between frames', () => {
    const noise = fc.uint8Array({ min: 0x80, maxLength: 30 })
    const property = fc.property(pairs, noise, sizes, (sent, junk, pieces) => {
      const bytes = Buffer.concat(sent.flatMap((pair) => [junk, encodeCounts(protocol, pair)]))
      expect(parse({ protocol }, bytes, pieces).filter(Boolean)).toEqual(sent)
    })
    fc.assert(property, SEEDED)
  })

  test('recovers from any bytes', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 3000, size: 'max' }), (junk) => {
      const frame = encodeCounts(protocol, [12, -34])
      expect(parse({ protocol }, Buffer.concat([junk, frame, frame])).at(-1)).toEqual([12, -34])
    })
    fc.assert(property, { ...SEEDED, numRuns: 40 })
  })
})

test('the RoboClaw checksum matches published values, and catches every flipped bit', () => {
  expect(crc16(Buffer.from('123456789'))).toBe(0x31c3)
  const reply = Buffer.from('00000064FFFFFF9C9D4A', 'hex')
  expect(parse({ protocol: 'roboclaw' }, reply)).toEqual([[100, -100]])
  expect(parse({ protocol: 'roboclaw', address: 0x81 }, reply)).toEqual([null])
  for (let bit = 0; bit < 80; bit++) {
    const spoilt = Buffer.from(reply)
    spoilt[bit >> 3] ^= 1 << (bit & 7)
    expect(parse({ protocol: 'roboclaw' }, spoilt)).toEqual([null])
  }
})

test('a Roboteq is asked for the chosen counter, and its other output is not taken for counts', () => {
  const serial = { protocol: 'roboteq', brushless: true }
  expect(String(createProtocol(optionsFor(serial)).request)).toBe('?CB\r')
  expect(parse(serial, '?CB\rV=120:240\r+\rCB=5:-6\r-\rC=1:2\r')).toEqual([[5, -6], null, null])
})

test.each<[string, object, Pair]>([
  ['L:12,R:-3', {}, [12, -3]],
  ['M1=12 M2=-3', {}, [12, -3]],
  ['12\t-3', {}, [12, -3]],
  ['L12 R-3', {}, [12, -3]],
  ['{"left": 12, "right": -3}', {}, [12, -3]],
  ['1.250;-3;12.00', { left_column: 3, time_column: 1 }, [12, -3]],
])('reads the line %j', (line, lines, counts) => {
  expect(parse({ protocol: 'lines', lines }, `${line}\r\n`)).toEqual([counts])
})

test('banners, and lines that were cut or merged, are refused', () => {
  const good = '1,2\n'.repeat(4)
  const frames = parse(
    { protocol: 'lines' },
    `Encoder v1.2 on pins 2, 3\n${good}7\n1,21,2\nbaud: 9600, id: 2\n`,
  )
  expect(frames).toEqual([null, ...Array(4).fill([1, 2]), null, null, null])
})
