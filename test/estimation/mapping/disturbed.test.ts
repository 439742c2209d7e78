import { expect, test } from 'vitest'
import { derivedPose, SLAM_POSE_TOPIC } from '../../../main/estimation/derived-topics'
import { createPipeline } from '../../../main/estimation/pipeline'
import { TOPICS } from '../../../main/io/simulator/sensors'
import { simulateMessages } from '../../../main/io/simulator/simulation'
import { between, compose, IDENTITY, wrapAngle } from '../../../main/math/se2'
import { fromPose2, toPose2 } from '../../../main/math/se3'
import { pipelineSettingsOf } from '../../../main/profile/pipeline'
import { profileSchema } from '../../../main/profile/schema'
import { START, strayWalls } from '../../support/live-map'

const messages = [...simulateMessages({ duration: 26, tags: false }).messages]
const secondsOf = ({ received }) => received - messages[0].received
const settingsOf = (profile) => pipelineSettingsOf(profileSchema.parse({ version: 1, ...profile }), TOPICS)

/** The drive with odometry and a localiser that are exact, so that any stray wall is a gap's doing. */
function exactDrive() {
  const [first] = messages.filter(({ topic }) => topic === '/odom')
  const truths = messages.filter(({ topic }) => topic === '/ground_truth')
  let [index, scans] = [0, 0]
  return messages.flatMap((message) => {
    if (message.topic === '/map_pose')
      return { ...message, pose: truths.find(({ stamp }) => stamp > message.stamp - 1e-3).pose }
    if (message.topic === '/tf_static' || (message.type === 'scan' && scans++ % 4 === 0)) return message
    if (message.topic !== '/ground_truth' || ++index === truths.length) return []
    const { stamp, received, pose } = message
    const next = truths[index]
    const { x, yaw } = between(toPose2(pose), toPose2(next.pose))
    const [linear, angular] = [x, wrapAngle(yaw)].map((step) => step / (next.stamp - stamp))
    return { ...first, stamp, received, pose, linear: [linear, 0, 0], angular: [0, 0, angular] }
  })
}
const exact = exactDrive()

test.each([
  [3, /./, []],
  [12, /./, []],
  [5, /odom/, []],
  [12, /./, null],
  [5, /odom/, null],
])('a gap of %d s in %s doubles no wall, with map sources %j', (seconds, lost, map_sources) => {
  const pipeline = createPipeline(settingsOf({ filter: { map_sources } }), () => {})
  for (const message of exact)
    if (secondsOf(message) < 8 || secondsOf(message) > 8 + seconds || !lost.test(message.topic))
      pipeline.push(message)
  pipeline.finish()
  const { map, mapFromBase } = pipeline.state
  const worldFromMap = map_sources ? START : IDENTITY
  const truth = toPose2(exact.findLast(({ topic }) => topic === '/odom').pose)
  const { x, y } = between(truth, compose(worldFromMap, mapFromBase))
  expect(strayWalls(map, worldFromMap)).toBeLessThan(0.02)
  expect(Math.hypot(x, y)).toBeLessThan(0.1)
})

test('a closure’s jump passes a tight gate at once, and the local filter never sees it', () => {
  const source = { type: 'pose', topic: SLAM_POSE_TOPIC.name, fuse: ['x', 'y', 'yaw'], gate: { pose: 3 } }
  const global = { process_noise: { x: 1e-4, y: 1e-4, yaw: 1e-4 } }
  function run(jump) {
    const outputs = []
    const pipeline = createPipeline(
      settingsOf({ map: { slam: true }, filter: { map_sources: [source], global } }),
      (event) => event.type === 'fused' && outputs.push(event.output),
    )
    let fixes = 0
    for (const message of messages.filter((each) => secondsOf(each) < 10.3 && each.type !== 'scan')) {
      pipeline.push(message)
      if (message.topic !== '/ground_truth' || fixes++ % 5) continue
      const pose = fromPose2(compose(secondsOf(message) > 10 ? jump : IDENTITY, toPose2(message.pose)))
      const { stamp, received } = message
      pipeline.push(
        derivedPose(SLAM_POSE_TOPIC, new Array(6).fill(0.02), { frame: 'map', stamp, received, pose }),
      )
    }
    return outputs
  }
  const jump = { x: 2, y: -1, yaw: 0.3 }
  const [calm, closed] = [run(IDENTITY), run(jump)]
  const [before, after] = [calm, closed].map((outputs) => toPose2(outputs.at(-1).global.pose))
  for (const miss of Object.values(between(compose(jump, before), after)))
    expect(Math.abs(miss)).toBeLessThan(0.02)
  expect(closed.map(({ local }) => local.pose)).toEqual(calm.map(({ local }) => local.pose))
})
