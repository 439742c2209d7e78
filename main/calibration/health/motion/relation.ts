// The steady relation between what the wheels say and what a reference saw. What departs from it is slip.
import { median, quantile } from '../../../math/statistics'

export interface Motion {
  forward: number
  turn: number
}

/** Half a second to a second of a drive, in seconds from the start of the input. */
export interface Window {
  start: number
  end: number
  wheels: Motion
  /** By how much `wheels` would change if the two sensors' stamps were a little apart. */
  play: Motion
  seen: { forward: number | null; turn: number }
}

/** What the reference saw for each unit that the wheels gave. */
export interface Factor {
  value: number
  /** The middle half of the windows lie between these. */
  low: number
  high: number
  /** Whether it holds for most of the drive. Otherwise it only serves to tell slip. */
  steady: boolean
}

export interface Relation {
  /** Null where the robot did too little of it, 'erratic' where no factor holds. */
  turn: Factor | 'erratic' | null
  forward: Factor | 'erratic' | null
  /** Where the two wheels differ, a turn seen is `perTurn` × theirs + `perMetre` × their travel. */
  lopsided: { perTurn: number; perMetre: number } | null
}

/** Metres and radians in a window that stand clear of the noise. */
export const CLEAR: Motion = { forward: 0.04, turn: 0.05 }
const FEWEST_WINDOWS = { turn: 5, forward: 4 }
/** A relation is steady if this share of the windows lies within this share of it. */
const STEADY = { windows: 0.7, within: 0.2 }
/** A short drive may be half slip, which would spoil a median: the factor is the one that most windows share. */
const LEAST_SHARED = 0.4
const TRIES = 40

const shareOf = <Item>(items: Item[], test: (item: Item) => boolean): number =>
  items.filter(test).length / items.length

function factorOf(windows: Window[], axis: keyof Motion): Factor | 'erratic' | null {
  const moving = windows.filter(
    ({ seen, wheels }) => Math.abs(seen[axis] ?? 0) > CLEAR[axis] && wheels[axis] !== 0,
  )
  if (moving.length < FEWEST_WINDOWS[axis]) return null
  const ratios = moving.map(({ seen, wheels }) => seen[axis]! / wheels[axis])
  const near = (centre: number): number[] =>
    ratios.filter((ratio) => Math.abs(ratio / centre - 1) <= STEADY.within)
  const tried = ratios.filter((_, i) => i % Math.ceil(ratios.length / TRIES) === 0)
  const value = median(near(median(tried.map(near).reduce((a, b) => (b.length > a.length ? b : a)))))
  const shared = shareOf(moving, ({ seen, wheels, play }) => {
    const allowed = STEADY.within * Math.abs(seen[axis]!) + Math.abs(value) * play[axis]
    return Math.abs(seen[axis]! - value * wheels[axis]) <= allowed
  })
  if (shared < LEAST_SHARED) return 'erratic'
  return {
    value,
    low: quantile(ratios, 0.25),
    high: quantile(ratios, 0.75),
    steady: shared >= STEADY.windows,
  }
}

type Mix = NonNullable<Relation['lopsided']>

export const turnBy = ({ perTurn, perMetre }: Mix, { forward, turn }: Motion): number =>
  perTurn * turn + perMetre * forward

function mixOf(windows: Window[]): Mix | null {
  let [tt, tf, ff, ts, fs] = [0, 0, 0, 0, 0]
  for (const { wheels, seen } of windows) {
    tt += wheels.turn ** 2
    tf += wheels.turn * wheels.forward
    ff += wheels.forward ** 2
    ts += wheels.turn * seen.turn
    fs += wheels.forward * seen.turn
  }
  const determinant = tt * ff - tf ** 2
  // On one and the same arc, turn and travel cannot be told apart.
  if (!(determinant > 0.05 * tt * ff)) return null
  return { perTurn: (ts * ff - fs * tf) / determinant, perMetre: (fs * tt - ts * tf) / determinant }
}

/** Null unless it explains far more of the drive than one factor for both wheels does. */
function lopsidedOf(windows: Window[], plain: Factor | 'erratic'): Mix | null {
  const explains = (mix: Mix, { wheels, seen }: Window): boolean =>
    Math.abs(turnBy(mix, wheels) - seen.turn) <= CLEAR.turn / 2 + STEADY.within * Math.abs(seen.turn)
  const score = (mix: Mix, some = windows): number => shareOf(some, (window) => explains(mix, window))
  const bar = Math.max(
    STEADY.windows,
    plain === 'erratic' ? 0 : score({ perTurn: plain.value, perMetre: 0 }) + 0.2,
  )
  if (bar > 1) return null
  const turning = windows.filter(({ seen }) => Math.abs(seen.turn) > CLEAR.turn)
  let best: { mix: Mix; score: number } | null = null
  for (let k = 0; k < TRIES; k++) {
    const pick = (from: Window[], stride: number): Window =>
      from[Math.floor(((k * stride) % 1) * from.length)]
    const mix = mixOf([pick(turning, Math.SQRT2), pick(windows, Math.PI)])
    const share = mix ? score(mix) : 0
    if (mix && share > (best?.score ?? 0)) best = { mix, score: share }
  }
  const mix = best && mixOf(windows.filter((window) => explains(best.mix, window)))
  return mix && score(mix) >= bar && score(mix, turning) >= STEADY.windows ? mix : null
}

export function relationOf(windows: Window[]): Relation {
  const turn = factorOf(windows, 'turn')
  const lopsided = turn && lopsidedOf(windows, turn)
  return { turn, lopsided, forward: factorOf(windows, 'forward') }
}
