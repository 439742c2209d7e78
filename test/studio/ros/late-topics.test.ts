import { expect, test } from 'vitest'
import { TAG_POSE_TOPIC } from '../../../main/estimation/derived-topics'
import { pipelineSettingsOf } from '../../../main/profile/pipeline'
import { profileSchema } from '../../../main/profile/schema'
import { lateTopics } from '../../../main/studio/ros/late-topics'

const topicsOf = (kinds: object) => Object.entries(kinds).map(([name, kind]) => ({ name, kind, type: '' }))

function change(before: object, added: object, given = {}) {
  const profile = profileSchema.parse({ version: 1, ...given })
  const wiring = lateTopics()
  const built = wiring.prepare(wiring.settings(profile, topicsOf(before)), profile)
  const settings = wiring.settings(profile, topicsOf({ ...before, ...added }))
  return { roles: settings.topics, aliases: wiring.aliases(built, wiring.prepare(settings, profile)) }
}

test('sensors and a localiser that start later join the running pipeline', () => {
  const added = { '/imu/data': 'imu', '/base_scan': 'scan', '/amcl_pose': 'pose', '/joint_states': 'joints' }
  const { aliases } = change({ '/odom': 'odometry' }, added)
  expect([...aliases!.keys()].sort()).toEqual(Object.keys(added).sort())
})

test('the tags’ pose is awaited on a graph, leaves room for a localiser, and is used from its recording', () => {
  const given = { tags: { robot: 'duck' }, ros: { namespace: 'duck' } }
  const profile = profileSchema.parse({ version: 1, ...given })
  const graph = { '/duck/odom': 'odometry', '/tf': 'transforms' }
  const recorded = topicsOf({ ...graph, [TAG_POSE_TOPIC.name]: 'pose' })
  for (const { filter } of [
    lateTopics().settings(profile, topicsOf(graph)),
    pipelineSettingsOf(profile, recorded),
  ])
    expect(filter.map_sources.map(({ topic }) => topic)).toEqual([TAG_POSE_TOPIC.name])
  for (const topic of ['/duck/amcl_pose', '/duck/graph_slam_pose'])
    expect(change(graph, { [topic]: 'pose' }, given).aliases, topic).not.toBeNull()
})

test('a UTM transform or a SLAM pose that comes late in a namespace keeps the filter', () => {
  const given = { ros: { namespace: 'r1' }, filter: { map_to_odom: 'broadcaster' } }
  const added = { '/r1/graph_slam_pose': 'pose', '/r1/utm_to_map': 'transforms' }
  expect([...change({ '/r1/odom': 'odometry' }, added, given).aliases!.keys()]).toEqual(Object.keys(added))
})

test('a rival does not displace a topic in use, but the first odometry needs a new filter', () => {
  const { roles, aliases } = change({ '/front': 'scan', '/odom': 'odometry' }, { '/rear': 'scan' })
  expect([roles.scan, aliases]).toEqual(['/front', new Map()])
  expect(change({ '/imu': 'imu' }, { '/odom': 'odometry' }).aliases).toBeNull()
})

test("among several robots, the namespace's topics are chosen, and no other robot's stand in", () => {
  const fleet = { '/r1/odom': 'odometry', '/r2/odom': 'odometry', '/r1/scan': 'scan' }
  expect(change(fleet, {}, { ros: { namespace: 'r2' } }).roles).toMatchObject({
    odometry: '/r2/odom',
    scan: null,
  })
})
