import { expect, test } from 'vitest'
import { chooseTopic, proposeTopic } from '../../main/estimation/topics'

const topics = (kind, ...names) => names.map((name) => ({ name, type: '', kind }))

test('neither the robot’s own odometry nor a goal is proposed as the reference', () => {
  expect(
    proposeTopic('reference', [...topics('odometry', '/odom'), ...topics('pose', '/goal_pose')]),
  ).toBeNull()
  expect(proposeTopic('reference', topics('odometry', '/odom', '/ground_truth'))).toBe('/ground_truth')
})

test('an ambiguous or unknown topic is refused with the candidates', () => {
  const lasers = topics('scan', '/front', '/rear')
  expect(() => chooseTopic('scan', lasers, null, 'a.bag')).toThrow('/front, /rear')
  expect(() => chooseTopic('scan', lasers, '/top', 'a.bag')).toThrow('/front, /rear')
  expect(chooseTopic('scan', lasers, 'rear', 'a.bag')).toBe('/rear')
})
