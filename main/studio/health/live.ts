import { createHealthCheck, type HealthCheck } from '../../calibration/health/check'
import type { HealthResult } from '../../calibration/health/types'
import { messageOf } from '../../errors'
import type { Profile } from '../../profile/schema'
import type { Session, SessionEvent } from '../session/session'
import { healthSettings } from './settings'

export interface LiveCheck {
  /** Null while nothing is connected. */
  result(): HealthResult | null
  /** Starts afresh if the profile has changed in a way that concerns the checks. */
  reconfigure(): void
  restart(): void
}

/** Checks what the session's source sends. It hears each message after the recorder and the pipeline have. */
export function watchSession(session: Session, profile: () => Profile): LiveCheck {
  const settingsText = (): string => JSON.stringify(healthSettings(profile(), []))
  let settings = settingsText()
  let check: HealthCheck | null = null
  let failure: string | null = null

  function restart(): void {
    settings = settingsText()
    check = failure = null
  }

  function hear(event: SessionEvent): void {
    if (event.type === 'topics') check?.setTopics(event.topics)
    if (!('received' in event)) return
    if (!check) {
      check = createHealthCheck(healthSettings(profile(), session.topics()))
      for (const held of session.statics())
        if (held.static && held !== event) check.push({ ...held, received: event.received })
    }
    check.push(event)
  }

  /** The session must go on, whatever a check makes of the data. */
  function guarded<Value>(work: () => Value): Value | undefined {
    try {
      return failure === null ? work() : undefined
    } catch (error) {
      failure = `Everything: the check stopped (${messageOf(error)}). Start it again.`
      return undefined
    }
  }

  session.observe((event) => (event.type === 'restart' ? restart() : guarded(() => hear(event))))
  return {
    result() {
      const input = session.source()?.label
      if (input === undefined) return null
      const result = guarded(() => check?.result(input))
      return (
        result ?? {
          input,
          duration: 0,
          findings: [],
          unchecked: [failure ?? 'Everything: no message has come yet.'],
        }
      )
    },
    reconfigure: () => (settings === settingsText() ? undefined : restart()),
    restart,
  }
}
