import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { compareProfiles } from '../../main/profile/compare'
import {
  editProfile,
  moveProfile,
  newProfile,
  parseProfile,
  readProfile,
  writeProfile,
} from '../../main/profile/store'
import { scratchFolder } from '../support/files'

const TEXT = `# Hall B
version: 1
owner: night shift
wheels:
    baseline: 0.3   # by tape
wheel_runs:
  - kind: file # first
    path: a.csv
  - kind: file # second
    path: runs/b.csv
    floor: carpet
`
const document = parseProfile(TEXT, 'robot.yaml')

test('an edit changes its value and nothing else', () => {
  expect(editProfile(document, [{ path: ['wheels', 'baseline'], value: 0.31 }]).text).toBe(
    TEXT.replace('0.3 ', '0.31 '),
  )
})

test('replacing a list keeps the comments and unknown keys of the items that stay', () => {
  const [, second] = document.profile.wheel_runs
  const shorter = editProfile(document, [{ path: ['wheel_runs'], value: [second] }])
  expect(shorter.text).toBe(TEXT.replace('  - kind: file # first\n    path: a.csv\n', ''))
  const value = { ...second, counts: 'delta', columns: undefined }
  expect(editProfile(document, [{ path: ['wheel_runs', 1], value }]).text).toBe(`${TEXT}    counts: delta\n`)
})

test('a bad edit is refused', () => {
  expect(() => editProfile(document, [{ path: ['wheels', 'baseline'], value: -1 }])).toThrow(/above 0/)
})

test.each([
  [TEXT.replace('0.3', '0,3'), /robot.yaml, line 5: wheels.baseline should be a number, but is "0,3"/],
  [TEXT.replace('0.3', '0'), /line 5: wheels.baseline should be a number above 0, but is 0/],
  [TEXT.replace('path: a.csv', 'pth: a.csv'), /line 7: wheel_runs\[0\].path is missing/],
  [TEXT.replace('file # second', 'oval'), /line 9: wheel_runs\[1\].kind should be file or .*square/],
  [`${TEXT}  - {kind: line, name: a, distance: 1, sideways: 0}`, /line 12: .*either counts or driven_with/],
  ['image: map.pgm\n', /not a Wheelwright profile/],
])('a bad value gets file, line and what was expected %#', (text, message) => {
  expect(() => parseProfile(text, 'robot.yaml')).toThrow(message)
})

test('a newer file is neither read nor overwritten', async () => {
  const path = join(scratchFolder(), 'robot.yaml')
  writeFileSync(path, 'version: 2\nwheels: 4\n')
  await expect(readProfile(path)).rejects.toThrow(/newer Wheelwright/)
  await expect(writeProfile(path, newProfile())).rejects.toThrow(/newer Wheelwright/)
  expect(readFileSync(path, 'utf8')).toBe('version: 2\nwheels: 4\n')
})

test.each(['R2: "D2" #1', '007', 'true', 'Röver\n2'])('the name %j comes back from disk', async (name) => {
  const path = join(scratchFolder(), 'robot.yaml')
  await writeProfile(path, newProfile(name))
  expect((await readProfile(path)).profile.name).toBe(name)
})

test('a moved profile still finds its runs', () => {
  const moved = moveProfile(document, resolve('site/robot.yaml'), resolve('site/runs/copy.yaml'))
  expect(moved.profile.wheel_runs.map((run) => run.path)).toEqual(['../a.csv', 'b.csv'])
})

test('a comparison lists what differs, defaults included', () => {
  const other = editProfile(document, [{ path: ['encoders', 'swapped'], value: true }])
  expect(compareProfiles(document.profile, other.profile)).toEqual([
    { path: 'encoders.swapped', a: false, b: true },
  ])
})

test.each(readdirSync('resources/profiles'))('the example %s is valid', async (name) => {
  expect((await readProfile(join('resources/profiles', name))).profile.name).not.toBe('New robot')
})

test('a list can be emptied and filled again', () => {
  const empty = editProfile(document, [{ path: ['wheel_runs'], value: [] }])
  expect(empty.text).toMatch(/# by tape\nwheel_runs: \[\]\n$/)
  const value = document.profile.wheel_runs
  expect(editProfile(empty, [{ path: ['wheel_runs'], value }]).profile).toEqual(document.profile)
})
