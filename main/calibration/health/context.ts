import type { Roles } from '../../estimation/topics'
import type { HealthSettings, Severity } from './types'

/** What the families share. It changes as topics appear. */
export interface Context extends HealthSettings {
  robots: Roles[]
}

/** A fault is an error in a topic that results are made from, and a warning in any other. */
export function severityFor({ robots }: Context, topic: string): Severity {
  return robots.some((roles) => Object.values(roles).includes(topic)) ? 'error' : 'warning'
}
