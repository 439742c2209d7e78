import { writeFileSync } from 'node:fs'
import { join } from 'node:path'

export const GREY = { occupied: 0, unknown: 205, free: 254 }

/** Writes a map_server map of 5 cm cells with its corner at the origin. `greyAt` counts rows from the bottom. */
export function writeDrawnMap(
  folder: string,
  name: string,
  [width, height]: [number, number],
  greyAt: (x: number, y: number) => number,
) {
  const pixels = Buffer.alloc(width * height)
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) pixels[(height - 1 - y) * width + x] = greyAt(x, y)
  writeFileSync(
    join(folder, `${name}.pgm`),
    Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]),
  )
  const path = join(folder, `${name}.yaml`)
  writeFileSync(
    path,
    `image: ${name}.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n`,
  )
  return path
}
