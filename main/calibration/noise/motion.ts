import { AXES, type Axis } from '../../estimation/fusion/config'
import { mean, sum } from '../../math/statistics'
import type { Channel } from './channels'
import { BIN, binned, type Series, spread, type Stretch, whiteSigma } from './series'

/** In m/s or rad/s. Below it the robot counts as still. */
const CREEP = 0.015
const FORWARD: Axis[] = ['x', 'y', 'vx', 'vy']
const TURNING: Axis[] = ['yaw', 'vyaw']
const PLACES: Axis[] = ['x', 'y', 'yaw']

/** The numbers of the bins in which the robot does each. */
export interface Motion {
  forward: Set<number>
  turning: Set<number>
  moving: Set<number>
}

/** For each bin with readings, whether they show more than creep and noise. */
function activity(channel: Channel): Map<number, boolean> {
  const noise = whiteSigma(channel.values)
  const active = new Map<number, boolean>()
  let previous: number | undefined
  for (const [key, values] of binned(channel)) {
    const level = mean(values)
    const doubt = (3 * noise) / Math.sqrt(values.length)
    if (PLACES.includes(channel.axis))
      active.set(key, Math.abs(level - (previous ?? level)) > CREEP * BIN + Math.SQRT2 * doubt)
    else active.set(key, Math.abs(level) > CREEP + doubt)
    previous = level
  }
  return active
}

/** Sources of one axis must agree, so that a gyro's bias is not taken for a turn. */
function activeBins(channels: Channel[], axes: Axis[]): Set<number> {
  return new Set(
    axes.flatMap((axis) => {
      const sources = channels
        .filter((channel) => channel.axis === axis && !isConstant(channel))
        .map(activity)
      const keys = sources.flatMap((active) => [...active.keys()])
      return keys.filter((key) => sources.every((active) => active.get(key) !== false))
    }),
  )
}

/** By the odom sources where there are any: a localiser's pose also moves when it is corrected. */
export function findMotion(all: Channel[]): Motion {
  const own = all.filter(({ list }) => list === 'odom_sources')
  const channels = own.length ? own : all
  const forward = activeBins(channels, FORWARD)
  const turning = activeBins(channels, TURNING)
  return { forward, turning, moving: new Set([...forward, ...turning].sort((a, b) => a - b)) }
}

export function isMoving({ moving }: Motion, time: number): boolean {
  return moving.has(Math.floor(time / BIN))
}

/** Such as the sideways speed that wheel odometry states, rather than measures. */
export function isConstant({ values }: Series): boolean {
  return !(spread(values) > 1e-9)
}

/**
 * A pose that its driver has integrated or filtered. Its error is a slow drift, of which innovations see
 * nothing: fitted, its sigma would fall to zero.
 */
export function isSmoothPose({ list, axis, values }: Channel): boolean {
  return list === 'odom_sources' && AXES.indexOf(axis) < AXES.indexOf('vx') && whiteSigma(values) < 1e-4
}

/** Whether the quantity itself changed, beyond the noise of its readings. */
export function varies(series: Series): boolean {
  const bins = [...binned(series).values()]
  const noise = whiteSigma(series.values) * Math.sqrt(mean(bins.map(({ length }) => 1 / length)))
  return spread(bins.map(mean)) > Math.max(2 * noise, 1e-3)
}

/** Whether the robot did what this axis is there to measure. Its other axes only ever ride along. */
export function wasDriven({ forward, turning }: Motion, axis: Axis): boolean {
  const bins = axis === 'vx' ? forward : axis === 'vyaw' ? turning : null
  return bins === null || bins.size * BIN >= 1.5
}

/**
 * Stretches to fit on, spread over the time in motion. They hold at most `seconds` of it and at most two
 * thirds; the rest is left to judge by.
 */
export function stretchesToFit({ moving }: Motion, seconds: number): Stretch[] {
  const bins = [...moving]
  const count = Math.max(1, Math.min(8, Math.floor(Math.min(bins.length * BIN, seconds) / 10)))
  const length = Math.floor(Math.min((2 / 3) * bins.length, seconds / BIN) / count)
  const chosen = Array.from({ length: count }, (_, k) => Math.floor((k * bins.length) / count)).flatMap(
    (first) => bins.slice(first, first + length),
  )
  // A long stop is stepped over, and costs no time.
  const stretches: Stretch[] = []
  chosen.forEach((bin, i) => {
    if (i % length && (bin - chosen[i - 1]) * BIN < 5) stretches[stretches.length - 1][1] = (bin + 1) * BIN
    else stretches.push([bin * BIN, (bin + 1) * BIN])
  })
  return stretches
}

/** What a rate reads while the robot stands, where that is plainly not zero. */
export function biasAtRest(channel: Channel, motion: Motion): number | null {
  const near = (key: number): boolean => [-1, 0, 1].some((step) => motion.moving.has(key + step))
  const bins = [...binned(channel)].filter(([key]) => !near(key)).map(([, values]) => values)
  if (bins.length < 4) return null
  const bias = sum(bins.map(sum)) / sum(bins.map(({ length }) => length))
  const doubt = spread(bins.map(mean)) / Math.sqrt(bins.length - 1)
  return Math.abs(bias) > Math.max(5 * doubt, 5e-4) ? bias : null
}
