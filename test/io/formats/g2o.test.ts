import { expect, test } from 'vitest'
import { optimiseGraph } from '../../../main/estimation/graph/optimise'
import { PLANE, VOLUME } from '../../../main/estimation/graph/spaces'
import { readG2o, writeG2o } from '../../../main/io/formats/g2o'
import { readDamaged } from '../../support/damage'

const FLAT = `VERTEX_SE2 10 1 2 0.5
VERTEX_SE2 6989586621679009793 0 0 0
FIX 10
EDGE_SE2 10 70 1 0 0 9 1 2 8 3 7
EDGE_SE2 6989586621679009793 70 1.5 0 0 1 0 0 1 0 1
`
const SOLID = `VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1
VERTEX_SE3:QUAT 1 2 0 0 0 0 0.6 0.8
FIX 0
EDGE_SE3:QUAT 0 1 1 0 0 0 0 0 -1 3 0 0 0 0 1 1 0 0 0 0 1 0 0 0 1 0 0 1 0 10
`
const read = (text) => readG2o(text, 'a.g2o')

test('reads sparse ids, missing vertices and FIX, however the lines are saved', () => {
  const { ids, graph } = read(FLAT)
  expect(ids).toEqual([10n, 70n, 6989586621679009793n])
  expect(graph).toMatchObject({ poses: [{ x: 1, y: 2, yaw: 0.5 }, null, { x: 0 }], fixed: [0] })
  expect(graph.edges[0]).toMatchObject({ from: 0, to: 1, information: [9, 1, 2, 1, 8, 3, 2, 3, 7] })
  const typed = `# lab\r\n\r\n${FLAT.replaceAll(' ', '\t ').replaceAll('.', ',').replaceAll('\n', ' # note\r\n')}`
  expect(read(typed)).toEqual(read(FLAT))
})

test.each([FLAT, SOLID])('writes back what it read', (text) => expect(writeG2o(read(text))).toBe(text))

test("the 3D cost is over the quaternion's vector part", () => {
  const { initialCost } = optimiseGraph(VOLUME, read(SOLID).graph, {})
  expect(initialCost).toBeCloseTo(3 + 2 * 0.6 + 10 * 0.6 ** 2, 12)
})

test.each([
  ['', /no vertices or edges/],
  [`${FLAT}EDGE_SE2 1 2 3`, /line 6: EDGE_SE2 takes 11 numbers, and this has 3/],
  [`${FLAT}VERTEX_SE2 1 nan 0 0`, /line 6: "nan" is not a number/],
  [`${FLAT}VERTEX_SE2 1.5 0 0 0`, /line 6: "1.5" is not a vertex id/],
  [`${FLAT}VERTEX_SE2 10 0 0 0`, /line 6: vertex 10 already has another pose/],
  [`${FLAT}VERTEX_XY 1 0 0`, /line 6: "VERTEX_XY" is not supported/],
  [`${FLAT}FIX 3`, /line 6: FIX names vertex 3/],
  [`${FLAT}EDGE_SE2 1 2 0 0 0 1 5 0 1 0 1`, /line 6: the information matrix/],
  [FLAT + SOLID, /line 6: .* mixes 2D and 3D/],
  ['VERTEX_SE3:QUAT 0 0 0 0 0 0 0 0', /line 1: the quaternion/],
])('refuses bad input with its line (%#)', (text, message) => expect(() => read(text)).toThrow(message))

test.each([FLAT, SOLID])(
  'a damaged file is solved to a finite cost, or refused with a reason (%#)',
  async (text) => {
    const solve = (copy) => {
      const { dimension, graph } = read(copy)
      expect(optimiseGraph(dimension === 2 ? PLANE : VOLUME, graph, {}).finalCost).toBeLessThan(Infinity)
    }
    expect(await readDamaged(text, solve, 500)).toBeGreaterThan(0.1)
  },
)
