import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { alignedError } from '../support/laser'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'
import { readLog } from '../support/slam'

// The benchmark runs the whole log. These scans hold its first laps, and a stamp that steps back.
const SCANS = 320

test('map --slam gives each raw Intel scan a pose near the corrected one, in file order', async (context) => {
  const raw = gunzipSync(readFileSync(realData(context, 'laser/intel-raw.log.gz'))).toString()
  const lines = raw
    .split('\n')
    .filter((line) => line.startsWith('FLASER'))
    .slice(0, SCANS)
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'a.log'), lines.join('\n'))
  const { json, stderr } = runCli(
    ['map', 'a.log', '--slam', '--out', 'a.yaml', '--trajectory', 'a.tum', '--json'],
    { cwd },
  )
  expect(stderr).toBe('')
  expect(json.slam.closures).toBeGreaterThan(0)

  const rows = readFileSync(join(cwd, 'a.tum'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
  const stamps = lines.map((line) => Number(Number(line.trim().split(' ').at(-3)).toFixed(6)))
  expect(stamps.some((stamp, i) => stamp < stamps[i - 1])).toBe(true)
  expect(rows.map(([stamp]) => stamp)).toEqual(stamps)
  const corrected = await readLog(realData(context, 'laser/intel-corrected.log.gz'))
  const truth = corrected.slice(0, SCANS).map(({ odomFromBase }) => odomFromBase)
  expect(
    alignedError(
      rows.map(([, x, y]) => ({ x, y, yaw: 0 })),
      truth,
    ),
  ).toBeLessThan(0.25)
})
