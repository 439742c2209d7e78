// Which topics tell of the same robot's motion.
import { groupBy } from '../../estimation/tags/poses'
import { candidatesFor, proposeRoles, type Role, type Roles } from '../../estimation/topics'
import type { Topic } from '../../messages'

/** Odometry by these names does not come from the wheels. */
const NOT_WHEELS = /gps|gnss|truth|mocap|vicon|optitrack|visual|camera|laser|lidar|rf2o|icp|slam|map|global/i
const LIKELY = /wheel|encoder|controller|drive|base|front/i

/** A check may take any fitting topic where a calibration would have to ask. */
function rolesIn(topics: Topic[], wanted: Roles): Roles {
  const fitting = topics.filter(
    ({ name, kind }) => kind !== 'odometry' || name === wanted.odometry || !NOT_WHEELS.test(name),
  )
  const roles = proposeRoles(fitting, wanted)
  for (const role of ['wheels', 'odometry', 'imu', 'scan'] satisfies Role[]) {
    const names = candidatesFor(role, fitting).map(({ name }) => name)
    roles[role] ??= names.find((name) => LIKELY.test(name)) ?? names[0] ?? null
  }
  return roles
}

/** Several, where several namespaces each have wheels of their own and something to compare them with. */
export function robotsIn(topics: Topic[], wanted: Roles): Roles[] {
  const apart = [...groupBy(topics, ({ name }) => /^\/?([^/]+)\//.exec(name)?.[1] ?? '').values()]
    .map((own) => rolesIn(own, wanted))
    .filter(({ wheels, odometry, imu, scan }) => (wheels ?? odometry) && (imu ?? scan))
  return apart.length > 1 ? apart : [rolesIn(topics, wanted)]
}

/** Poses that say where the robot should go, or that a person clicked. */
export const isCommand = (topic: string): boolean => /goal|initialpose|setpoint|target/.test(topic)
