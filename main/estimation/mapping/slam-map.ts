import type { Pose2 } from '../../math/se2'
import { separation } from '../laser/links'
import { createSlam, type Slam, type SlamPose } from '../laser/slam'
import type { MapConfig } from './config'
import { createMapper, type Mapper } from './mapper'
import { type Sighted, slamScanOf } from './sighted'
import type { TiledMap } from './types'

/** SLAM with a map that grows scan by scan, and is drawn afresh whenever the poses move. */
export interface SlamMap extends Pick<Slam, 'graph' | 'strike' | 'finish' | 'unmatched' | 'trajectory'> {
  add(scan: Sighted): SlamPose
  /** Another object after each redrawing. It never mixes poses from before and after a closure. */
  map(): TiledMap
  isStale(): boolean
  /** Draws one scan of the next map, so that the caller can share its time with new scans. */
  redrawOne(): void
  /** Why scans were left out of the map, since the last call. */
  problems(): string[]
}

interface Kept {
  scan: Sighted
  /** Its place in the trajectory. */
  index: number
  key: boolean
}

/** Between the keys, a scan is kept for redrawing once the robot has moved this far. */
const SPACING = { distance: 0.05, angle: 0.05 }
/** Beyond this many the spacing doubles, so that memory and the time to redraw grow only with the keys. */
const MOST_BETWEEN_KEYS = 2000

export function createSlamMap(config: MapConfig, baseFrame: string): SlamMap {
  const slam = createSlam()
  const newMapper = (): Mapper => createMapper(config, baseFrame, () => undefined)
  const problems = new Set<string>()
  let shown = newMapper()
  let kept: Kept[] = []
  let lastKept: Pose2 | null = null
  let [count, betweenKeys, spread] = [0, 0, 1]
  /** A drawing under way keeps the poses that it began with, so that closure upon closure cannot starve it. */
  let next: { mapper: Mapper; todo: { scan: Sighted; pose: Pose2 }[]; done: number } | null = null
  let moved = false

  function draw(mapper: Mapper, scan: Sighted, mapFromBase: Pose2): void {
    const problem = mapper.add({ ...scan, mapFromBase, newFromOld: null })
    if (problem) problems.add(problem)
  }

  function keep(scan: Sighted, { mapFromBase, key }: SlamPose): boolean {
    const { distance, angle } = separation(lastKept ?? mapFromBase, mapFromBase)
    if (!key && distance < spread * SPACING.distance && angle < spread * SPACING.angle) return false
    lastKept = mapFromBase
    kept.push({ scan, index: count, key })
    if (!key && ++betweenKeys > MOST_BETWEEN_KEYS) {
      let seen = 0
      kept = kept.filter((each) => each.key || seen++ % 2 === 0)
      betweenKeys = Math.ceil(seen / 2)
      spread *= 2
    }
    return true
  }

  function add(scan: Sighted): SlamPose {
    const pose = slam.add(slamScanOf(scan))
    const isKept = keep(scan, pose)
    count++
    moved ||= pose.closed
    if (moved) return pose
    if (!next) draw(shown, scan, pose.mapFromBase)
    else if (isKept) next.todo.push({ scan, pose: pose.mapFromBase })
    return pose
  }

  function redrawOne(): void {
    if (!next) {
      const poses = slam.trajectory()
      const todo = kept.map(({ scan, index }) => ({ scan, pose: poses[index] }))
      next = { mapper: newMapper(), todo, done: 0 }
      moved = false
    }
    const one = next.todo[next.done++]
    if (one) draw(next.mapper, one.scan, one.pose)
    if (next.done < next.todo.length) return
    shown = next.mapper
    next = null
  }

  return {
    add,
    redrawOne,
    graph: slam.graph,
    unmatched: slam.unmatched,
    trajectory: slam.trajectory,
    strike(id, struck) {
      slam.strike(id, struck)
      moved = true
    },
    finish() {
      slam.finish()
      moved = true
    },
    map: () => shown.map,
    isStale: () => moved || next !== null,
    problems() {
      const all = [...problems]
      problems.clear()
      return all
    },
  }
}
