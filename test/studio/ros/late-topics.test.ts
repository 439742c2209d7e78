import { expect, test } from 'vitest'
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
