import { readFileSync } from 'node:fs'
import { optimiseGraph } from '../../main/estimation/graph/optimise'
import { PLANE, type Space, VOLUME } from '../../main/estimation/graph/spaces'
import { readG2o } from '../../main/io/formats/g2o'
import { seededRandom } from '../../main/math/random'
import { rootMeanSquare } from '../../main/math/statistics'

/** Found by Ceres 2.1. */
export const MINIMA = {
  intel: 45.0047,
  MIT: 41.1633,
  manhattan: 3549.04,
  smallGrid3D: 458.154,
  'parking-garage': 1.23869,
  sphere2500: 727.15,
}

export function loadGraph(path: string) {
  const { dimension, graph } = readG2o(readFileSync(path, 'utf8'), path)
  return { space: (dimension === 2 ? PLANE : VOLUME) as Space<unknown>, graph: { ...graph, fixed: [0] } }
}

export function randomPose(space, random, shift = 5, turn = 1.5) {
  const step = Array.from({ length: space.freedom }, (_, i) => random.normal(i < space.axes ? shift : turn))
  return space.move(space.identity, step, 0)
}

/** The root mean square distance between two sets of poses, in metres. */
export function distance(space, poses, others) {
  const gap = (a, b) => space.toPose3(space.compose(space.inverse(a), b)).position
  return rootMeanSquare(poses.map((pose, node) => Math.hypot(...gap(pose, others[node]))))
}

/** Adds random edges, as confident as the real ones, until they are a tenth of the loop closures. */
export function solveWithFalseEdges(space, graph, options = {}, seed = 1) {
  const random = seededRandom(seed)
  const pick = (count) => Math.floor(random.uniform(0, count))
  const edges = graph.edges.map((edge) => ({ ...edge, robust: Math.abs(edge.to - edge.from) !== 1 }))
  const closures = edges.filter(({ robust }) => robust)
  const wrong = Array.from({ length: Math.ceil(closures.length / 9) }, () => ({
    ...closures[pick(closures.length)],
    from: pick(graph.poses.length),
    to: pick(graph.poses.length),
    measured: randomPose(space, random, 1),
  }))
  const solution = optimiseGraph(
    space,
    { ...graph, edges: [...edges, ...wrong] },
    { estimateNoise: true, ...options },
  )
  const rejected = (weights) => weights.filter((weight) => weight < 0.1).length
  return {
    ...solution,
    added: wrong.length,
    caught: rejected(solution.weights.slice(edges.length)),
    lost: rejected(solution.weights.slice(0, edges.length)),
  }
}
