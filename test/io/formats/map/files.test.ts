import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { deflateSync } from 'node:zlib'
import { crc32 } from '@foxglove/crc'
import { expect, test } from 'vitest'
import { countCells } from '../../../../main/estimation/mapping/tiled-map'
import { readMap } from '../../../../main/io/formats/map/read'
import { writeMap } from '../../../../main/io/formats/map/write'
import { runCli } from '../../../support/cli'
import { readDamaged } from '../../../support/damage'
import { realData, scratchFolder } from '../../../support/files'

const SETTINGS = {
  resolution: 0.1,
  origin: '[1, 2, 0.5]',
  negate: 0,
  occupied_thresh: 0.65,
  free_thresh: 0.196,
}

function mapWith(image, settings = {}, folder = scratchFolder()) {
  if (image !== null) writeFileSync(join(folder, 'image'), image)
  const lines = Object.entries({ image: 'image', ...SETTINGS, ...settings }).map((pair) => pair.join(': '))
  writeFileSync(join(folder, 'map.yaml'), lines.join('\n'))
  return join(folder, 'map.yaml')
}
const cellsOf = async (image, settings?) => [...(await readMap(mapWith(image, settings))).map.cells]
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))
const word = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255)

/** One row, laid out as the PNG specification has it. */
function png(width, depth, colourType, row, chunks = {}, height = 1) {
  const all = {
    IHDR: [...word(width), ...word(height), depth, colourType, 0, 0, 0],
    ...chunks,
    IDAT: deflateSync(bytes([0], row)),
    IEND: [],
  }
  const chunk = ([type, data]) => bytes(word(data.length), type, data, word(crc32(bytes(type, data))))
  return bytes([0x89], 'PNG\r\n\x1a\n', ...Object.entries(all).map(chunk))
}

const ADAM7 = '16462646 77777777 56565656 77777777 36463646 77777777 56565656 77777777'.split(' ')
const isWall = (x, y) => (x * x + 3 * y) % 5 < 2

/** Black and white, in the passes that the PNG specification's pattern gives. */
function interlaced(depth, width, height) {
  const upTo = (count) => [...Array(count).keys()]
  const lines = [...'1234567'].flatMap((pass) =>
    upTo(height).flatMap((y) => {
      const bits = upTo(width)
        .filter((x) => ADAM7[y % 8][x % 8] === pass)
        .map((x) => (isWall(x, y) ? '0' : '1').repeat(depth))
      return bits.length
        ? [
            0,
            ...bits
              .join('')
              .match(/.{1,8}/g)
              .map((byte) => parseInt(byte.padEnd(8, '0'), 2)),
          ]
        : []
    }),
  )
  return png(width, depth, 0, lines.slice(1), { IHDR: [...word(width), ...word(height), depth, 0, 0, 0, 1] })
}

test.each([
  [1, 19, 11],
  [2, 3, 1],
  [4, 9, 10],
])('reads an interlaced %i-bit PNG of %i × %i', async (depth, width, height) => {
  const expected = Array.from({ length: width * height }, (_, i) =>
    isWall(i % width, height - 1 - Math.floor(i / width)) ? 100 : 0,
  )
  expect(await cellsOf(interlaced(depth, width, height))).toEqual(expected)
})

const WALL_UNKNOWN_FREE = {
  P5: bytes('P5\n# a comment\n3 1\n255\n', [0, 205, 254]),
  'P5 from Windows': bytes('P5\r\n3 1\r\n255\r\n', [10, 205, 254]),
  'P5 whose first pixel looks like a blank': bytes('P5 3 1 255\n', [32, 205, 254]),
  '16-bit P5': bytes('P5 3 1 65535\n', [0, 255, 205, 205, 255, 0]),
  P2: 'P2 #x\n3#y\n1 15\n0 8 # z\n15',
  P6: bytes('P6 3 1 255\n', [0, 0, 0, 255, 0, 255, 255, 255, 255]),
  'grey PNG': png(3, 8, 0, [0, 205, 254]),
  '2-bit PNG': png(3, 2, 0, [0b00_10_11_00]),
  '16-bit PNG': png(3, 16, 0, [0, 255, 205, 205, 255, 0]),
  'RGB PNG': png(3, 8, 2, [255, 0, 0, 0, 255, 255, 255, 255, 255]),
  'palette PNG': png(3, 4, 3, [0x21, 0x00], { PLTE: [254, 254, 254, 205, 205, 205, 0, 0, 0] }),
  'PNG with a damaged colour profile': png(3, 8, 0, [0, 205, 254], { iCCP: [1, 2, 3] }),
}

test.each(Object.entries(WALL_UNKNOWN_FREE))('reads %s', async (_name, image) => {
  expect(await cellsOf(image)).toEqual([100, -1, 0])
})

test('the top row of the image is the last of the map, and the origin keeps its yaw', async () => {
  const { map } = await readMap(mapWith('P2 2 2 255 0 255 255 255'))
  expect(map).toMatchObject({ cells: Int8Array.of(0, 0, 100, 0), origin: { x: 1, y: 2, yaw: 0.5 } })
})

test("modes, negate and transparency follow Nav2's rules", async () => {
  const ramp = 'P2 5 1 255 0 100 101 153 255'
  const scale = { mode: 'Scale', free_thresh: 0.2, occupied_thresh: '"0.7"' }
  expect(await cellsOf(ramp, { negate: 'yes' })).toEqual([0, -1, -1, -1, 100])
  expect(await cellsOf(ramp, { mode: 'raw', negate: 1 })).toEqual([0, 100, -1, -1, -1])
  // (1 − grey/255 − 0.2) / 0.5
  expect(await cellsOf(ramp, scale)).toEqual([100, 82, 81, 40, 0])
  expect(await cellsOf(png(2, 8, 4, [0, 255, 0, 254]), scale)).toEqual([100, -1])
  expect(await cellsOf(png(2, 8, 0, [0, 7], { tRNS: [0, 7] }), scale)).toEqual([100, -1])
  expect(await cellsOf(png(2, 1, 3, [0x40], { PLTE: [0, 0, 0, 0, 0, 0], tRNS: [0] }), scale)).toEqual([
    -1, 100,
  ])
  // Opacity counts as a fourth colour: (3 · 205 + 255) / 4 is lighter than the threshold.
  const file = await readMap(mapWith(png(1, 8, 6, [205, 205, 205, 255])))
  expect(file).toMatchObject({ map: { cells: Int8Array.of(0) }, unknownReadAsFree: 1 })
})

test.for([
  ['turtlebot3_world/map.yaml', 795, 7939, 138_722],
  ['depot/depot.yaml', 5947, 179_481, 0],
  ['basement/basement_fixed.map.yaml', 14_374, 275_742, 1_399_884],
  ['map_server/testmap2.yaml', 56, 88, 0],
] as const)('%s has its published cell counts', async ([name, occupied, free, unknown], context) => {
  const { map } = await readMap(realData(context, `maps/${name}`))
  expect(countCells(map.cells)).toEqual({ occupied, free, unknown })
})

test('a saved map reloads cell for cell, in the greys that Nav2 expects', async () => {
  const path = join(scratchFolder(), 'hall #2: ü.yaml')
  const shape = { resolution: 0.05, origin: { x: -1e-7, y: 5e6, yaw: -3 }, width: 2 }
  const plain = { ...shape, height: 2, cells: Int8Array.of(0, 100, -1, 0) }
  const { imagePath } = await writeMap(path, plain)
  expect(readFileSync(imagePath)).toEqual(bytes('P5\n2 2\n255\n', [205, 254, 254, 0]))
  expect(await readMap(path)).toMatchObject({ map: plain, unknownReadAsFree: 0 })

  const costs = { ...shape, height: 51, cells: Int8Array.from({ length: 102 }, (_, i) => i - 1) }
  expect(await writeMap(path, costs)).toEqual({ imagePath, mode: 'raw' })
  expect((await readMap(path)).map).toEqual(costs)
})

test("a save that fails leaves nothing, and another map's image is never replaced", async () => {
  const folder = scratchFolder()
  const { map } = await readMap(mapWith(WALL_UNKNOWN_FREE.P5))
  mkdirSync(join(folder, 'a.yaml'))
  await expect(writeMap(join(folder, 'a.yaml'), map)).rejects.toThrow('it is a folder')
  expect(readdirSync(folder)).toEqual(['a.yaml'])

  writeFileSync(join(folder, 'b.pgm'), 'precious')
  await writeMap(join(folder, 'b.yaml'), map)
  expect(readFileSync(join(folder, 'b.pgm'), 'utf8')).toBe('precious')
  expect((await readMap(join(folder, 'b.yaml'))).map).toEqual(map)
})

test.each([
  [null, {}, /image of .*map.yaml is missing/],
  ['', {}, /cut short/],
  ['P5 100 100 255\nabc', {}, /cut short: 100 × 100 pixels need at least 10000 bytes, and it has 3/],
  ['P2 2 2 255 0    0    0', {}, /cut short: it has 3 of its 4/],
  ['P5 900000 900000 255\n', {}, /too large/],
  [png(2 ** 31, 8, 0, [0], {}, 2 ** 31), {}, /too large/],
  [png(16_000, 8, 0, [0], {}, 16_000), {}, /cut short/],
  [png(3, 8, 0, Buffer.alloc(5e6)), {}, /more pixels than/],
  [png(3, 8, 0, [0, 0, 0]).subarray(0, -20), {}, /cut short/],
  ['GIF89a and so on', {}, /not a PGM/],
  ['P2 1 1 1 0', { resolution: 0 }, /line 2: resolution should be a number above 0/],
  ['P2 1 1 1 0', { origin: '[1, 2]' }, /line 3: origin should have three/],
  ['P2 1 1 1 0', { mode: 'fancy' }, /line 7: mode should be trinary or scale or raw/],
])('refusal %#', async (image, settings, message) => {
  await expect(readMap(mapWith(image, settings))).rejects.toThrow(message)
})

test('a damaged image or YAML is read to sound cells, or refused in words', async () => {
  const folder = scratchFolder()
  const soundAfter = (name) => async (copy) => {
    writeFileSync(join(folder, name), copy)
    const { map } = await readMap(join(folder, 'map.yaml'))
    expect(map.cells.filter((cell) => cell >= -1 && cell <= 100)).toHaveLength(map.width * map.height)
  }
  const yaml = readFileSync(mapWith(WALL_UNKNOWN_FREE.P5, {}, folder), 'utf8')
  expect(await readDamaged(yaml, soundAfter('map.yaml'), 80)).toBeGreaterThan(0)
  mapWith(null, {}, folder)
  for (const image of [...Object.values(WALL_UNKNOWN_FREE), interlaced(2, 5, 5)])
    await readDamaged(image, soundAfter('image'), 15)
})

test('info describes a map, and warns where unknown space is read as free', () => {
  expect(runCli(['info', mapWith(WALL_UNKNOWN_FREE.P5, { free_thresh: 0.25 }), '--json'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('set free_thresh to 0.196'),
    json: {
      width: 3,
      height: 1,
      resolution: 0.1,
      origin: [1, 2, 0.5],
      cells: { occupied: 1, free: 2, unknown: 0 },
    },
  })
  expect(runCli(['info', mapWith(null)])).toMatchObject({ status: 2, stdout: '' })
})
