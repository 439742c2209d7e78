import { expect, test } from 'vitest'
import { createPipeline } from '../../main/estimation/pipeline'
import { simulateMessages } from '../../main/io/simulator/simulation'
import { compose, toPose2 } from '../../main/math/se3'
import { pipelineSettingsOf } from '../../main/profile/pipeline'
import { editProfile, newProfile } from '../../main/profile/store'

const KINDS = {
  '/joint_states': 'joints',
  '/odom': 'odometry',
  '/imu': 'imu',
  '/map_pose': 'pose',
  '/ground_truth': 'pose',
  '/utm_to_map': 'transforms',
}
const TOPICS = Object.entries(KINDS).map(([name, kind]) => ({ name, kind, type: '' }))

function run(filter, messages = simulateMessages({ seed: 3, duration: 30 }).messages) {
  const { profile } = editProfile(newProfile(), [{ path: ['filter'], value: filter }])
  const outputs = []
  const pipeline = createPipeline(pipelineSettingsOf(profile, TOPICS), (output) => outputs.push(output))
  for (const message of messages) pipeline.push(message)
  return { ...pipeline.state, outputs }
}

test.each([{ map_to_odom: 'ekf' }, { map_to_odom: 'broadcaster', broadcaster: { pose_topic: '/map_pose' } }])(
  'map→odom by the $map_to_odom puts the robot where it truly is',
  (filter) => {
    const { mapFromOdom, fused, reference } = run(filter)
    const inMap = toPose2(compose(mapFromOdom, fused.local.pose))
    // The map poses have a sigma of 0.03 m.
    expect(Math.hypot(inMap.x - reference.x, inMap.y - reference.y)).toBeLessThan(0.12)
  },
)

test('with another owner the studio gives no map→odom, and utm→map is passed on as static', () => {
  expect(run({ map_to_odom: 'none' }).outputs.filter(({ type }) => type === 'mapFromOdom')).toEqual([])

  const transform = {
    stamp: 1,
    parent: 'utm',
    child: 'map',
    parentFromChild: { position: [5e5, 4e6, 0], orientation: [0, 0, 0, 1] },
  }
  const { outputs, tree } = run({ frequency: 30 }, [
    {
      type: 'transforms',
      topic: '/utm_to_map',
      stamp: 1,
      received: 1,
      transforms: [transform],
      static: false,
    },
  ])
  expect(outputs).toContainEqual({ type: 'static', transform })
  expect(tree.lookup('utm', 'map', 1000).position).toEqual([5e5, 4e6, 0])
})
