import { describe, expect, test } from 'vitest'
import { kernelCost, kernelWeight } from '../../../main/estimation/graph/kernel'
import {
  informationFromSigmas,
  optimiseGraph,
  optimiseGraph2,
  optimiseGraph3,
} from '../../../main/estimation/graph/optimise'
import { PLANE, VOLUME } from '../../../main/estimation/graph/spaces'
import { seededRandom } from '../../../main/math/random'
import { fromPose2, IDENTITY, toRollPitchYaw } from '../../../main/math/se3'
import { realData } from '../../support/files'
import { distance, loadGraph, MINIMA, randomPose, solveWithFalseEdges } from '../../support/graphs'

const FREE = Infinity

/** Laps of a circle of 20 poses, each tied to the lap before. */
function laps(space, count, sigma, random = seededRandom(1)) {
  const truth = Array.from({ length: count }, (_, i) => {
    const yaw = (Math.PI * i) / 10
    return space.fromPose3(fromPose2({ x: 3 * Math.sin(yaw), y: 3 - 3 * Math.cos(yaw), yaw }))
  })
  const edge = (from, to) => ({
    from,
    to,
    measured: space.compose(
      space.compose(space.inverse(truth[from]), truth[to]),
      randomPose(space, random, sigma, sigma),
    ),
    information: informationFromSigmas(Array(space.freedom).fill(sigma || 0.01)),
  })
  const edges = [1, 20].flatMap((back) => truth.slice(back).map((_, i) => edge(i, i + back)))
  return { truth, edge, graph: { poses: truth.map(() => null), fixed: [0], edges } }
}

describe.each([
  ['SE(2)', PLANE],
  ['SE(3)', VOLUME],
])('%s', (_, space) => {
  const size = space.freedom

  test('slopes match central differences', () => {
    const random = seededRandom(3)
    for (let trial = 0; trial < 20; trial++) {
      const [from, to, measured] = [0, 1, 2].map(() => randomPose(space, random))
      const slopes = new Float64Array(2 * size * size)
      space.error(from, to, measured, new Float64Array(size), slopes)
      for (let row = 0; row < 2 * size; row++) {
        const [above, below] = [1e-6, -1e-6].map((nudge) => {
          const [step, error] = [new Float64Array(2 * size), new Float64Array(size)]
          step[row] = nudge
          space.error(space.move(from, step, 0), space.move(to, step, size), measured, error)
          return error
        })
        above.forEach((value, k) => expect(slopes[row * size + k]).toBeCloseTo((value - below[k]) / 2e-6, 6))
      }
    }
  })

  test('finds the truth from scrambled poses, and leaves its input alone', () => {
    const { truth, graph } = laps(space, 60, 0)
    const random = seededRandom(2)
    graph.poses = truth.map((pose, node) => (node ? randomPose(space, random) : pose))
    const before = structuredClone(graph)
    expect(distance(space, optimiseGraph(space, graph, {}).poses, truth)).toBeLessThan(1e-7)
    expect(graph).toEqual(before)
  })

  test.each(['chordal', 'given'])(
    'a tenth of false closures does not bend the result, from the %s start',
    (start) => {
      const { graph } = laps(space, 200, 0.02)
      const clean = optimiseGraph(space, graph, {})
      // The cost at the minimum is χ², with the freedoms of 180 closures.
      expect(Math.abs(clean.finalCost - 180 * size)).toBeLessThan(4 * Math.sqrt(360 * size))
      const { poses, added, caught, lost } = solveWithFalseEdges(space, graph, { start })
      expect([caught, lost]).toEqual([added, 0])
      expect(distance(space, poses, clean.poses)).toBeLessThan(0.01)
    },
  )

  test('a lone closure is believed if the drift allows it', () => {
    const { graph, edge } = laps(space, 400, 0.01)
    const lone = [
      edge(0, 399),
      { ...edge(5, 305), measured: space.move(space.identity, [60, 0, 0, 0, 0, 0], 0) },
    ]
    const edges = [...graph.edges.slice(0, 399), ...lone.map((each) => ({ ...each, robust: true }))]
    expect(optimiseGraph(space, { ...graph, edges }, {}).weights.slice(399)).toEqual([1, 0])
  })

  test('where every edge is doubtful, the majority places a node', () => {
    const { truth, edge } = laps(space, 4, 0.01)
    const edges = [{ ...edge(0, 3), to: 1 }, edge(0, 1), edge(0, 1), edge(0, 1)].map((each) => ({
      ...each,
      robust: true,
    }))
    const { poses, weights } = optimiseGraph(space, { poses: [null, null], fixed: [0], edges }, {})
    expect(weights).toEqual([0, 1, 1, 1])
    expect(distance(space, poses, truth)).toBeLessThan(0.03)
  })

  test('three surveyed positions anchor a part, and one does not', () => {
    const { truth, graph } = laps(space, 20, 0)
    const moved = truth.map((pose) => space.compose(space.fromPose3(fromPose2({ x: 9, y: 2, yaw: 2 })), pose))
    const information = informationFromSigmas(
      Array.from({ length: size }, (_, i) => (i < space.axes ? 0.01 : FREE)),
    )
    const priors = [2, 9, 15].map((node) => ({
      node,
      measured: space.fromPose3({ ...IDENTITY, position: space.toPose3(moved[node]).position }),
      information,
    }))
    expect(
      distance(space, optimiseGraph(space, { ...graph, fixed: [], priors }, {}).poses, moved),
    ).toBeLessThan(1e-5)
    expect(
      optimiseGraph(space, { ...graph, fixed: [], priors: priors.slice(2) }, {}).unanchored,
    ).toHaveLength(20)
  })
})

test('a floor prior levels a robot at any heading, and anchors nothing', () => {
  const { graph } = laps(VOLUME, 20, 0.03)
  graph.poses.push(null, null)
  graph.edges.push({ ...graph.edges[0], from: 20, to: 21 })
  const information = informationFromSigmas([FREE, FREE, 1e-4, 1e-4, 1e-4, FREE])
  const priors = graph.poses.map((_, node) => ({ node, measured: IDENTITY, information }))
  const { poses, unanchored } = optimiseGraph3({ ...graph, priors })
  expect(unanchored).toEqual([20, 21])
  expect(poses.slice(20)).toEqual([null, null])
  for (const { position, orientation } of poses.slice(0, 20))
    expect(Math.hypot(position[2], ...toRollPitchYaw(orientation).slice(0, 2))).toBeLessThan(1e-4)
  expect(toRollPitchYaw(poses[5].orientation)[2]).toBeCloseTo(Math.PI / 2, 0)
})

test('a node with two sightings that contradict each other is reported, not placed', () => {
  const information = informationFromSigmas([0.01, 0.01, 0.01])
  const edges = [1, 5].map((x) => ({
    from: 0,
    to: 1,
    measured: { x, y: 0, yaw: 0 },
    information,
    robust: true,
  }))
  expect(optimiseGraph2({ poses: [null, null], fixed: [0], edges })).toMatchObject({
    weights: [0, 0],
    unanchored: [1],
  })
})

test('two measurements meet at their weighted mean', () => {
  const edge = (x, sigma) => ({
    from: 0,
    to: 1,
    measured: { x, y: 0, yaw: 0 },
    information: informationFromSigmas([sigma, 1, 1]),
  })
  const graph = { poses: [null, { x: 0, y: 0, yaw: 0 }], fixed: [0], edges: [edge(1, 1), edge(6, 0.5)] }
  const { poses, initialCost, edgeCosts } = optimiseGraph2(graph)
  expect([poses[1].x, initialCost, ...edgeCosts]).toEqual(
    [5, 145, 16, 4].map((value) => expect.closeTo(value, 6)),
  )
})

test('reports progress, and says when it was cut short', () => {
  const seen = []
  const options = { start: 'given', maxIterations: 1, onProgress: (progress) => seen.push(progress) }
  const { converged, finalCost } = optimiseGraph2(laps(PLANE, 60, 0.05).graph, options)
  expect([converged, seen]).toEqual([false, [{ iteration: 1, cost: finalCost }]])
  expect(optimiseGraph2({ poses: [], fixed: [], edges: [] }).finalCost).toBe(0)
})

test("the kernel's weight is the slope of its cost", () => {
  for (const cost of [1, 10, 11, 40, 89, 500])
    expect(kernelWeight(cost, 10)).toBeCloseTo((kernelCost(cost + 1e-6, 10) - kernelCost(cost, 10)) / 1e-6, 5)
})

test.for(Object.entries(MINIMA))('%s reaches its minimum', ([name, minimum], context) => {
  const { space, graph } = loadGraph(realData(context, `graphs/${name}.g2o`))
  expect(optimiseGraph(space, graph, {}).finalCost / minimum).toBeCloseTo(1, 4)
})
