import { UserError } from '../../errors'
import { type Graph, type GraphSolution, optimiseGraph } from '../../estimation/graph/optimise'
import { partsOf } from '../../estimation/graph/parts'
import { PLANE, type Space, VOLUME } from '../../estimation/graph/spaces'
import { isSameFile, writeFileAtomic } from '../../io/files'
import { readG2o, writeG2o } from '../../io/formats/g2o'
import { readText } from '../../io/formats/text'
import { printResult, table, warn } from '../output'
import type { OptimizeOptions } from './command'

/** An edge with less than this share of its weight counts as rejected. */
const REJECTED = 0.1

/** Solves a graph in place. A part without a FIX line is held at its first posed vertex. */
function solve<Pose>(
  space: Space<Pose>,
  graph: Graph<Pose>,
  { robust, start }: OptimizeOptions,
): GraphSolution<Pose> & { parts: number } {
  const parts = partsOf(graph.poses.length, graph.edges)
  const fixed = [...graph.fixed]
  const held = new Set(fixed.map((node) => parts[node]))
  for (const needsPose of [true, false]) {
    parts.forEach((part, node) => {
      if (held.has(part) || (needsPose && !graph.poses[node])) return
      held.add(part)
      fixed.push(node)
    })
  }
  const edges = graph.edges.map((edge) => ({
    ...edge,
    robust: robust && Math.abs(edge.to - edge.from) !== 1,
  }))
  const solution = optimiseGraph(space, { poses: graph.poses, fixed, edges }, { start, estimateNoise: true })
  graph.poses = solution.poses
  return { ...solution, parts: held.size }
}

export async function optimize(path: string, options: OptimizeOptions): Promise<void> {
  const { out, json, robust } = options
  const file = readG2o(await readText(path), path)
  if (await isSameFile(path, out)) throw new UserError(`${out} is the input itself. Give --out another name.`)
  const began = performance.now()
  const { initialCost, finalCost, iterations, converged, weights, unanchored, parts } =
    file.dimension === 2 ? solve(PLANE, file.graph, options) : solve(VOLUME, file.graph, options)
  const seconds = (performance.now() - began) / 1000
  await writeFileAtomic(out, writeG2o(file))

  if (parts > 1)
    warn(`The graph has ${parts} parts with no edge between them. Each is solved alone, from where it lay.`)
  if (unanchored.length)
    warn(`Only rejected edges lead to ${unanchored.length} of the vertices, so they get no vertex line.`)
  if (!converged)
    warn(`The cost was still falling after ${iterations} iterations. Continue with --start given.`)
  const { dimension, ids, graph } = file
  const rejected = graph.edges
    .filter((_, edge) => weights[edge] < REJECTED)
    .map(({ from, to }) => ({ from: String(ids[from]), to: String(ids[to]) }))
  const counts = { dimension, vertices: ids.length, edges: graph.edges.length, parts }
  printResult(
    json,
    { initialCost, finalCost, seconds, iterations, converged, ...counts, rejected, out },
    () => [
      ...table([
        ['Graph', `${counts.vertices} poses in ${dimension}D, ${counts.edges} edges`],
        ['Initial cost', initialCost.toPrecision(6)],
        ['Final cost', finalCost.toPrecision(6)],
        ['Iterations', `${iterations}, in ${seconds.toFixed(2)} s`],
        ...(robust ? [['Rejected edges', String(rejected.length)]] : []),
      ]),
      `Wrote ${out}.`,
    ],
  )
}
