import { BODY_RADIUS } from './body'
import { clearanceAt, NEARBY, type Point, ROUTE, type Waypoint } from './world'

const SPACING = 0.1
const NEIGHBOURS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
]

interface Node extends Point {
  column: number
  row: number
  previous: Node | null
}

function isClear(from: Point, to: Point, margin: number): boolean {
  const samples = Math.ceil((2 * Math.hypot(to.x - from.x, to.y - from.y)) / SPACING)
  for (let i = 1; i <= samples; i++) {
    const share = i / samples
    if (clearanceAt(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)) < margin) return false
  }
  return true
}

/** Breadth first to the nearest point of the route, nearer to a wall than `margin` only to get away from it. */
function search(from: Point, margin: number): { path: Point[]; index: number } | null {
  const queue: Node[] = [{ x: from.x, y: from.y, column: 0, row: 0, previous: null }]
  const seen = new Set(['0,0'])
  for (const node of queue) {
    const index = ROUTE.findIndex(({ x, y }) => Math.hypot(x - node.x, y - node.y) < SPACING)
    if (index >= 0) {
      const path: Point[] = []
      for (let at: Node | null = node; at; at = at.previous) path.unshift(at)
      return { path, index }
    }
    const needed = Math.min(margin, clearanceAt(node.x, node.y) + 1e-6)
    for (const [right, up] of NEIGHBOURS) {
      const [column, row] = [node.column + right, node.row + up]
      const [x, y] = [from.x + column * SPACING, from.y + row * SPACING]
      if (seen.has(`${column},${row}`) || clearanceAt(x, y) < needed) continue
      seen.add(`${column},${row}`)
      queue.push({ x, y, column, row, previous: node })
    }
  }
  return null
}

/** The way from anywhere to the route, and the index of the route's point at which it ends. */
export function wayToRoute(from: Point): { way: Waypoint[]; index: number } {
  if (isClear(from, ROUTE[0], NEARBY)) return { way: [], index: 0 }
  for (const margin of [BODY_RADIUS + 0.12, BODY_RADIUS + 0.01]) {
    const found = search(from, margin)
    if (!found) continue
    const { path, index } = found
    const way: Waypoint[] = []
    for (let at = 0; at < path.length - 1;) {
      const corner = path[at++]
      while (at + 1 < path.length && isClear(corner, path[at + 1], margin)) at++
      way.push({ x: path[at].x, y: path[at].y, speed: 0.5, turns: 0, reach: 0.02 })
    }
    return { way, index }
  }
  return { way: [], index: 0 }
}
