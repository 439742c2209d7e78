import { createHealthCheck } from '../../main/calibration/health/check'
import { simulateMessages } from '../../main/io/simulator/simulation'
import type { Message } from '../../main/messages'
import { profileSchema } from '../../main/profile/schema'
import { healthSettings } from '../../main/studio/health/settings'

export const profileWith = (sections = {}) => profileSchema.parse({ version: 1, ...sections })

export const drive = (options: Parameters<typeof simulateMessages>[0]) => [
  ...simulateMessages(options).messages,
]

export function checked(messages: Iterable<Message>, sections = {}) {
  const check = createHealthCheck(healthSettings(profileWith(sections), []))
  for (const message of messages) check.push(message)
  return check.result()
}

export const codesOf = (messages: Iterable<Message>, sections = {}) =>
  checked(messages, sections).findings.map(({ code }) => code)
