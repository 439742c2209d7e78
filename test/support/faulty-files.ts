import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { AXES } from '../../main/estimation/fusion/config'
import { scratchFolder } from './files'

export const mask = (...axes: string[]) => `[${AXES.map((axis) => axes.includes(axis)).join(', ')}]`

/** Its parameters start on line 3. */
export const ros2 = (lines: string[], node = 'ekf') =>
  `${node}:\n  ros__parameters:\n${lines.map((line) => `    ${line}\n`).join('')}`

export const TWO_YAWS = [
  'odom0: /odom',
  `odom0_config: ${mask('x', 'y', 'yaw')}`,
  'imu0: /imu',
  `imu0_config: ${mask('yaw', 'vyaw')}`,
]

export function written(name: string, content: string | Uint8Array, folder = scratchFolder()) {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

/** 4 × 3 cells of 1 m, of which five have the grey of unknown space. */
export function writtenMap({ free = 0.196, yaw = 0, mode = 'trinary' }) {
  const folder = scratchFolder()
  written('map.pgm', 'P2 4 3 255\n0 0 0 205\n254 254 205 205\n254 254 205 205\n', folder)
  const text = `image: map.pgm\nresolution: 1\norigin: [0, 0, ${yaw}]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: ${free}\nmode: ${mode}\n`
  return written('map.yaml', text, folder)
}
