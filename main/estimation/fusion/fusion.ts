import { compose, inverse, type Pose3 } from '../../math/se3'
import type { Message, Notice } from '../../messages'
import type { TransformTree } from '../frames/tree'
import type { ResolvedFilter } from './config'
import type { Outcome } from './ekf'
import type { Estimate } from './estimate'
import { type SourceList, sourcesOf } from './measurement'
import type { Frames } from './mounts'
import { createGlobalRunner, createLocalRunner } from './runner'
import { createSchedule } from './schedule'

export type { Estimate, Frames }

export interface FusionOutput {
  stamp: number
  local: Estimate
  /** Null without map sources, and before their first measurement. */
  global: Estimate | null
  mapFromOdom: Pose3 | null
}

/** Counts of messages. One with several parts counts as used only if all of them were. */
export type SourceStats = { topic: string; list: SourceList; index: number } & Record<Outcome, number>

export interface Fusion {
  /** Takes every message in the order received. Add a message's transforms to the tree first. */
  push(message: Message): void
  /** Fuses what is still waiting, and gives a last tick. */
  finish(): void
  stats(): SourceStats[]
}

/** The local and the global filter. It reads no clock: ticks follow the messages' stamps. */
export function createFusion(
  filter: ResolvedFilter,
  frames: Frames,
  tree: TransformTree,
  { onTick, onNotice }: { onTick(output: FusionOutput): void; onNotice(notice: Notice): void },
): Fusion {
  const stats = sourcesOf(filter).map(({ list, index, source: { topic } }): SourceStats => ({
    topic,
    list,
    index,
    used: 0,
    rejected: 0,
    tooLate: 0,
    invalid: 0,
  }))
  const counted = stats.map(() => ({ serial: -1, outcome: 'used' as Outcome }))

  function count(source: number, serial: number, outcome: Outcome): void {
    const last = counted[source]
    if (last.serial === serial) {
      if (last.outcome !== 'used') return
      stats[source].used--
    }
    stats[source][outcome]++
    last.serial = serial
    last.outcome = outcome
  }

  const local = createLocalRunner(filter, {
    onOutcome: ({ source, serial }, outcome) => count(source, serial, outcome),
  })
  const global = createGlobalRunner(filter, {
    onOutcome({ source, serial }, outcome) {
      const { list, topic } = stats[source]
      if (list !== 'map_sources') return
      count(source, serial, outcome)
      if (outcome === 'tooLate')
        say(
          'warning',
          `Some messages of ${topic} are older than the global filter's history, and are skipped. Raise global.history, or check that the clocks agree.`,
        )
    },
  })
  const { push, finish, say } = createSchedule(filter, frames, tree, {
    onNotice,
    onSkip: count,
    onStep(step) {
      local.run(step)
      global.run(step)
      if (!step.publish) return
      const { stamp } = step
      const [inOdom, inMap] = [local.estimate(stamp), global.estimate(stamp)]
      const mapFromOdom = inMap && compose(inMap.pose, inverse(inOdom.pose))
      onTick({ stamp, local: inOdom, global: inMap, mapFromOdom })
    },
  })
  return { push, finish, stats: () => stats.map((entry) => ({ ...entry })) }
}
