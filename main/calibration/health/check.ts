import { watchCovariances } from './covariances'
import type { Report } from './family'
import type { HealthCheck, HealthSettings } from './types'

export type { HealthCheck, HealthSettings }

export function createHealthCheck(given: HealthSettings): HealthCheck {
  const settings = { ...given }
  const families = [watchCovariances()]
  let duration = 0
  return {
    push(message) {
      duration = message.received - (settings.start ??= message.received)
      for (const family of families) family.push(message, duration)
    },
    setTopics: (topics) => void (settings.topics = topics),
    result(input = 'live') {
      const report: Report = { findings: [], unchecked: [] }
      for (const family of families) family.report(report)
      return { input, duration, ...report }
    },
  }
}
