import { UserError } from '../../errors'
import { isDefinite } from '../../estimation/graph/parts'
import type { Graph } from '../../estimation/graph/types'
import { normalize } from '../../math/quaternion'
import type { Pose2 } from '../../math/se2'
import type { Pose3 } from '../../math/se3'
import { errorAt, quoted } from './text'
import { checkTextSize } from './text-size'

/** `ids` holds each node's number in the file, ascending. Without it, nodes are numbered from 0. */
export type G2o = ({ dimension: 2; graph: Graph<Pose2> } | { dimension: 3; graph: Graph<Pose3> }) & {
  ids?: (number | bigint)[]
}

interface Dialect<Pose> {
  vertex: string
  edge: string
  poseLength: number
  /** Multiplies the file's information for each freedom. Its rotation error is half an angle in 3D. */
  scales: number[]
  /** Null where the rotation is not one. */
  poseOf(numbers: number[]): Pose | null
  numbersOf(pose: Pose): number[]
}

const FLAT: Dialect<Pose2> = {
  vertex: 'VERTEX_SE2',
  edge: 'EDGE_SE2',
  poseLength: 3,
  scales: [1, 1, 1],
  poseOf: ([x, y, yaw]) => ({ x, y, yaw }),
  numbersOf: ({ x, y, yaw }) => [x, y, yaw],
}

const SOLID: Dialect<Pose3> = {
  vertex: 'VERTEX_SE3:QUAT',
  edge: 'EDGE_SE3:QUAT',
  poseLength: 7,
  scales: [1, 1, 1, 0.5, 0.5, 0.5],
  poseOf([x, y, z, qx, qy, qz, qw]) {
    const orientation = normalize([qx, qy, qz, qw])
    return orientation && { position: [x, y, z], orientation }
  },
  numbersOf: ({ position, orientation }) => [...position, ...orientation],
}

const TAGS = [FLAT.vertex, FLAT.edge, SOLID.vertex, SOLID.edge]
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

interface Line {
  tag: string
  cells: string[]
  fail(problem: string): UserError
}

function numberOf(cell: string, line: Line): number {
  // g2o writes decimal commas under some locales, and commas separate nothing here.
  const text = cell.replace(',', '.')
  if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text)
  throw line.fail(`${quoted(cell)} is not a number. Correct it, or remove the line.`)
}

/** Some tools pack a letter into the top of 64 bits, which a double would round. */
function idOf(cell: string, line: Line): bigint {
  if (/^[+-]?\d{1,20}$/.test(cell)) return BigInt(cell)
  throw line.fail(`${quoted(cell)} is not a vertex id. Write a whole number.`)
}

function informationOf(upper: number[], scales: number[], line: Line): number[] {
  const size = scales.length
  const information = new Array<number>(size * size).fill(0)
  for (let i = 0, next = 0; i < size; i++)
    for (let k = i; k < size; k++)
      information[i * size + k] = information[k * size + i] = upper[next++] * scales[i] * scales[k]
  // A singular matrix is allowed, also where rounding has left it slightly negative.
  const eased = [...information]
  for (let i = 0; i < eased.length; i += size + 1) eased[i] = eased[i] * (1 + 1e-4) + 1e-12
  if (isDefinite(eased, size)) return information
  throw line.fail(
    'the information matrix is not positive semidefinite, so the cost has no minimum. Write its upper triangle, row by row.',
  )
}

function readGraph<Pose>(dialect: Dialect<Pose>, lines: Line[]): { graph: Graph<Pose>; ids: bigint[] } {
  const { poseLength, scales } = dialect
  const poses = new Map<bigint, Pose | null>()
  const edges: { ends: bigint[]; measured: Pose; information: number[] }[] = []
  for (const line of lines) {
    const { tag, cells } = line
    if (tag === 'FIX') continue
    if (tag !== dialect.vertex && tag !== dialect.edge) {
      throw line.fail(
        TAGS.includes(tag)
          ? `${tag} mixes 2D and 3D poses in one graph. Keep one kind.`
          : `${quoted(tag)} is not supported. A pose graph holds ${TAGS.join(', ')} and FIX lines. Remove the others.`,
      )
    }
    const idCount = tag === dialect.edge ? 2 : 1
    const expected = idCount + poseLength + (idCount === 2 ? (scales.length * (scales.length + 1)) / 2 : 0)
    if (cells.length !== expected)
      throw line.fail(`${tag} takes ${expected} numbers, and this has ${cells.length}. Correct or remove it.`)
    const ends = cells.slice(0, idCount).map((cell) => idOf(cell, line))
    const numbers = cells.slice(idCount).map((cell) => numberOf(cell, line))
    const pose = dialect.poseOf(numbers)
    if (!pose) throw line.fail('the quaternion has no direction. For no rotation, write 0 0 0 1.')
    if (idCount === 1) {
      const earlier = poses.get(ends[0])
      if (earlier && String(dialect.numbersOf(earlier)) !== String(dialect.numbersOf(pose)))
        throw line.fail(`vertex ${ends[0]} already has another pose. Remove one of the two lines.`)
      poses.set(ends[0], pose)
      continue
    }
    edges.push({ ends, measured: pose, information: informationOf(numbers.slice(poseLength), scales, line) })
    for (const id of ends) if (!poses.has(id)) poses.set(id, null)
  }

  const ids = [...poses.keys()].sort((a, b) => (a < b ? -1 : 1))
  const nodeOf = new Map(ids.map((id, node) => [id, node]))
  const fixed = lines
    .filter(({ tag }) => tag === 'FIX')
    .flatMap((line) =>
      line.cells.map((cell) => {
        const node = nodeOf.get(idOf(cell, line))
        if (node !== undefined) return node
        throw line.fail(`FIX names vertex ${cell}, which is not in the graph. Correct or remove it.`)
      }),
    )
  const graph = {
    poses: ids.map((id) => poses.get(id) ?? null),
    fixed: [...new Set(fixed)],
    edges: edges.map(({ ends, measured, information }) => ({
      from: nodeOf.get(ends[0])!,
      to: nodeOf.get(ends[1])!,
      measured,
      information,
    })),
  }
  return { graph, ids }
}

/** A vertex that only edges name has a null pose. `fixed` holds what FIX lines name, and may be empty. */
export function readG2o(text: string, fileName: string): Required<G2o> {
  checkTextSize(text, fileName)
  const lines = text.split(/\r\n|\r|\n/).flatMap((content, index): Line[] => {
    const [tag, ...cells] = content.split('#', 1)[0].trim().split(/\s+/)
    const fail = (problem: string): UserError => errorAt(fileName, index + 1, problem)
    // Old editors end a file with Ctrl-Z.
    return tag && tag !== '\x1a' ? [{ tag: tag.toUpperCase(), cells, fail }] : []
  })
  const first = lines.find(({ tag }) => tag !== 'FIX')
  if (!first) throw new UserError(`${fileName} has no vertices or edges. Check that it is the right file.`)
  return first.tag === FLAT.vertex || first.tag === FLAT.edge
    ? { dimension: 2, ...readGraph(FLAT, lines) }
    : { dimension: 3, ...readGraph(SOLID, lines) }
}

function writeGraph<Pose>(dialect: Dialect<Pose>, graph: Graph<Pose>, ids: G2o['ids']): string {
  const { scales, numbersOf } = dialect
  const id = (node: number): number | bigint => ids?.[node] ?? node
  const upper = (information: ArrayLike<number>): number[] =>
    scales.flatMap((down, i) =>
      scales.slice(i).map((across, k) => information[i * scales.length + i + k] / (down * across)),
    )
  return [
    ...graph.poses.flatMap((pose, node) => (pose ? [[dialect.vertex, id(node), ...numbersOf(pose)]] : [])),
    ...graph.fixed.map((node) => ['FIX', id(node)]),
    ...graph.edges.map(({ from, to, measured, information }) => [
      dialect.edge,
      id(from),
      id(to),
      ...numbersOf(measured),
      ...upper(information),
    ]),
  ]
    .map((cells) => `${cells.join(' ')}\n`)
    .join('')
}

/** Numbers keep all their digits. Priors and the `robust` marks are not written. */
export function writeG2o(file: G2o): string {
  return file.dimension === 2
    ? writeGraph(FLAT, file.graph, file.ids)
    : writeGraph(SOLID, file.graph, file.ids)
}
