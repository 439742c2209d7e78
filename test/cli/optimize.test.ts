import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readG2o } from '../../main/io/formats/g2o'
import { runCli } from '../support/cli'
import { scratchFolder } from '../support/files'

const edge = (from, to, x) => `EDGE_SE2 ${from} ${to} ${x} 0 0 100 0 0 100 0 100\n`

function optimize(text, ...flags) {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'in.g2o'), text)
  const result = runCli(['optimize', 'in.g2o', '--out', 'out.g2o', '--json', ...flags], { cwd })
  const out = join(cwd, 'out.g2o')
  return {
    ...result,
    xs: existsSync(out) && readG2o(readFileSync(out, 'utf8'), out).graph.poses.map(({ x }) => x),
  }
}

const near = (values) => values.map((value) => expect.closeTo(value, 6))

test('shares a loop’s gap among its edges, and solves each part', () => {
  const { json, xs, stderr } = optimize(
    `${edge(0, 1, 1)}${edge(1, 2, 1)}${edge(0, 2, 5)}${edge(8, 9, 1)}VERTEX_SE2 9 7 0 0`,
  )
  expect([json.initialCost, json.finalCost]).toEqual(near([900, 300]))
  expect(xs).toEqual(near([0, 2, 4, 6, 7]))
  expect(stderr).toContain('2 parts')
})

test('--robust names the edges that it rejects', () => {
  const { json, xs } = optimize(edge(3, 4, 1) + edge(4, 5, 1) + edge(3, 5, 9), '--robust')
  expect(json.rejected).toEqual([{ from: '3', to: '5' }])
  expect(xs).toEqual(near([0, 1, 2]))
})

test('a cut file is refused, and nothing is written', () => {
  const result = optimize(`${edge(0, 1, 1)}EDGE_SE2 1 2`)
  expect(result).toMatchObject({ status: 2, xs: false, stderr: expect.stringContaining('in.g2o, line 2') })
})
