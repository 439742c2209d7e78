import type { ResolvedFilter } from '../../estimation/fusion/config'
import type { Which } from '../../estimation/fusion/settings'
import { median, sum } from '../../math/statistics'
import type { Channel } from './channels'
import { type Consistency, consistencyOf, isBetter, pooled } from './consistency'
import { type Knob, type Settings, valueAt, withValues } from './knobs'
import { maximiseLikelihood, type Sample } from './likelihood'
import { isConstant, isMoving, isSmoothPose, type Motion, stretchesToFit } from './motion'
import { createSampler, type FilterData, innovationsOf, noInnovations } from './run'
import { BIN, binned, type Stretch, within } from './series'

/** Innovations computed in one step of the search, over all its runs. It bounds the time that tuning takes. */
const BUDGET = 170_000

/** One filter's part of the work. */
export interface Stage {
  which: Which
  /** Those whose innovations count. */
  channels: Channel[]
  stretches: Stretch[]
  /** Of each channel, on what the stretches leave out. */
  judge(filter: ResolvedFilter): Consistency[]
}

/** Readings in a usual second, whatever gaps or jumps the stamps have. */
function rateOf(channel: Channel): number {
  return median([...binned(channel).values()].map(({ length }) => length)) / BIN
}

/** `fused` is everything that the filter takes in, and so pays for. */
export function planStage(
  data: FilterData,
  which: Which,
  { counted, fused }: Record<'counted' | 'fused', Channel[]>,
  knobs: Knob[],
  motion: Motion,
): Stage {
  const channels = counted.filter((channel) => !isConstant(channel) && !isSmoothPose(channel))
  const perSecond = sum(fused.map(rateOf))
  const runs = knobs.filter(({ kept }) => !kept).length + 2
  const stretches = stretchesToFit(motion, Math.max(20, BUDGET / runs / perSecond))
  const heldOut = (time: number): boolean => isMoving(motion, time) && !within(stretches, time)
  return {
    which,
    channels,
    stretches,
    judge(filter) {
      const run = innovationsOf(data.prepared, filter, which)
      return channels.map((channel) => consistencyOf(run.get(channel.key) ?? noInnovations(), heldOut))
    },
  }
}

/** The most likely values of the free knobs; none where they do no better on the data left out. */
export function fitStage(
  data: FilterData,
  filter: ResolvedFilter,
  stage: Stage,
  knobs: Knob[],
  motion: Motion,
  onProgress: (share: number) => void,
): Settings {
  const free = knobs.filter(({ kept }) => !kept)
  if (!free.length || !stage.stretches.length) return new Map()
  const settingsAt = (at: number[]): Settings => new Map(free.map((knob, k) => [knob, valueAt(knob, at[k])]))
  const sample = createSampler(data.prepared, stage, (time) => isMoving(motion, time))
  const run = (at: number[]): Sample => sample(withValues(filter, settingsAt(at)))
  const ranges = free.map(({ range }) => range)
  const settings = settingsAt(maximiseLikelihood(run, ranges, onProgress))

  const before = stage.judge(filter)
  let after = stage.judge(withValues(filter, settings))
  // A covariance that follows the conditions, as a localiser's does, can beat any one number.
  for (const knob of free) {
    const k = stage.channels.findIndex((channel) => channel === knob.owner)
    if (k < 0 || after[k].cost <= before[k].cost) continue
    const others = [...settings].filter(([other]) => other !== knob)
    const without = stage.judge(withValues(filter, others))
    if (!isBetter(after, without) || pooled(without).count !== pooled(after).count) continue
    settings.delete(knob)
    after = without
  }
  return isBetter(before, after) ? settings : new Map()
}
