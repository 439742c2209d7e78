import type { SlamGraph } from '../../../estimation/laser/slam'
import type { MapConfig } from '../../../estimation/mapping/config'
import { type MapPatch, patchOf } from '../../../estimation/mapping/patch'
import type { Sighted } from '../../../estimation/mapping/sighted'
import { createSlamMap, type SlamMap } from '../../../estimation/mapping/slam-map'
import type { TiledMap } from '../../../estimation/mapping/types'
import type { Pose2 } from '../../../math/se2'

export interface SlamTurn {
  /** Only in the first turn of a run. */
  start?: { config: MapConfig; baseFrame: string }
  scans: Sighted[]
  strikes: { id: number; struck: boolean }[]
  /** The source has ended. */
  finish: boolean
}

export interface SlamAnswer {
  /** mapFromBase for each scan of the turn, as it was when the scan was added. */
  poses: Pose2[]
  /** Of the newest scan of the run, as it is now; null where the turn has moved nothing. */
  newest: Pose2 | null
  /** Null where it has not changed. */
  graph: SlamGraph | null
  patch: MapPatch
  /** More turns are needed to finish redrawing. */
  stale: boolean
  unmatched: number
  problems: string[]
}

/** New scans wait for at most this long behind a redrawing. */
const REDRAW_MS = 40

/** The worker holds the run between turns. */
let run: { slam: SlamMap; sent: TiledMap | null; version: number } | null = null

/** One turn of live SLAM, in its worker. */
export function takeSlamTurn({ start, scans, strikes, finish }: SlamTurn): SlamAnswer {
  if (start) run = { slam: createSlamMap(start.config, start.baseFrame), sent: null, version: 0 }
  if (!run) throw new Error('Its thread ended.')
  const { slam } = run
  const poses = scans.map(slam.add)
  for (const { id, struck } of strikes) slam.strike(id, struck)
  if (finish) slam.finish()
  const until = performance.now() + REDRAW_MS
  while (slam.isStale() && performance.now() < until) slam.redrawOne()

  const map = slam.map()
  const patch = patchOf(map, map === run.sent ? run.version : null)
  run = { slam, sent: map, version: map.version }
  const optimised = finish || strikes.length > 0
  return {
    poses: poses.map(({ mapFromBase }) => mapFromBase),
    newest: (optimised ? slam.trajectory().at(-1) : poses.at(-1)?.mapFromBase) ?? null,
    graph: optimised || poses.some(({ key }) => key) ? slam.graph() : null,
    patch,
    stale: slam.isStale(),
    unmatched: slam.unmatched(),
    problems: slam.problems(),
  }
}
