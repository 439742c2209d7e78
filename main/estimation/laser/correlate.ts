import type { Pose2 } from '../../math/se2'
import { PATCH, type Surface } from './surface'

/** How far the truth may lie from the guess, either way: metres along x and y, and radians. */
export interface SearchWindow {
  distance: number
  angle: number
}

/** How near each cell is to a wall, 0 to 255. Level k holds the most in 2ᵏ × 2ᵏ cells from each. */
export interface Field {
  left: number
  bottom: number
  width: number
  height: number
  levels: Uint8Array[]
}

export interface Peak {
  pose: Pose2
  /** From 0 to 1. */
  score: number
}

const CELL = 0.1
const TOP = 3
const RADIUS = 25
const MOST_POINTS = 120
const BLUR = 2
const KERNEL = Array.from({ length: 2 * BLUR ** 2 + 1 }, (_, squared) =>
  Math.round(255 * Math.exp(-squared / 3)),
)
/** What a pose at the edge of the window loses, so that the guess wins among equals. */
const EDGE_PENALTY = 0.1
/** Peaks within this share of the best are its rivals. */
const RIVALRY = 0.88
/** Bounds the work in a wide window that has no clear peak. */
const MOST_VISITS = 40_000

export function fieldOf(surface: Surface): Field {
  const marks: number[] = []
  let [left, bottom, right, top] = [0, 0, 0, 0]
  for (let i = 0; i < surface.length; i += PATCH) {
    if (Math.abs(surface[i]) > RADIUS || Math.abs(surface[i + 1]) > RADIUS) continue
    const steps = Math.floor(surface[i + 4] / CELL)
    for (let step = -steps; step <= steps; step++) {
      const column = Math.round(surface[i] / CELL - step * surface[i + 3])
      const row = Math.round(surface[i + 1] / CELL + step * surface[i + 2])
      marks.push(column, row)
      left = Math.min(left, column)
      right = Math.max(right, column)
      bottom = Math.min(bottom, row)
      top = Math.max(top, row)
    }
  }
  left -= BLUR + 2 ** TOP
  bottom -= BLUR + 2 ** TOP
  const [width, height] = [right + BLUR + 1 - left, top + BLUR + 1 - bottom]
  const levels = Array.from({ length: TOP + 1 }, () => new Uint8Array(width * height))
  let filled: number[] = []
  const raise = (cells: Uint8Array, at: number, value: number): void => {
    if (cells[at] === 0) filled.push(at)
    if (cells[at] < value) cells[at] = value
  }
  for (let i = 0; i < marks.length; i += 2) {
    const centre = (marks[i + 1] - bottom) * width + marks[i] - left
    if (levels[0][centre] === 255) continue
    for (let dy = -BLUR; dy <= BLUR; dy++)
      for (let dx = -BLUR; dx <= BLUR; dx++)
        raise(levels[0], centre + dy * width + dx, KERNEL[dx * dx + dy * dy])
  }
  for (let level = 1; level <= TOP; level++) {
    const [below, cells, half] = [filled, levels[level], 1 << (level - 1)]
    filled = []
    for (const at of below) {
      const value = levels[level - 1][at]
      raise(cells, at, value)
      raise(cells, at - half, value)
      raise(cells, at - half * width, value)
      raise(cells, at - half * width - half, value)
    }
  }
  return { left, bottom, width, height, levels }
}

function sample(surface: Surface): number[][] {
  const near: number[][] = []
  for (let i = 0; i < surface.length; i += PATCH) {
    const [x, y] = [surface[i], surface[i + 1]]
    const last = near.at(-1)
    if (x * x + y * y < RADIUS ** 2 && (!last || (x - last[0]) ** 2 + (y - last[1]) ** 2 > CELL ** 2))
      near.push([x, y])
  }
  const count = Math.min(near.length, MOST_POINTS)
  return Array.from({ length: count }, (_, i) => near[Math.floor((i * near.length) / count)])
}

function sumAt(
  cells: Uint8Array,
  width: number,
  height: number,
  at: Int32Array,
  x: number,
  y: number,
): number {
  let sum = 0
  for (let i = 0; i < at.length; i += 2) {
    const column = at[i] + x
    const row = at[i + 1] + y
    if (column >= 0 && column < width && row >= 0 && row < height) sum += cells[row * width + column]
  }
  return sum
}

/** The best pose in the window by branch and bound, then up to two others that fit nearly as well. */
export function correlate(
  field: Field,
  surface: Surface,
  guess: Pose2,
  window: SearchWindow,
  least = 0.2,
): Peak[] {
  const points = sample(surface)
  if (points.length === 0) return []
  const lever = Math.sqrt(points.reduce((sum, [x, y]) => sum + x * x + y * y, 0) / points.length)
  const angleStep = Math.min(0.05, Math.max(0.015, (1.5 * CELL) / lever))
  const turns = Math.ceil(Math.min(window.angle, Math.PI) / angleStep)
  const reach = Math.ceil(window.distance / CELL)
  const rotated = Array.from({ length: 2 * turns + 1 }, (_, k) => {
    const yaw = guess.yaw + (k - turns) * angleStep
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)]
    const cells = new Int32Array(2 * points.length)
    points.forEach((point, i) => {
      cells[2 * i] = Math.round((guess.x + cos * point[0] - sin * point[1]) / CELL) - field.left
      cells[2 * i + 1] = Math.round((guess.y + sin * point[0] + cos * point[1]) / CELL) - field.bottom
    })
    return cells
  })

  type Block = { turn: number; x: number; y: number; score: number }
  const blockAt = (level: number, turn: number, x: number, y: number): Block => {
    const last = (1 << level) - 1
    const squared = Math.max(0, x, -x - last) ** 2 + Math.max(0, y, -y - last) ** 2
    const away = squared / (reach || 1) ** 2 + (turn / (turns || 1)) ** 2
    const sum = sumAt(field.levels[level], field.width, field.height, rotated[turn + turns], x, y)
    return { turn, x, y, score: (sum / 255 / points.length) * (1 - EDGE_PENALTY * away) }
  }
  const leaves: Block[] = []
  let bar = least
  let visits = 0
  const descend = (blocks: Block[], level: number): void => {
    for (const block of blocks.sort((a, b) => b.score - a.score)) {
      if (block.score <= bar || visits > MOST_VISITS) return
      if (level === 0) {
        leaves.push(block)
        bar = Math.max(bar, RIVALRY * block.score)
        continue
      }
      const half = 1 << (level - 1)
      const children: Block[] = []
      for (let y = block.y; y <= Math.min(reach, block.y + half); y += half)
        for (let x = block.x; x <= Math.min(reach, block.x + half); x += half)
          children.push(blockAt(level - 1, block.turn, x, y))
      visits += children.length
      descend(children, level - 1)
    }
  }
  const roots: Block[] = []
  for (let turn = -turns; turn <= turns; turn++)
    for (let y = -reach; y <= reach; y += 1 << TOP)
      for (let x = -reach; x <= reach; x += 1 << TOP) {
        const block = blockAt(TOP, turn, x, y)
        if (block.score > least) roots.push(block)
      }
  descend(roots, TOP)

  const peaks: Peak[] = []
  for (const { turn, x, y, score } of leaves.sort((a, b) => b.score - a.score)) {
    if (score < bar || peaks.length === 3) break
    const pose = { x: guess.x + x * CELL, y: guess.y + y * CELL, yaw: guess.yaw + turn * angleStep }
    if (peaks.every((peak) => !isSamePeak(peak.pose, pose))) peaks.push({ pose, score })
  }
  return peaks
}

export function isSamePeak(a: Pose2, b: Pose2): boolean {
  return Math.hypot(a.x - b.x, a.y - b.y) < 0.45 && Math.cos(a.yaw - b.yaw) > Math.cos(0.15)
}
