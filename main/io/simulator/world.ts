import office from '../../../resources/worlds/office.json'

export interface Point {
  x: number
  y: number
}

export interface Waypoint extends Point {
  /** On the way there, in m/s. */
  speed: number
  /** Counterclockwise turns on the spot after arriving. */
  turns: number
  /** How near counts as there. */
  reach: number
}

interface Wall extends Point {
  dx: number
  dy: number
}

const CELL = 1
/** `clearanceAt` is exact up to this distance. */
export const NEARBY = 0.4

const outlines = [
  ...office.walls,
  ...office.boxes.map(([x, y, w, d]) => [x, y, x + w, y, x + w, y + d, x, y + d, x, y]),
]

export const WALLS: readonly Wall[] = outlines.flatMap((line) =>
  Array.from({ length: line.length / 2 - 1 }, (_, i) => {
    const [x, y, endX, endY] = line.slice(2 * i)
    return { x, y, dx: endX - x, dy: endY - y }
  }),
)

export const ROUTE: readonly Waypoint[] = office.route.map(([x, y, speed, turns = 0]) => ({
  x,
  y,
  speed,
  turns,
  reach: 0.45,
}))

function distanceTo(wall: Wall, x: number, y: number): number {
  const along = ((x - wall.x) * wall.dx + (y - wall.y) * wall.dy) / (wall.dx ** 2 + wall.dy ** 2)
  const share = Math.max(0, Math.min(1, along))
  return Math.sqrt((wall.x + share * wall.dx - x) ** 2 + (wall.y + share * wall.dy - y) ** 2)
}

// A grid of the walls near each cell, so that a beam tests a handful and not all.
const left = Math.min(...WALLS.map((wall) => wall.x)) - CELL / 2
const bottom = Math.min(...WALLS.map((wall) => wall.y)) - CELL / 2
const columns = Math.ceil((Math.max(...WALLS.map((wall) => wall.x)) - left) / CELL)
const rows = Math.ceil((Math.max(...WALLS.map((wall) => wall.y)) - bottom) / CELL)
const cells = Array.from({ length: columns * rows }, (_, index) => {
  const x = left + ((index % columns) + 0.5) * CELL
  const y = bottom + (Math.floor(index / columns) + 0.5) * CELL
  return WALLS.filter((wall) => distanceTo(wall, x, y) <= CELL * Math.SQRT1_2 + NEARBY)
})

/** The distance from a point to the nearest wall, at most NEARBY. */
export function clearanceAt(x: number, y: number): number {
  const walls = cells[Math.floor((y - bottom) / CELL) * columns + Math.floor((x - left) / CELL)]
  let nearest = NEARBY
  for (const wall of walls ?? []) nearest = Math.min(nearest, distanceTo(wall, x, y))
  return nearest
}

/** The distance to the first wall along a heading. */
export function castRay(x: number, y: number, heading: number): number {
  const cos = Math.cos(heading)
  const sin = Math.sin(heading)
  let column = Math.floor((x - left) / CELL)
  let row = Math.floor((y - bottom) / CELL)
  let nearest = Infinity
  while (column >= 0 && column < columns && row >= 0 && row < rows) {
    for (const wall of cells[row * columns + column]) {
      const cross = cos * wall.dy - sin * wall.dx
      const share = ((wall.x - x) * sin - (wall.y - y) * cos) / cross
      if (!(share >= -1e-9 && share <= 1 + 1e-9)) continue
      const range = ((wall.x - x) * wall.dy - (wall.y - y) * wall.dx) / cross
      if (range > 0 && range < nearest) nearest = range
    }
    const exitX = cos === 0 ? Infinity : (left + (column + (cos > 0 ? 1 : 0)) * CELL - x) / cos
    const exitY = sin === 0 ? Infinity : (bottom + (row + (sin > 0 ? 1 : 0)) * CELL - y) / sin
    if (nearest <= Math.min(exitX, exitY)) break
    if (exitX < exitY) column += Math.sign(cos)
    else row += Math.sign(sin)
  }
  return nearest
}
