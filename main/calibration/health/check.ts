import type { Topic } from '../../messages'
import { watchClocks } from './clocks'
import type { Context } from './context'
import { watchCovariances } from './covariances'
import type { Family, Report } from './family'
import { watchGaps } from './gaps'
import { watchImus } from './imu'
import { watchRobot } from './motion/robot'
import { watchMounts } from './mounts'
import { robotsIn } from './robots'
import { watchStamps } from './stamps'
import { watchStreams } from './streams'
import { watchTags } from './tags'
import { watchTransforms } from './transforms'
import type { Finding, HealthCheck, HealthSettings } from './types'

export type { HealthCheck, HealthSettings }

const SEVERITIES = ['error', 'warning', 'info']

export function gravestFirst(findings: Finding[]): Finding[] {
  return [...findings].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
}

export function createHealthCheck(settings: HealthSettings): HealthCheck {
  const context: Context = { ...settings, robots: [] }
  const mounts = watchMounts(context)
  const imus = watchImus(context, mounts)
  const transforms = watchTransforms()
  const clocks = watchClocks()
  const families = [
    watchStreams([watchStamps(context, transforms.hasTwoPublishers), clocks, watchGaps()]),
    watchCovariances(context),
    transforms,
    mounts,
    imus,
    watchTags(context),
  ]
  const heard = new Map<string, Topic>()
  let robots = new Map<string, Family>()
  let now = 0

  /** A silent topic keeps a role open, but does not take it from one that has spoken. */
  function assignRoles(): void {
    const speaking = [...heard.values()]
    const awaited = context.topics.filter(({ kind }) => !speaking.some((topic) => topic.kind === kind))
    const topics = [...speaking, ...awaited].sort((a, b) => a.name.localeCompare(b.name))
    context.robots = robotsIn(topics, context.wanted)
    robots = new Map(
      context.robots.map((roles) => {
        const key = [roles.wheels, roles.odometry, roles.imu, roles.scan].join(' ')
        return [key, robots.get(key) ?? watchRobot(roles, context, { mounts, imus, clocks })]
      }),
    )
  }

  return {
    push(message) {
      const { topic: name, type: kind, received } = message
      if (!heard.has(name)) {
        heard.set(name, { name, kind, type: '' })
        assignRoles()
      }
      now = Math.max(now, received - (context.start ??= received))
      for (const family of families) family.push(message, now)
      for (const robot of robots.values()) robot.push(message, now)
    },
    setTopics(topics) {
      context.topics = topics
      assignRoles()
    },
    result(input = 'live') {
      const report: Report = { findings: [], unchecked: [] }
      for (const family of [...families, ...robots.values()]) family.report(report, now)
      if (heard.size === 0)
        report.unchecked.push('Everything: there are no messages of a type that is checked.')
      else if (!context.robots.some(({ wheels, odometry }) => wheels ?? odometry))
        report.unchecked.push('The wheels: there are no counts, joint states or wheel odometry.')
      return {
        input,
        duration: now,
        findings: gravestFirst(report.findings),
        unchecked: [...new Set(report.unchecked)],
      }
    },
  }
}
