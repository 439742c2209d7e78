import { expect, test } from 'vitest'
import { fromPose2 } from '../../../main/math/se3'
import { editProfile, newProfile, parseProfile } from '../../../main/profile/store'
import { changeTags, fixEdits, listEdits, solutionEdits } from '../../../main/profile/tags/changes'

const family = 'tag36h11'
const pose = { xyz: [1, 2, 0], rpy: [3, 0, 0] }
const LIST = [
  { id: 1, family, kind: 'floor', pose },
  { id: 2, family, kind: 'sign', name: 'stop', size: 0.1 },
]
const start = editProfile(newProfile(), listEdits(LIST))

test('a change sets, clears and lists', () => {
  expect(
    changeTags(LIST, [
      { id: 2, size: null, family: '25h9' },
      { id: 0, kind: 'light' },
    ]),
  ).toEqual([
    { id: 0, family, kind: 'light' },
    LIST[0],
    { id: 2, family: 'tag25h9', kind: 'sign', name: 'stop' },
  ])
})

test('fixes change the profile, and aliases never form a chain or a loop', () => {
  const fixed = (...fixes) =>
    fixes.reduce((document, fix) => editProfile(document, fixEdits(document.profile.tags, fix)), start)
      .profile.tags
  const alias = (from, to) => ({ type: 'alias', from, to })
  expect(fixed(alias('a', 'b'), alias('b', 'c'), alias('d', 'a')).aliases).toEqual({ a: 'c', b: 'c', d: 'c' })
  expect(fixed(alias('a', 'b'), alias('b', 'a')).aliases).toEqual({ b: 'a' })
  expect(fixed({ type: 'unlist', ids: [1, 2] }).list).toEqual([])
  expect(fixed({ type: 'list', ids: [1], kind: 'robot', name: 'r' }).list[0]).toEqual({
    id: 1,
    family,
    kind: 'robot',
    name: 'r',
  })
})

test('solved poses are written only when asked, and never over a survey', () => {
  const fixed = [1, 2].map((id) => ({
    name: `${id}`,
    kind: 'tag',
    id,
    pose: fromPose2({ x: 5, y: 6, yaw: 1 }),
  }))
  const solution = { robots: [{ name: 'r' }], fixed, verdict: { message: 'Good.' } }
  const applied = (placeTags) =>
    editProfile(
      start,
      solutionEdits(start.profile, solution, { path: 'a.bag', robot: 'r', placeTags }, new Date()),
    ).profile
  expect(applied(false).tags).toMatchObject({ list: LIST, robot: 'r' })
  expect(applied(false).tags.list[1].pose).toBeUndefined()
  expect(applied(true).tags.list.map((tag) => tag.pose)).toEqual([pose, { xyz: [5, 6, 0], rpy: [0, 0, 1] }])
  expect(applied(true).calibrations).toMatchObject([{ kind: 'tags', result: { placed: [2] } }])
})

test('a tag takes one line, and an edit keeps comments and added keys', () => {
  const head = 'version: 1\ntags:\n  list:\n    # the gate\n'
  const text = `${head}    - {id: 1, owner: me} # worn\n    - id: 2\n      kind: sign\n    - {id: 3}\n  rate: 10\n`
  const document = parseProfile(text, 'a.yaml')
  const list = changeTags(document.profile.tags.list.slice(0, 2), [
    { id: 1, name: 'no' },
    { id: 4, pose },
  ])
  expect(editProfile(document, listEdits(list)).text).toBe(
    `${head}    - {id: 1, name: "no", owner: me} # worn\n    - id: 2\n      kind: sign\n    - {id: 4, pose: {xyz: [1, 2, 0], rpy: [3, 0, 0]}}\n  rate: 10\n`,
  )
  expect(start.text).toContain('\n    - {id: 2, size: 0.1, kind: sign, name: stop}\n')
})
