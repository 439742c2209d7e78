import { expect, test } from 'vitest'
import { mapSchema } from '../../../main/estimation/mapping/config'
import { createMapper } from '../../../main/estimation/mapping/mapper'
import { applyPatch, patchOf } from '../../../main/estimation/mapping/patch'
import { createSlamMap } from '../../../main/estimation/mapping/slam-map'
import { createTiledMap, toDense } from '../../../main/estimation/mapping/tiled-map'
import { IDENTITY } from '../../../main/math/se2'
import { fromPose2 } from '../../../main/math/se3'
import { ringScans } from '../../support/live-map'
import { scanOf } from './scans'

test('scans that come during and after a redrawing give the map of the corrected poses', () => {
  const config = mapSchema.parse({})
  const beams = { angleMin: -Math.PI / 2, angleIncrement: Math.PI / 180, rangeMax: 30 }
  const scans = ringScans().scans.map(({ stamp, ranges, odomFromBase }) => ({
    message: scanOf(ranges, beams),
    stamp,
    odomFromBase,
    baseFromSensor: fromPose2(IDENTITY),
    motion: IDENTITY,
  }))
  const slam = createSlamMap(config, 'base_link')
  const copy = createTiledMap(config.resolution)
  let [sent, version, whileStale] = [null, 0, 0]
  for (const scan of scans) {
    if (slam.isStale()) whileStale++
    slam.add(scan)
    for (let i = 0; i < 30 && slam.isStale(); i++) slam.redrawOne()
    applyPatch(copy, patchOf(slam.map(), slam.map() === sent ? version : null))
    ;[sent, version] = [slam.map(), slam.map().version]
  }
  expect(whileStale).toBeGreaterThan(0)
  expect(slam.isStale()).toBe(false)

  const atOnce = createMapper(config, 'base_link', () => {})
  slam.trajectory().forEach((mapFromBase, i) => atOnce.add({ ...scans[i], mapFromBase, newFromOld: null }))
  const [live, expected] = [toDense(copy), toDense(atOnce.map)]
  expect(live.origin).toEqual(expected.origin)
  expect(live.cells.filter((cell, i) => cell !== expected.cells[i])).toHaveLength(0)
})
