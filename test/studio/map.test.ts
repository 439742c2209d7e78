import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readMap } from '../../main/io/formats/map/read'
import { writeMap } from '../../main/io/formats/map/write'
import { writeRecording } from '../../main/io/recording/recorder'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { createTrail, TRAIL_POINTS } from '../../main/studio/map/trails'
import { scratchFolder } from '../support/files'
import { startStudio } from '../support/studio'

async function mapFile(width, height, cellAt, resolution = 0.1, origin = { x: 0, y: 0, yaw: 0 }) {
  const path = join(scratchFolder(), 'hall.yaml')
  const cells = Int8Array.from({ length: width * height }, (_, i) => cellAt(i % width, Math.floor(i / width)))
  await writeMap(path, { resolution, width, height, origin, cells })
  return path
}

/** Keeps a slot's tiles as a page does. */
function mirror(call, slot) {
  const tiles = new Map<string, Int8Array>()
  let [epoch, since] = [0, 0]
  return async () => {
    let [fetched, batches] = [0, 0]
    for (let more = true; more; batches++) {
      const batch = await call('map.tiles', { slot, epoch, since })
      if (batch.epoch !== epoch) tiles.clear()
      for (const { column, row, cells } of batch.tiles) tiles.set(`${column} ${row}`, cells)
      ;({ epoch, version: since, more } = batch)
      fetched += batch.tiles.length
    }
    const occupied = [...tiles.values()].reduce(
      (sum, cells) => sum + cells.filter((c) => c === 100).length,
      0,
    )
    return { fetched, batches, occupied }
  }
}

const line = (stroke, ...points) => ({ points, radius: 0, value: 'occupied', stroke })

test('a stroke is one undo step, and a page fetches only the tiles that changed', async () => {
  const { call } = startStudio()
  await call('map.open', { path: await mapFile(1280, 1280, (x, y) => (x < 128 && y < 128 ? -1 : 0)) })
  const fetch = mirror(call, 'document')
  expect(await fetch()).toEqual({ fetched: 99, batches: 2, occupied: 0 })

  await call('map.paint', line(1, [12.05, 1.05], [12.55, 1.05]))
  await call('map.paint', line(1, [12.55, 1.05], [13.95, 1.05]))
  await call('map.paint', line(2, [-50, -50]))
  expect(await fetch()).toMatchObject({ fetched: 2, occupied: 20 })
  expect(await call('map.state')).toMatchObject({ dirty: true, undo: 'paint occupied' })
  await call('map.undo')
  expect(await fetch()).toMatchObject({ fetched: 2, occupied: 0 })
  expect(await call('map.state')).toMatchObject({ dirty: false, undo: null, redo: 'paint occupied' })
  await call('map.redo')
  expect(await fetch()).toMatchObject({ fetched: 2, occupied: 20 })
})

test('cropping and a new origin leave each wall where it is in the building', async () => {
  const { call } = startStudio()
  const path = await mapFile(300, 200, (x, y) => (x === 150 && y === 100 ? 100 : 0))
  await call('map.open', { path })
  await expect(call('map.crop', { from: [-9, -9], to: [-1, -1] })).rejects.toThrow('holds nothing')
  await call('map.crop', { from: [20, 5], to: [14, 12] })
  await call('map.setOrigin', { x: 14, y: 4, yaw: Math.PI / 2 })
  await call('map.save', { slot: 'document', path })
  const { map } = await readMap(path)
  expect(map).toMatchObject({
    width: 60,
    height: 70,
    origin: { x: 1, y: 0, yaw: expect.closeTo(-Math.PI / 2) },
  })
  expect(map.cells.indexOf(100)).toBe(50 * 60 + 10)
  expect(await call('map.state')).toMatchObject({
    dirty: false,
    slots: { document: { cells: { free: 4199 } } },
  })
  await call('map.undo')
  await call('map.undo')
  expect(await call('map.state')).toMatchObject({
    dirty: true,
    slots: { document: { cells: { free: 59_999 } } },
  })
})

test('an overlay lines up whatever its grid, and keeps a thin wall', async () => {
  const { call } = startStudio()
  await call('map.open', { path: await mapFile(40, 40, (x, y) => (x === 10 && y < 30 ? 100 : 0)) })
  // A quarter turn and five times as fine: its row 149 is the wall at x = 1.01, here from y = 1 to 4.
  const origin = { x: 4, y: 0, yaw: Math.PI / 2 }
  const path = await mapFile(200, 200, (x, y) => (y === 149 && x >= 50 ? 100 : 0), 0.02, origin)
  expect(await call('map.overlay', { path, against: 'document' })).toEqual({
    agree: 20,
    onlyHere: 10,
    onlyThere: 10,
  })
  await call('map.setOrigin', { x: 1, y: 0, yaw: 0 })
  expect((await call('map.state')).slots.overlay).toBeUndefined()
})

test('unsaved repairs outlast a close and a restart, until they are saved', async () => {
  const first = startStudio()
  const path = await mapFile(20, 20, () => 0)
  expect(await first.call('files.identify', { paths: [path, path.replace('.yaml', '.pgm')] })).toEqual([
    { path, kind: 'map' },
    { path, kind: 'map' },
  ])
  await first.call('map.open', { path })
  await first.call('map.paint', line(1, [0.05, 0.05], [0.45, 0.05]))
  await first.call('map.close', { slot: 'document' })
  await first.call('map.undo')
  await first.studio.close()

  const second = startStudio(first.stateFolder)
  expect((await second.call('studio.hello')).notice).toContain('“hall” was recovered')
  expect(await second.call('map.state')).toMatchObject({
    path,
    dirty: true,
    slots: { document: { cells: { occupied: 5 } } },
  })
  await second.call('map.save', { slot: 'document', path })
  await second.studio.close()
  expect((await startStudio(first.stateFolder).call('map.state')).slots).toEqual({})
})

test('the live map grows under a scene that is sent only while watched', { timeout: 60_000 }, async () => {
  const { call, events, nextEvent } = startStudio()
  await call('session.connect', { kind: 'simulator', speed: 8 })
  await nextEvent('maps', ({ state }) => state.slots.live?.cells.occupied > 50)
  expect(events.map(({ type }) => type)).not.toContain('scene')
  await call('map.watch', { on: true })
  const { scene } = await nextEvent('scene', ({ scene }) => scene?.trails.reference.length > 80)
  const { robot, trails, scan, ellipse } = scene
  // Within a few metres of the start, even uncalibrated wheels are near the truth.
  for (const trail of [trails.reference, trails.fused])
    expect(Math.hypot(trail.at(-2) - robot.x, trail.at(-1) - robot.y)).toBeLessThan(0.4)
  expect(scan.length).toBeGreaterThan(100)
  expect(ellipse.major).toBeGreaterThanOrEqual(ellipse.minor)

  await Promise.all([nextEvent('scene', ({ scene }) => scene === null), call('session.disconnect')])
  await call('map.keep')
  const { live, document } = (await call('map.state')).slots
  expect(document.cells).toEqual(live.cells)
  await call('map.clear')
  const { slots } = await call('map.state')
  expect(slots.live?.epoch).not.toBe(live.epoch)
  expect(slots.live?.cells.free ?? 0).toBeLessThan(live.cells.free)
  expect(slots.document.cells).toEqual(live.cells)
})

test('a rebuild with the true wheels smears the building over less area than one with wrong wheels', async () => {
  const { call, set } = startStudio()
  const path = join(scratchFolder(), 'drive.mcap')
  const { truth, messages } = simulateMessages({ seed: 1, duration: 40 })
  await writeRecording(path, messages)
  await expect(call('map.rebuild', { path })).rejects.toThrow('no wheel calibration')

  const right = { left_radius: truth.leftRadius, right_radius: truth.rightRadius, baseline: truth.baseline }
  const before = { ...right, left_radius: 1.03 * truth.leftRadius }
  const result = Object.fromEntries(
    Object.entries(right).map(([key, value]) => [key, { value, sigma: 0, low: value, high: value }]),
  )
  await set('calibrations', [{ kind: 'wheels', date: '2026-01-01', inputs: [], before, result }])
  await set('wheels', before)
  await expect(call('map.rebuild', { path })).rejects.toThrow('the same as before')
  await set('wheels', right)
  expect((await call('map.rebuild', { path })).after.leftRadius).toBe(truth.leftRadius)
  const { slots } = await call('map.state')
  expect(slots.after.cells.free).toBeLessThan(slots.before.cells.free)

  const cancelled = call('map.build', { path })
  await call('job.cancel', { name: 'map' })
  expect(await cancelled).toBeNull()
  await call('map.build', { path })
  expect(await call('map.state')).toMatchObject({ dirty: true, slots: { document: { name: 'drive' } } })
})

test('the simulated drive that the pages offer is two minutes long', { timeout: 60_000 }, async () => {
  const { call } = startStudio()
  const path = await call('simulator.recordDrive')
  expect((await call('filter.inspect', { path })).duration).toBeCloseTo(120, 0)
})

test('only a PNG is written as one', async () => {
  const { call } = startStudio()
  const path = join(scratchFolder(), 'view.png')
  await expect(call('map.writePng', { path, bytes: new Uint8Array(9) })).rejects.toThrow('not a PNG')
  expect(existsSync(path)).toBe(false)
  await call('map.writePng', { path, bytes: Buffer.from('\x89PNG\r\n\x1a\n', 'latin1') })
  expect(existsSync(path)).toBe(true)
})

test('a trail from another frame is tied to the map at one moment, and stays bounded', () => {
  const trail = createTrail()
  trail.add(0, { x: 10, y: 0, yaw: Math.PI / 2 }, null)
  trail.add(1, { x: 10, y: 2, yaw: Math.PI / 2 }, null)
  trail.tie(0.5, { x: 5, y: 5, yaw: 0 })
  expect([...trail.points()]).toEqual([4, 5, 6, 5])
  for (let y = 3; y < 3 * TRAIL_POINTS; y++) trail.add(y, { x: 10, y, yaw: 0 }, null)
  expect(trail.points()).toHaveLength(2 * TRAIL_POINTS)
})
