import type { SlamGraph } from '../../estimation/laser/slam'
import type { DenseMap } from '../../estimation/mapping/types'
import type { Progress } from '../jobs/tasks'
import { buildMap, type BuiltMap, type MapRequest } from './build'

export interface MapJob extends MapRequest {
  /** Asks for a SLAM map that was built before, with these closures struck out. */
  struck?: number[]
}

/** The worker keeps its last SLAM run, so that striking out a closure matches no scan again. */
let last: { request: string; built: BuiltMap } | null = null

async function build({ struck, ...job }: MapJob, onProgress: Progress): Promise<BuiltMap> {
  const request = JSON.stringify(job)
  const built = struck && last?.request === request ? last.built : await buildMap(job, onProgress)
  if (built.without) last = { request, built }
  return struck ? { ...built, ...built.without?.(struck), warnings: [] } : built
}

export async function buildMaps(
  requests: MapJob[],
  onProgress: Progress,
): Promise<{ maps: DenseMap[]; graphs: (SlamGraph | undefined)[]; warnings: string[] }> {
  const all: BuiltMap[] = []
  for (const request of requests)
    all.push(await build(request, (fraction) => onProgress((all.length + fraction) / requests.length)))
  return {
    maps: all.map(({ map }) => map),
    graphs: all.map(({ graph }) => graph),
    warnings: [...new Set(all.flatMap(({ warnings }) => warnings))],
  }
}
