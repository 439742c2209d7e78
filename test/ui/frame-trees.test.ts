import { expect, test } from 'vitest'
import { frameTrees } from '../../renderer/features/robot/frame-trees'

const outline = ({ name, children }) =>
  children.length ? `${name}(${children.map(outline).join(' ')})` : name

test('frames are sorted into their trees, whatever order they came in', () => {
  const links = ['dock>tag', 'arm>hand', 'base>sonar10', 'base>arm', 'odom>base', 'base>sonar2'].map(
    (text) => {
      const [parent, child] = text.split('>')
      return { parent, child, age: null }
    },
  )
  const trees = frameTrees(links)
  expect(trees.map(outline)).toEqual(['odom(base(sonar2 sonar10 arm(hand)))', 'dock(tag)'])
  expect(trees.map(({ size }) => size)).toEqual([6, 2])
})
