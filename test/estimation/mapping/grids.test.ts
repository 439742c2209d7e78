import { expect, test } from 'vitest'
import { mapSchema } from '../../../main/estimation/mapping/config'
import { costmapOf } from '../../../main/estimation/mapping/costmap'
import { addScan } from '../../../main/estimation/mapping/log-odds'
import { mergeCostmap } from '../../../main/estimation/mapping/memory'
import { raysOf } from '../../../main/estimation/mapping/rays'
import {
  cellCounts,
  countCells,
  createTiledMap,
  fromDense,
  getCell,
  setCell,
  toDense,
} from '../../../main/estimation/mapping/tiled-map'
import { IDENTITY } from '../../../main/math/se2'
import { fromPose2, fromRollPitchYaw } from '../../../main/math/se3'
import { scanOf } from './scans'

const LEVEL = fromPose2(IDENTITY)
/** An odd number of cells, so that the robot is in the middle of one. */
const CONFIG = mapSchema.parse({ resolution: 0.1, costmap_size: 10.1, inflation_radius: 0 })
const around = (costmap) => (x, y) => costmap.cells[(50 + y) * 101 + 50 + x]
const square = (side, value, origin) => ({
  resolution: 0.1,
  width: side,
  height: side,
  origin,
  cells: new Int8Array(side * side).fill(value),
})

test('a tiled map grows below zero, versions only what changed, and survives the dense form', () => {
  const map = createTiledMap(0.5, { x: 1, y: 0, yaw: Math.PI / 2 })
  setCell(map, -129, -1, 100)
  setCell(map, 130, 2, 0)
  expect(cellCounts(map)).toEqual({ occupied: 1, free: 1, unknown: 260 * 4 - 2 })
  const { version } = map
  setCell(map, -129, -1, 100)
  setCell(map, 129, 2, 70)
  expect([...map.tiles.values()].map((tile) => tile.version > version)).toEqual([false, true])
  expect(cellCounts(map).occupied).toBe(2)

  const dense = toDense(map)
  expect([dense.cells[0], dense.cells.at(-1)]).toEqual([100, 0])
  expect(dense.origin).toMatchObject({ x: expect.closeTo(1.5), y: expect.closeTo(-64.5) })
  expect(toDense(fromDense(dense))).toEqual(dense)
})

test('a costmap is free along a ray, 100 at its end, and unknown elsewhere', () => {
  const costmap = costmapOf(raysOf(scanOf([2, 1]), fromPose2({ x: 0.5, y: 0, yaw: 0 }), 25), CONFIG)
  const at = around(costmap)
  expect([at(4, 0), at(5, 0), at(24, 0), at(25, 0), at(26, 0), at(5, 10)]).toEqual([-1, 0, 0, 100, -1, 100])
  expect(countCells(costmap.cells)).toMatchObject({ occupied: 2, free: 20 + 10 - 1 })
})

test('a laser that hangs upside down sweeps the other way', () => {
  const mount = { ...LEVEL, orientation: fromRollPitchYaw(Math.PI, 0, 0) }
  const at = around(costmapOf(raysOf(scanOf([NaN, 1]), mount, 25), CONFIG))
  expect([at(0, -10), at(0, 10)]).toEqual([100, -1])
})

test('beams without a return say nothing, and those beyond the greatest range only clear', () => {
  expect(raysOf(scanOf([NaN, Infinity, -Infinity, 0, -1, 0.05, 30, 31]), LEVEL, 25).hits).toHaveLength(0)
  const at = around(costmapOf(raysOf(scanOf([1e30], { rangeMax: Infinity }), LEVEL, 3), CONFIG))
  expect([at(29, 0), at(31, 0)]).toEqual([0, -1])
})

test('the last beam is moved by the whole motion of the sweep, and the first not at all', () => {
  const { ends } = raysOf(scanOf([1, 1]), LEVEL, 25, { x: 0.2, y: 0, yaw: Math.PI / 2 })
  expect([...ends]).toEqual([1, 0, -0.8, 0].map((value) => expect.closeTo(value)))
})

test('inflation falls linearly with distance, over cells that were seen', () => {
  const config = { ...CONFIG, inflation_radius: 0.5, inflation_max: 80 }
  const at = around(costmapOf(raysOf(scanOf([2]), LEVEL, 25), config))
  expect([14, 15, 16, 17, 18, 19, 20, 21].map((x) => at(x, 0))).toEqual([0, 0, 16, 32, 48, 64, 100, -1])
})

test.each([0.3, Math.PI / 4, 2, -2.5])('turned by %f, a costmap leaves no hole and loses no post', (yaw) => {
  const costmap = square(60, 0, { x: 0, y: 0, yaw })
  for (let y = 2; y < 60; y += 5) for (let x = 2; x < 60; x += 5) costmap.cells[y * 60 + x] = 100
  const map = createTiledMap(0.1)
  mergeCostmap(map, costmap)
  const valueAt = (x, y) =>
    getCell(
      map,
      Math.floor(x * Math.cos(yaw) - y * Math.sin(yaw)),
      Math.floor(x * Math.sin(yaw) + y * Math.cos(yaw)),
    )
  let holes = 0
  for (let y = 1; y < 59; y += 0.25) for (let x = 1; x < 59; x += 0.25) if (valueAt(x, y) < 0) holes++
  expect(holes).toBe(0)
  for (let y = 2.5; y < 60; y += 5) for (let x = 2.5; x < 60; x += 5) expect(valueAt(x, y)).toBe(100)
})

test('a known cell overwrites, and an unknown cell keeps the old value', () => {
  const map = fromDense(square(2, 100, IDENTITY))
  mergeCostmap(map, { ...square(2, 0, IDENTITY), cells: Int8Array.of(0, -1, -1, 30) })
  expect([...toDense(map).cells]).toEqual([0, 100, 100, 30])
})

test('log-odds outlast one stray beam, and forget what has moved away', () => {
  const map = createTiledMap(0.1)
  const add = (range) => addScan(map, raysOf(scanOf([range]), LEVEL, 25), { x: 0.05, y: 0.05, yaw: 0 })
  for (let i = 0; i < 1000; i++) add(1)
  add(2)
  expect(getCell(map, 10, 0)).toBe(100)
  for (let i = 0; i < 50; i++) add(2)
  expect([10, 20, 21].map((x) => getCell(map, x, 0))).toEqual([0, 100, -1])
})

test.each([1e4, -1e12, NaN])('a pose at %f m is refused, and allocates nothing', (x) => {
  const map = fromDense(square(2, 0, IDENTITY))
  const before = structuredClone(map)
  expect(addScan(map, raysOf(scanOf([1]), LEVEL, 25), { x, y: x, yaw: 0 })).toBe(false)
  expect(mergeCostmap(map, square(2, 0, { x, y: x, yaw: 0 }))).toBe(false)
  expect(map).toEqual(before)
})
