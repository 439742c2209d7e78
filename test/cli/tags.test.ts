import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { median } from '../../main/math/statistics'
import { runCli } from '../support/cli'
import { realData, scratchFolder } from '../support/files'
import { at, distancesToPublished } from '../support/tag-lab'

it('solves the real lab, and finds by itself that autobot01 carries tag 417', (context) => {
  const file = (name: string) => realData(context, `tags/${name}`)
  const out = scratchFolder()
  const lists = ['--attribution', file('apriltagsDB.yaml'), '--tag-map', file('linus_loop.yaml')]
  const { status, stderr, json } = runCli(['tags', file('autolab.bag'), ...lists, '--out', out, '--json'])
  expect(status).toBe(0)
  expect(stderr).toContain('--alias autobot01=autobot18')
  expect(json.findings.filter(({ fix }) => fix)).toMatchObject([{ code: 'same-robot', tags: [417] }])

  const rows = readFileSync(join(out, 'autobot18.tum'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
  const track = { stamps: rows.map(([stamp]) => stamp), poses: rows.map(([, x, y, z]) => at(x, y, z)) }
  expect(median(distancesToPublished(track, file('trajectory_autobot18.yaml')))).toBeLessThan(0.03)
  const tower = json.fixed.find(({ name }) => name === 'watchtower35')
  expect(Math.hypot(tower.x - 1.78, tower.y - 0.62, tower.z - 0.67)).toBeLessThan(0.03)
})

it('writes nothing where no tag is listed', (context) => {
  const out = join(scratchFolder(), 'out')
  const { status, stderr } = runCli(['tags', realData(context, 'tags/autolab.bag'), '--out', out])
  expect([status, existsSync(out)]).toEqual([2, false])
  expect(stderr).toContain('--attribution')
})
