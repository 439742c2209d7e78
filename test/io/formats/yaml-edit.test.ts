import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { parseYaml } from '../../../main/io/formats/yaml'
import { editYaml, float } from '../../../main/io/formats/yaml-edit'

test.each([
  ['a:   1   # one\nb: 2\n', ['a'], 5, 'a:   5   # one\nb: 2\n'],
  ['a: 0.5\n', ['a'], 2, 'a: 2.0\n'],
  ['a: 1\n', ['a'], float(1), 'a: 1.0\n'],
  ['a: # none\nb: 2\n', ['a'], 1, 'a: 1 # none\nb: 2\n'],
  ['a:\r\n    b: 1 # c\r\n\r\nd: 2', ['a', 'e'], 3, 'a:\r\n    b: 1 # c\r\n    e: 3\r\n\r\nd: 2'],
  ['a: [] # runs\nb: 1\n', ['a', 0], { k: 'v' }, 'a: # runs\n  - k: v\nb: 1\n'],
  ['a: # runs\n- x\nb: 1\n', ['a', 0], undefined, 'a: [] # runs\nb: 1\n'],
  ['a:\n- x # 1\n- y # 2\n', ['a', 0], undefined, 'a:\n- y # 2\n'],
  ['a: { b: 1 }\n', ['a', 'c'], 'x, y', 'a: { b: 1, c: "x, y" }\n'],
  ['a: &r 1.0\nb: *r\n', ['a'], 2.5, 'a: &r 2.5\nb: 1.0\n'],
  ['a: &m {x: 1}\nb: *m\n', ['b', 'x'], 2, 'a: &m {x: 1}\nb: {x: 2}\n'],
])('edits %j at %j', (text, path, value, expected) => {
  expect(editYaml(text, 'f.yaml', [{ path, value }])).toBe(expected)
})

test('an edit of the text equals the same edit of the data', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd e')
  const scalar = fc.oneof(
    fc.integer(),
    fc.boolean(),
    fc.constantFrom(null, 0.5, 'x', 'a: b', '# c', '1', '', 'two\nlines'),
  )
  const { value: data } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(key, tie('value'), { noNullPrototype: true }),
    ),
  }))
  const style = fc.record({
    indent: fc.constantFrom(2, 4),
    indentSeq: fc.boolean(),
    collectionStyle: fc.constantFrom('any', 'flow'),
  })
  fc.assert(
    fc.property(
      data,
      fc.array(fc.nat(3), { maxLength: 4 }),
      fc.option(data, { nil: undefined }),
      style,
      (start, turns, value, options) => {
        const root = structuredClone({ a: start, z: 1 })
        const text = stringify(root, options)
        const path = ['a']
        let parent = root
        for (const turn of turns) {
          const child = parent[path.at(-1)]
          if (typeof child !== 'object' || !child) break
          parent = child
          path.push(Array.isArray(child) ? Math.min(turn, child.length) : (Object.keys(child)[turn] ?? 'new'))
        }
        if (value !== undefined) parent[path.at(-1)] = value
        else if (Array.isArray(parent)) parent.splice(path.at(-1), 1)
        else delete parent[path.at(-1)]
        expect(parse(editYaml(text, 'f.yaml', [{ path, value }]))).toEqual(root)
      },
    ),
    { seed: 1, numRuns: 500 },
  )
}, 30_000)

test.each([
  ['a: 1\na: 2\n', /line 2: this key appears twice/],
  ['a:\n\tb: 1\n', /line 2: .*tabs/],
  ['a: &a [*a]\n', /f.yaml cannot be read/],
  [`a: ${'['.repeat(100)}${']'.repeat(100)}`, /nested/],
  [
    'k0: &k0 [1]\n' + [1, 2, 3, 4, 5, 6].map((i) => `k${i}: &k${i} [${`*k${i - 1}, `.repeat(9)}]\n`).join(''),
    /alias/,
  ],
])('refuses unusable YAML %#', (text, message) => {
  expect(() => parseYaml(text, 'f.yaml')).toThrow(message)
})
