import { analyseFilter } from '../../calibration/noise/analyse'
import { tuneFilter } from '../../calibration/noise/tune'
import type { FilterAnalysis, Tuning } from '../../calibration/noise/types'
import type { Profile } from '../../profile/schema'
import type { Progress } from '../jobs/tasks'
import { loadFilterData } from './load'

interface FilterJob {
  profile: Profile
  path: string
  reference: string | null
}

export async function analyseRecording({ profile, path, reference }: FilterJob): Promise<FilterAnalysis> {
  const data = await loadFilterData(profile, path, reference)
  return analyseFilter(data, data.filter)
}

export async function tuneOnRecording(
  { profile, path, reference }: FilterJob,
  onProgress: Progress,
): Promise<Tuning> {
  return tuneFilter(await loadFilterData(profile, path, reference), onProgress)
}
