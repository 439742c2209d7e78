import { createHealthCheck, gravestFirst } from '../../calibration/health/check'
import type { HealthResult } from '../../calibration/health/types'
import { openRecording } from '../../io/recording/open'
import type { Profile } from '../../profile/schema'
import { healthSettings } from './settings'
import { addSolvedTagFaults } from './solved-tags'

const MOST_NOTICES = 10

export async function checkRecording(
  { path, profile }: { path: string; profile: Profile },
  onProgress: (fraction: number) => void = () => {},
): Promise<HealthResult> {
  const recording = await openRecording(path)
  try {
    const { start, end } = recording
    const topics = recording.topics.filter(({ count }) => count > 0)
    const check = createHealthCheck({ ...healthSettings(profile, topics), start })
    const unread = new Set<string>()
    const checked = topics.filter(({ kind }) => kind && kind !== 'grid').map(({ name }) => name)
    for await (const batch of recording.read({ topics: checked }))
      for (const message of batch) {
        if (message.type !== 'notice') {
          check.push(message)
          if (message === batch[0] && end > start) onProgress((message.received - start) / (end - start))
        } else if (unread.size < MOST_NOTICES) unread.add(message.message)
      }
    const { findings, unchecked } = check.result(path)
    await addSolvedTagFaults({ path, profile, topics }, { findings, unchecked })
    return {
      input: path,
      duration: end - start,
      findings: gravestFirst(findings),
      unchecked: [...new Set([...recording.warnings, ...unread]), ...unchecked],
    }
  } finally {
    await recording.close()
  }
}
