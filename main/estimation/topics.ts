import { UserError } from '../errors'
import type { MessageType, Topic } from '../messages'
import { isDerived } from './derived-topics'

export type Role = 'wheels' | 'odometry' | 'imu' | 'scan' | 'reference'
export type Roles = Record<Role, string | null>

/** The kinds that can fill each role, and the names that people usually give it, best first. */
const ROLES: Record<Role, { kinds: MessageType[]; usual: RegExp[] }> = {
  wheels: { kinds: ['counts', 'joints'], usual: [/wheel_counts$/, /^\/?joint_states$/] },
  odometry: { kinds: ['odometry'], usual: [/^\/?odom$/, /\/odom$/] },
  imu: { kinds: ['imu'], usual: [/^\/?imu$/, /imu\/data$/] },
  scan: { kinds: ['scan'], usual: [/^\/?scan$/, /\/scan$/] },
  reference: { kinds: ['pose', 'odometry'], usual: [/ground_?truth|mocap|vicon|optitrack/i] },
}

/** Poses that say where the robot should go, not where it is. */
const COMMANDS = /goal|initialpose/

export function candidatesFor(role: Role, topics: Topic[]): Topic[] {
  return topics.filter(({ kind }) => kind && ROLES[role].kinds.includes(kind))
}

/** The topic that plainly fills a role; null where none does, or several might. */
export function proposeTopic(role: Role, topics: Topic[]): string | null {
  const candidates = candidatesFor(role, topics).filter(
    ({ name }) => !COMMANDS.test(name) && !isDerived(name),
  )
  // The robot's own odometry is no reference for itself.
  const fitting = candidates.filter(({ kind }) => role !== 'reference' || kind === 'pose')
  const choices = [
    ...ROLES[role].usual.map((usual) => candidates.filter(({ name }) => usual.test(name))),
    fitting,
  ]
  const best = choices.find((choice) => choice.length > 0)
  return best?.length === 1 ? best[0].name : null
}

/** Finds a topic by name; ROS 1 bags differ in whether names start with a slash. */
export function findTopic<T extends Topic>(name: string, topics: T[]): T | undefined {
  return topics.find((topic) => topic.name.replace(/^\//, '') === name.replace(/^\//, ''))
}

/** For a live session, which goes on without a role that it cannot fill. */
export function proposeRoles(topics: Topic[], wanted: Roles): Roles {
  const entries = (Object.keys(ROLES) as Role[]).map((role) => {
    const named = wanted[role] && findTopic(wanted[role], candidatesFor(role, topics))
    return [role, named ? named.name : proposeTopic(role, topics)]
  })
  return Object.fromEntries(entries) as Roles
}

/** For a job on a recording: null where there is no candidate, an error where the choice is not plain. */
export function chooseTopic(
  role: Role,
  topics: Topic[],
  wanted: string | null,
  source: string,
): string | null {
  const candidates = candidatesFor(role, topics)
  const chosen = wanted ? findTopic(wanted, candidates)?.name : proposeTopic(role, topics)
  if (chosen) return chosen
  const names = candidates.map(({ name }) => name).join(', ')
  if (wanted)
    throw new UserError(`${source} has no ${role} topic ${wanted}. Its candidates: ${names || 'none'}.`)
  if (candidates.length === 0) return null
  throw new UserError(
    `${source} has several ${role} topics: ${names}. Name one as topics.${role} in the profile.`,
  )
}
