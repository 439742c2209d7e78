import { AXES, type Axis, type ResolvedFilter } from '../../estimation/fusion/config'
import { settingsOf, type Which } from '../../estimation/fusion/settings'
import type { Channel } from './channels'
import type { Bounded } from './likelihood'
import { isConstant, isMoving, isSmoothPose, type Motion, varies, wasDriven } from './motion'
import { select, spread, whiteSigma } from './series'
import type { TunedValue } from './types'

/** One noise value: a source's sigma, or a filter's process noise. */
export interface Knob extends Omit<TunedValue, 'after'> {
  owner: Channel | Which
  range: Bounded
}

export type Settings = Map<Knob, number>

const FEWEST_READINGS = 20
/** Its square is the least variance that robot_localization takes as it is. */
const LEAST_SIGMA = 3.2e-5
const LEAST_PROCESS_NOISE = 1e-8

const CONSTANT = 'It never changes in this recording, so it shows no noise.'
const UNEXCITED = 'It was never excited in this recording.'
const SMOOTH = 'Its driver integrates or smooths the readings, which hides their error.'
const SCARCE = 'It has too few readings in motion.'

export function withValues(filter: ResolvedFilter, settings: Iterable<[Knob, number]>): ResolvedFilter {
  const next = structuredClone(filter)
  for (const [{ owner, axis }, value] of settings) {
    if (typeof owner !== 'string') {
      next[owner.list][owner.index].sigma[axis] = value
      continue
    }
    const noise = next[owner].process_noise
    if (!Array.isArray(noise)) {
      noise[axis] = value
      continue
    }
    // Row and column are scaled together, which keeps the correlations and so a valid covariance.
    const k = AXES.indexOf(axis)
    const scale = Math.sqrt(value / noise[k * (AXES.length + 1)])
    for (let i = 0; i < AXES.length && Number.isFinite(scale); i++) {
      noise[k * AXES.length + i] *= scale
      noise[i * AXES.length + k] *= scale
    }
    noise[k * (AXES.length + 1)] = value
  }
  return next
}

/** From the logarithm of a sigma, in which both kinds are searched. */
export function valueAt({ kind }: Knob, logSigma: number): number {
  return Math.exp(kind === 'sigma' ? logSigma : 2 * logSigma)
}

function reasonToKeep(channel: Channel, motion: Motion): string | null {
  const moving = select(channel, (time) => isMoving(motion, time))
  if (isConstant(channel)) return CONSTANT
  if (!motion.moving.size || !wasDriven(motion, channel.axis)) return UNEXCITED
  if (moving.t.length < FEWEST_READINGS) return SCARCE
  if (isSmoothPose(channel)) return SMOOTH
  return isConstant(moving) ? CONSTANT : null
}

/** The white noise that the readings plainly show is a floor: a filter that follows them could hide it in its process noise. */
export function sigmaKnob(filter: ResolvedFilter, channel: Channel, motion: Motion): Knob {
  const source = filter[channel.list][channel.index]
  const { values } = select(channel, (time) => isMoving(motion, time))
  const white = whiteSigma(values) / channel.noiseScale
  return {
    subject: source.topic,
    kind: 'sigma',
    axis: channel.sensorAxis,
    before: channel.sigma,
    kept: reasonToKeep(channel, motion),
    owner: channel,
    range: {
      start: Math.log(white || Math.min(0.01, spread(values) / 10)),
      low: Math.log(Math.max(white, LEAST_SIGMA)),
      high: Math.log(100),
    },
  }
}

export function processKnob(filter: ResolvedFilter, which: Which, axis: Axis, kept: string | null): Knob {
  const before = settingsOf(filter, which).processNoise[AXES.indexOf(axis) * (AXES.length + 1)]
  return {
    subject: `${which} filter`,
    kind: 'process_noise',
    axis,
    before,
    kept,
    owner: which,
    range: {
      start: Math.log(Math.max(1e-4, Math.min(1, before))) / 2,
      low: Math.log(LEAST_PROCESS_NOISE) / 2,
      high: Math.log(1e4) / 2,
    },
  }
}

/** The states whose process noise shows in an axis's innovations: itself, and its rate where the model has one. */
function statesBehind(filter: ResolvedFilter, axis: Axis): Axis[] {
  const index = AXES.indexOf(axis)
  if (axis === 'x' || axis === 'y') return [axis, 'vx']
  const hasRate = index < (filter.model === 'robot_localization' ? AXES.indexOf('vroll') : AXES.indexOf('vx'))
  return hasRate ? [axis, AXES[index + 6]] : [axis]
}

/** Process noise fitted where nothing changed would be near zero, and the filter deaf once something does. */
export function processKnobs(
  filter: ResolvedFilter,
  which: Which,
  channels: Channel[],
  motion: Motion,
): Knob[] {
  const excited = channels.filter((channel) => !reasonToKeep(channel, motion) && varies(channel))
  return AXES.flatMap((axis) => {
    const shows = (channel: Channel): boolean => statesBehind(filter, channel.axis).includes(axis)
    const own = channels.filter((channel) => channel.axis === axis)
    if (own.length ? own.some((channel) => excited.includes(channel)) : excited.some(shows))
      return [processKnob(filter, which, axis, null)]
    const reason = own.some((channel) => reasonToKeep(channel, motion) === SMOOTH) ? SMOOTH : UNEXCITED
    return own.length ? [processKnob(filter, which, axis, reason)] : []
  })
}
