import { expect, test } from 'vitest'
import { cellChanges } from '../../renderer/features/tags/columns'
import { tagPicture } from '../../renderer/features/tags/pictures'
import { countedName, idsText, parseIds, searchRows, tagRows } from '../../renderer/features/tags/rows'

test('a picture has the bits of the AprilTag library’s code, where its detector looks for them', async () => {
  // From tag36h11.c: a quarter of the cells, counted from the black border, and the rest by quarter turns.
  let quarter = [
    [1, 1],
    [2, 1],
    [3, 1],
    [4, 1],
    [5, 1],
    [2, 2],
    [3, 2],
    [4, 2],
    [3, 3],
  ]
  const cells = [0, 1, 2, 3].flatMap(
    (turn) => (quarter = turn ? quarter.map(([x, y]) => [7 - y, x]) : quarter),
  )
  for (const [id, code] of [
    [0, 0xd7e00984b],
    [417, 0x158fcc4d0],
    [586, 0xe8b772fe0],
  ]) {
    const black = await tagPicture('tag36h11', id)
    expect(cells.reduce((bits, [x, y]) => 2 * bits + Number(!black[y + 1][x + 1]), 0)).toBe(code)
  }
  expect(await tagPicture('tag36h11', 587)).toBeNull()
})

const rows = tagRows(
  [
    { id: 5, family: 'tag36h11', kind: 'robot', name: 'autobot03' },
    { id: 300, family: 'tag36h11', kind: 'floor' },
  ],
  { evidence: [{ id: 7, observers: [{ name: 'watchtower02' }] }], findings: [{ tags: [7] }] },
)

test('a search takes ranges and words, and tags that were only seen have rows', () => {
  const found = (query, showing = 'all') => searchRows(rows, query, showing).map(({ id }) => id)
  expect([found('6 - 300'), found('1-10 Robot'), found('tower02'), found('', 'flagged')]).toEqual([
    [7, 300],
    [5],
    [7],
    [7],
  ])
  expect(idsText(parseIds('1-3, 5 7..8'))).toBe('1-3, 5, 7-8')
  expect([parseIds('1-99999999'), parseIds('1, x'), countedName('bot09', 2)]).toEqual([null, null, 'bot11'])
})

test('pasted cells are taken whole or not at all', () => {
  expect(cellChanges(rows.slice(1), 2, [['6,5 cm', 'fl', '', '1', '2', '180']])).toEqual([
    {
      id: 7,
      size: 0.065,
      kind: 'floor',
      pose: { xyz: [1, 2, 0], rpy: [Math.PI, 0, expect.closeTo(Math.PI, 9)] },
    },
  ])
  expect(cellChanges(rows, 3, [['floor'], ['tree']])).toMatch(/^Tag 7, Kind/)
  expect(cellChanges(rows, 5, [['1']])).toMatch(/robot’s tag moves/)
})
