import { expect, test } from 'vitest'
import { toArcs } from '../../../main/calibration/wheels/live/arcs'
import { findSides } from '../../../main/calibration/wheels/live/sides'

const BOTH = [false, true]
const wirings = BOTH.flatMap((swapped) =>
  BOTH.flatMap((leftReversed) => BOTH.map((rightReversed) => ({ swapped, leftReversed, rightReversed }))),
)

test.each(wirings)('a push and a turn reveal %j', (wiring) => {
  const wire = (left, right) => {
    const counts = [wiring.leftReversed ? -left : left, wiring.rightReversed ? -right : right]
    return wiring.swapped ? counts.reverse() : counts
  }
  expect(findSides(wire(900, 930), wire(-400, 380))).toEqual(wiring)
  expect(findSides(wire(900, 930), wire(10, 780))).toEqual(wiring)
})

test('a dead encoder and a missing turn are named', () => {
  expect(() => findSides([900, 0], [-400, 0])).toThrow(/wiring/)
  expect(() => findSides([900, 900], [500, 510])).toThrow(/hardly turned/)
})

test('a drive out, round and back is three arcs', () => {
  const totals = [[0, 0]]
  for (const [left, right] of [
    [10, 10],
    [-10, -10],
    [-5, 5],
  ]) {
    for (let i = 0; i < 100; i++) totals.push([totals.at(-1)[0] + left, totals.at(-1)[1] + right])
  }
  expect(toArcs(totals, 1)).toEqual([
    [1000, 1000],
    [-1000, -1000],
    [-500, 500],
  ])
})
