import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { poseOf } from '../../../main/estimation/tags/mounts'
import { act } from '../../../main/math/se3'
import { exportTags } from '../../../main/profile/tags/export'
import { importTags, isTagFile, isTagTable, mergeTags } from '../../../main/profile/tags/import'
import { realData } from '../../support/files'

const family = 'tag36h11'
const flat = { xyz: [1.5, -0.25, 0], rpy: [Math.PI, 0, Math.PI / 2] }
const LIST = [
  {
    id: 1,
    family,
    size: 0.065,
    kind: 'sign',
    name: 'no',
    pose: { xyz: [1, 2, 0.1], rpy: [-Math.PI / 2, 0, 0] },
  },
  { id: 301, family, size: 1, kind: 'floor', pose: flat },
  { id: 402, family, size: 0.065, kind: 'robot', name: 'autobot03', frame: 'roof' },
]
const only = (list, ...keys) =>
  list.map((tag) => Object.fromEntries(['id', 'family', ...keys].map((key) => [key, tag[key]])))

test.for([
  ['csv', LIST, []],
  ['duckietown-db', only(LIST, 'kind', 'name'), [/size of 3 tags/, /frame of tag 402/, /pose of 2 tags/]],
  ['duckietown-map', [LIST[1]], [/Left out: 2 tags \(1, 402\)/, /no tiles/]],
  ['apriltag-ros1', only(LIST, 'size', 'frame'), [/kind/, /name/, /pose/]],
  ['apriltag-ros2', only(LIST, 'size', 'frame'), [/kind/, /name/, /pose/]],
])('%s gives back what it can hold, and names the rest', ([format, tags, lost]) => {
  const { text, notes } = exportTags(LIST, format)
  expect(importTags(text, 'pasted')).toEqual({ format, tags, notes: [] })
  expect(notes).toEqual(lost.map((pattern) => expect.stringMatching(pattern)))
  expect([isTagFile(text), format === 'csv' && isTagTable(text)]).toEqual([
    format !== 'csv',
    format === 'csv',
  ])
})

test('ROS 2 gets a double for a whole size', () => {
  expect(exportTags(LIST, 'apriltag-ros2').text).toContain('sizes: [0.065, 1.0, 0.065]')
})

test('a name is never a formula in a spreadsheet, and comes back the same', () => {
  const unit = fc.constantFrom(...`=+-@'",;|\t\n 12aé#`)
  const names = fc.array(
    fc.string({ unit, maxLength: 12 }).map((name) => `${name}x`),
    { minLength: 1 },
  )
  const holds = (names) => {
    const list = names.map((name, id) => ({ id, family, name }))
    const { text } = exportTags(list, 'csv')
    for (const row of Papa.parse(text, { delimiter: ',' }).data)
      expect(row[4] ?? '').not.toMatch(/^\s*[=+@-]/)
    expect(importTags(text, 'tags.csv').tags).toEqual(list)
  }
  fc.assert(fc.property(names, holds), { seed: 1, numRuns: 300 })
})

test('rows from a spreadsheet are read with their units, or without a header', () => {
  const german = 'Lab 2\nTag ID;Type;Size (mm);X (cm);Y (cm);Yaw (deg)\n301;Localization;80;150,0;-25;90\n'
  expect(importTags(german, 'tags.csv').tags).toEqual([
    { id: 301, family, size: 0.08, kind: 'floor', pose: flat },
  ])
  expect(importTags('402\tRobot\tautobot03\t25h9\n', 'pasted').tags).toEqual([
    { id: 402, family: 'tag25h9', kind: 'robot', name: 'autobot03' },
  ])
})

test.for([
  ['a.csv', 'id,kind\n1,sign\n\n2,tree\n', /a.csv.*4.*"tree" is not a kind/],
  ['a.csv', 'id,name\n1,a\n1,b\n', /3.*tag 1 is listed again/],
  ['a.csv', 'id,size\n1,65\n', /2.*size_mm/],
  ['a.csv', 'id,x,y\n1,2,3\n', /2.*pose is not whole/],
  ['a.csv', 'id,name\n1.5,a\n', /2.*whole number/],
  ['a.csv', '1,0.5,2,3\n', /1.*header/],
  ['a.yaml', '- tag_id: 1\n- tag_id: x\n', /a.yaml.*2.*tag_id should be a number/],
  ['a.yaml', 'n:\n  ros__parameters:\n    tag.ids: [1, 2]\n    tag.sizes: [0.1]\n', /4.*one for each id/],
  ['a.yaml', 'version: 1\n', /lists no tags/],
])('%s with %j is refused at its place', ([name, text, message]) => {
  expect(() => importTags(text, name)).toThrow(message)
})

test('a merge keeps what the file does not say, but no name or pose of another kind', () => {
  const list = [{ ...LIST[0], family: 'tag25h9' }, LIST[1], LIST[2]]
  const { tags } = importTags('id,kind,size\n1,,0.1\n301,robot,\n402,floor,\n0,,\n', 'a.csv', list)
  expect(mergeTags(list, tags)).toEqual([
    { id: 0, family },
    { ...list[0], size: 0.1 },
    { id: 301, family, size: 1, kind: 'robot' },
    { id: 402, family, size: 0.065, kind: 'floor', frame: 'roof' },
  ])
})

test('the real lab’s files and those of apriltag_ros are read', (context) => {
  const read = (name) => importTags(readFileSync(realData(context, `tags/${name}`), 'utf8'), name).tags
  const database = read('apriltagsDB.yaml')
  expect(importTags(exportTags(database, 'duckietown-db').text, 'a.yaml').tags).toEqual(database)
  const lab = mergeTags(database, read('linus_loop.yaml'))
  expect(lab.find(({ id }) => id === 417)).toMatchObject({ kind: 'robot', name: 'autobot18' })
  expect(lab.filter(({ pose }) => pose)).toHaveLength(9)
  // Rx(180°) takes (1, 2, 3) to (1, −2, −3), and Rz(90°) takes that to (2, 1, −3).
  const point = act(poseOf(lab.find(({ id }) => id === 301).pose), [1, 2, 3])
  expect(point).toEqual([3.163, 1.596, -3].map((value) => expect.closeTo(value, 9)))
  expect(read('apriltag_ros1_tags.yaml').map(({ id }) => id)).toEqual([1, 2, 3, 4, 25, 26, 27])
  expect(read('apriltag_ros2_tags.yaml')[1]).toEqual({ id: 14, family, size: 0.162, frame: 'object' })
})
