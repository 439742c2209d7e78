import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { tagsSchema } from '../../../main/estimation/tags/config'
import { solveTags } from '../../../main/estimation/tags/solve'
import { median } from '../../../main/math/statistics'
import { importTags, mergeTags } from '../../../main/profile/tags/import'
import { solveRecordingTags } from '../../../main/studio/tags/solve'
import { writeTagResults } from '../../../main/studio/tags/store'
import { realData, scratchFolder } from '../../support/files'
import {
  carried,
  distancesToPublished,
  drive,
  FLOOR,
  labConfig,
  times,
  towerSees,
} from '../../support/tag-lab'

it('follows the real robot under its alias', async (context) => {
  const file = (name: string) => realData(context, `tags/${name}`)
  const [database, map] = ['apriltagsDB.yaml', 'linus_loop.yaml'].map(
    (name) => importTags(readFileSync(file(name), 'utf8'), name).tags,
  )
  const tags = tagsSchema.parse({ list: mergeTags(database, map), aliases: { autobot01: 'autobot18' } })
  const { robots, findings } = await solveRecordingTags({ profile: { tags }, path: file('autolab.bag') })
  expect(robots.map(({ name }) => name)).toEqual(['autobot02', 'autobot18'])
  const distances = distancesToPublished(robots[1], file('trajectory_autobot18.yaml'))
  expect(distances.length).toBeGreaterThan(550)
  expect(median(distances)).toBeLessThan(0.03)
  expect(findings.filter(({ code }) => code !== 'tag-flip')).toEqual([])
})

it('stores any robot under a file name of its own, and spares the inputs', async () => {
  const stamps = times(0, 1)
  const solved = solveTags(
    [...towerSees(1, () => FLOOR[1], stamps), ...towerSees(7, carried(drive), stamps)],
    labConfig(),
  )
  const robots = ['lab/duck', 'lab:Duck', '../up', 'aux'].map((name) => ({ ...solved.robots[0], name }))
  const folder = join(scratchFolder(), 'new')
  const { yaml } = await writeTagResults(folder, { ...solved, robots })
  expect(readdirSync(folder).sort()).toEqual([
    '_._up.tum',
    '_aux.tum',
    'graph.g2o',
    'lab_Duck-2.tum',
    'lab_duck.tum',
    'poses.yaml',
  ])
  const stored = parse(readFileSync(yaml, 'utf8'))
  expect(stored.robots[0]).toEqual({ name: 'lab/duck', trajectory: 'lab_duck.tum', poses: 16 })
  expect(stored.fixed[1].pose.xyz[2]).toBeCloseTo(1.5, 3)
  await expect(writeTagResults(folder, solved, [yaml])).rejects.toThrow('is one of the inputs')
})
