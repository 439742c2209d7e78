import type { Message } from '../../messages'
import { createTransformTree, type TransformTree } from '../frames/tree'
import type { ResolvedFilter } from './config'
import type { Correction } from './ekf'
import type { Estimate } from './estimate'
import type { GyroBias } from './gyro-bias'
import { type Measurement, type SourceList, sourcesOf } from './measurement'
import type { Frames } from './mounts'
import { createGlobalRunner, createLocalRunner, type Step } from './runner'
import { createSchedule } from './schedule'
import type { Which } from './settings'

export type { Correction, Estimate, Measurement }

export interface PreparedRun {
  /** The earliest and the latest tick; both 0 where there is none. */
  start: number
  end: number
  warnings: string[]
  tree: TransformTree
  /** The odom sources, then the map sources. */
  sources: {
    list: SourceList
    index: number
    topic: string
    measurements: Measurement[]
    gyroBias?: GyroBias | null
  }[]
  steps: Step[]
}

export interface RerunOptions {
  which: Which
  /** Stamps. The filter starts afresh at `from`. */
  from?: number
  to?: number
  /** Once for each measurement, but not for one that starts the filter or is an input to its model. */
  onCorrection?(report: Correction): void
  /** At each tick. Leave it out where only corrections matter: it takes longer than the filter. */
  onState?(stamp: number, estimate: Estimate): void
}

/** Does once all the work that does not depend on noise. `messages` are in the order received. */
export function prepareRun(messages: Message[], filter: ResolvedFilter, frames: Frames): PreparedRun {
  const run: PreparedRun = {
    start: Infinity,
    end: -Infinity,
    warnings: [],
    tree: createTransformTree({ historySeconds: Infinity }),
    sources: sourcesOf(filter).map(({ list, index, source }) => ({
      list,
      index,
      topic: source.topic,
      measurements: [],
    })),
    steps: [],
  }
  const schedule = createSchedule(filter, frames, run.tree, {
    onNotice: ({ message }) => run.warnings.push(message),
    onStep(step) {
      run.steps.push(step)
      if (step.stamp < run.start) run.start = step.stamp
      if (step.stamp > run.end) run.end = step.stamp
      const ofMap = step.global.filter(({ source }) => source >= filter.odom_sources.length)
      for (const part of [...step.local, ...ofMap]) run.sources[part.source].measurements.push(part)
    },
  })
  for (const message of messages) {
    if (message.type === 'transforms')
      for (const transform of message.transforms) run.tree.add(transform, message.static)
    schedule.push(message)
  }
  schedule.finish()
  for (const { number, gyro } of schedule.feeds) run.sources[number].gyroBias = gyro?.bias()
  if (run.start > run.end) run.start = run.end = 0
  return run
}

/**
 * Gives the estimates that `createFusion` would. Sigmas, gates, process noise and initial covariance may
 * differ from those that the run was prepared with; any other change needs a new `prepareRun`.
 */
export function rerun(prepared: PreparedRun, filter: ResolvedFilter, options: RerunOptions): void {
  const { which, from = -Infinity, to = Infinity, onCorrection, onState } = options
  const runner = (which === 'local' ? createLocalRunner : createGlobalRunner)(filter, { onCorrection })
  for (const step of prepared.steps) {
    if (step.stamp < from || step.stamp > to) continue
    runner.run(step)
    if (!onState || !step.publish) continue
    const estimate = runner.estimate(step.stamp)
    if (estimate) onState(step.stamp, estimate)
  }
}
