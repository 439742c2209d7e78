import type { Report } from '../../calibration/health/family'
import { TAG_FIXES } from '../../calibration/health/tags'
import { UserError } from '../../errors'
import { isTagTopic } from '../../estimation/tags/listener'
import type { RecordedTopic } from '../../io/recording/types'
import { sum } from '../../math/statistics'
import type { Profile } from '../../profile/schema'
import { solveRecordingTags } from '../tags/solve'

/** Solving holds every sighting in memory. */
const MOST_MESSAGES = 100_000

/** What only the whole network of cameras shows, such as one id under two of them. It needs the list of tags. */
export async function addSolvedTagFaults(
  { path, profile, topics }: { path: string; profile: Profile; topics: RecordedTopic[] },
  { findings, unchecked }: Report,
): Promise<void> {
  const count = sum(topics.filter(isTagTopic).map((topic) => topic.count))
  if (profile.tags.list.length === 0 || count === 0) return
  const what = 'Whether different cameras see one id in two places'
  if (count > MOST_MESSAGES) {
    unchecked.push(`${what}: the recording is long. Run "wheelwright tags" on it.`)
    return
  }
  try {
    for (const { code, tags, message, start, end } of (await solveRecordingTags({ profile, path }))
      .findings) {
      if (code !== 'tag-duplicate' && code !== 'tag-flip') continue
      const subject = `tag ${tags[0]}`
      if (findings.some((known) => known.subject === subject)) continue
      findings.push({
        code,
        severity: 'warning',
        subject,
        message,
        fix: TAG_FIXES[code],
        start,
        end,
        concerns: ['tags'],
      })
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    unchecked.push(`${what}: ${error.message}`)
  }
}
