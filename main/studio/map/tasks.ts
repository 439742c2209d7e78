import type { DenseMap } from '../../estimation/mapping/types'
import type { Progress } from '../jobs/tasks'
import { buildMap, type MapRequest } from './build'

export async function buildMaps(
  requests: MapRequest[],
  onProgress: Progress,
): Promise<{ maps: DenseMap[]; warnings: string[] }> {
  const maps: DenseMap[] = []
  const warnings: string[] = []
  for (const request of requests) {
    const built = await buildMap(request, (fraction) =>
      onProgress((maps.length + fraction) / requests.length),
    )
    maps.push(built.map)
    warnings.push(...built.warnings)
  }
  return { maps, warnings: [...new Set(warnings)] }
}
