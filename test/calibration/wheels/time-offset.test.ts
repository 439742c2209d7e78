import { expect, test } from 'vitest'
import { inTimeOrder, joinSeries } from '../../../main/calibration/wheels/series'
import { findTimeOffset } from '../../../main/calibration/wheels/time-offset'

const times = (step) => Array.from({ length: 20 / step }, (_, i) => i * step)

/** Along a circle of 2 m, with the wheels swapped and one of them reversed. */
function circle(travelled, offset) {
  const [t, seen] = [times(0.02), times(0.1)]
  const yaw = seen.map((time) => travelled(time) / 2)
  return [
    { t, left: t.map((time) => 1100 * travelled(time)), right: t.map((time) => -900 * travelled(time)) },
    {
      t: seen.map((time) => time + offset),
      x: yaw.map((angle) => 2 * Math.sin(angle)),
      y: yaw.map((angle) => -2 * Math.cos(angle)),
      yaw,
    },
  ]
}

const surging = (time) => 0.5 * time + 0.2 * Math.sin(0.05 * time ** 2)

test.each([0, 0.013, -0.4, 1.7])('an offset of %f s is found whatever the wiring', (offset) => {
  expect(findTimeOffset(...circle(surging, offset))).toBeCloseTo(offset, 3)
})

test('a steady speed shows no offset, and neither do clocks beyond reach', () => {
  expect(findTimeOffset(...circle((time) => 0.5 * time, 0.3))).toBeNull()
  expect(findTimeOffset(...circle(surging, 3))).toBeNull()
  expect(findTimeOffset(...circle(surging, 500))).toBeNull()
})

test('counts are interpolated to the poses that they cover', () => {
  const wheels = inTimeOrder({ t: [0, 2, 1, 1], left: [0, 30, 10, 10], right: [0, -2, -1, -1] })
  const run = joinSeries(
    'run',
    wheels,
    { t: [0, 1, 2, 3], x: [5, 6, 7, 8], y: [0, 0, 0, 0], yaw: [0, 0, 0, 0] },
    0.5,
  )
  expect([run.t, run.left, run.x].map((column) => [...column])).toEqual([
    [0.5, 1, 1.5],
    [0, 5, 10],
    [6, NaN, 7],
  ])
})
