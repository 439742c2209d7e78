import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { countCells } from '../../main/estimation/mapping/tiled-map'
import { readMap } from '../../main/io/formats/map/read'
import { wrapAngle } from '../../main/math/se2'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'
import { flaserLine } from '../support/recordings'

const rowsOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))

test("the Intel log is mapped from its own poses, each at its scan's stamp", async (context) => {
  const log = realData(context, 'laser/intel-corrected.log.gz')
  const cwd = scratchFolder()
  const { json, stderr } = runCli(['map', log, '--out', 'a.yaml', '--trajectory', 'a.tum', '--json'], { cwd })
  expect(stderr).toBe('')
  const scans = rowsOf(gunzipSync(readFileSync(log)).toString()).filter(([kind]) => kind === 'FLASER')
  const poses = rowsOf(readFileSync(join(cwd, 'a.tum'), 'utf8')).map((row) => row.map(Number))
  expect(poses).toHaveLength(910)
  const misses = scans.flatMap((words, i) => {
    const [x, y, yaw, , , , stamp] = words.slice(2 + Number(words[1])).map(Number)
    const [t, tx, ty, , , , qz, qw] = poses[i]
    return [t - stamp, tx - x, ty - y, wrapAngle(2 * Math.atan2(qz, qw) - yaw)].map(Math.abs)
  })
  expect(Math.max(...misses)).toBeLessThan(1e-6)
  const { width, height, cells } = json
  const { map } = await readMap(join(cwd, 'a.yaml'))
  expect({ ...map, cells: countCells(map.cells) }).toMatchObject({ width, height, cells })
})

test.each([
  [['scans.log', '--out', 'a.pgm'], /no name for a map/],
  [['scans.log', '--out', 'a.yaml', '--resolution', '5'], /in metres/],
  [['scans.log', '--out', 'a.yaml', '--trajectory', 'scans.log'], /one of the inputs/],
  [['scans.log', '--out', 'a.yaml', '--trajectory', 'odom.log/a.tum'], /Cannot write odom.log.a.tum/],
  [['odom.log', '--out', 'a.yaml'], /no laser scans.*\/odom/],
])('map %j is refused, and writes nothing', (args, reason) => {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'scans.log'), flaserLine(1))
  writeFileSync(join(cwd, 'odom.log'), 'ODOM 1 2 0 0 0 0 5 robot 5\n')
  expect(runCli(['map', ...args], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(reason),
  })
  expect(readdirSync(cwd)).toEqual(['odom.log', 'scans.log'])
})
