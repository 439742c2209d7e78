import { PATCH, type Surface } from './surface'

/** The farthest that a point may lie from its patch. */
export const REACH = 0.3
/** Normals that differ by more than about 50° belong to different walls, or to the two sides of one. */
const LEAST_AGREEMENT = 0.65
const SIDE = 128

/** Gives the offset of the nearest patch that faces the same way, or −1. */
export type Nearest = (x: number, y: number, nx: number, ny: number) => number

/** A grid that wraps around, so that its size does not depend on the laser's range. */
export function indexSurface(surface: Surface): Nearest {
  const heads = new Int32Array(SIDE * SIDE).fill(-1)
  const patches: number[] = []
  const links: number[] = []
  const cellOf = (column: number, row: number): number => (row & (SIDE - 1)) * SIDE + (column & (SIDE - 1))
  for (let i = 0; i < surface.length; i += PATCH) {
    const steps = Math.floor(surface[i + 4] / (REACH / 2))
    let previous = -1
    for (let step = -steps; step <= steps; step++) {
      const x = surface[i] - (surface[i + 3] * step * REACH) / 2
      const y = surface[i + 1] + (surface[i + 2] * step * REACH) / 2
      const cell = cellOf(Math.floor(x / REACH), Math.floor(y / REACH))
      if (cell === previous) continue
      links.push(heads[cell])
      heads[cell] = patches.push(i) - 1
      previous = cell
    }
  }
  return (x, y, nx, ny) => {
    const column = Math.floor(x / REACH)
    const row = Math.floor(y / REACH)
    let best = -1
    let least = Infinity
    for (let r = row - 1; r <= row + 1; r++)
      for (let c = column - 1; c <= column + 1; c++)
        for (let entry = heads[cellOf(c, r)]; entry >= 0; entry = links[entry]) {
          const i = patches[entry]
          const dx = x - surface[i]
          const dy = y - surface[i + 1]
          const squared = dx * dx + dy * dy
          if (squared >= least || squared > (REACH + surface[i + 4]) ** 2) continue
          const agreement = nx * surface[i + 2] + ny * surface[i + 3]
          if (agreement !== 0 && agreement < LEAST_AGREEMENT) continue
          least = squared
          best = i
        }
    return best
  }
}
