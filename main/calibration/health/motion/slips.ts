import { CLEAR, type Motion, type Relation, turnBy, type Window } from './relation'

/** A span in which the robot did not move as its wheels did. */
export interface Slip {
  start: number
  end: number
  /** The axis that shows it best, and the travel along that in the windows that disagree. */
  axis: keyof Motion
  byWheels: number
  seen: number
  /** Rates around the span, for a plot. */
  rates: Rates
}

export interface Rates {
  t: number[]
  wheels: (number | null)[]
  seen: (number | null)[]
}

/** The share of the motion by which a window may be off. Skid-steered robots scrub that much in every turn. */
const ALLOWED = 0.45
/** Seconds of calm that end a span, and that a plot shows on either side. */
const CALM = 2.5
const MARGIN = 8
const FEWEST_WINDOWS = 2
const MOST_POINTS = 240

/** What the reference should have seen; null where that cannot be said. */
export type Expect = (wheels: Motion, axis: keyof Motion) => number | null

export function expectation(relation: Relation, scaled: boolean): Expect {
  return (wheels, axis) => {
    if (relation.lopsided) return axis === 'turn' ? turnBy(relation.lopsided, wheels) : null
    const factor = relation[axis]
    if (factor === 'erratic') return null
    return factor ? factor.value * wheels[axis] : scaled ? wheels[axis] : null
  }
}

export function ratesOf(windows: Window[], axis: keyof Motion, expect: Expect): Rates {
  const stride = Math.ceil(windows.length / MOST_POINTS)
  let latest = -Infinity
  const shown = windows.filter(({ end }, i) => i % stride === 0 && end > latest && (latest = end) > 0)
  const rate = (value: number | null, { start, end }: Window): number | null => value && value / (end - start)
  return {
    t: shown.map(({ end }) => end),
    wheels: shown.map((window) => rate(expect(window.wheels, axis), window)),
    seen: shown.map((window) => rate(window.seen[axis], window)),
  }
}

function disagrees({ wheels, seen, play }: Window, axis: keyof Motion, expect: Expect): boolean {
  const [expected, found] = [expect(wheels, axis), seen[axis]]
  if (expected === null || found === null) return false
  const slack = Math.abs(expect({ forward: 0, turn: 0, [axis]: play[axis] }, axis) ?? 0)
  return (
    Math.abs(found - expected) > CLEAR[axis] + slack + ALLOWED * Math.max(Math.abs(expected), Math.abs(found))
  )
}

export function findSlips(windows: Window[], expect: Expect): Slip[] {
  const spans: Window[][] = []
  for (const window of windows) {
    if (!disagrees(window, 'turn', expect) && !disagrees(window, 'forward', expect)) continue
    const open = spans.at(-1)
    if (open && window.start - open[open.length - 1].end < CALM) open.push(window)
    else spans.push([window])
  }
  return spans
    .filter((span) => span.length >= FEWEST_WINDOWS)
    .map((span) => {
      const [start, end] = [span[0].start, span[span.length - 1].end]
      const along = (axis: keyof Motion): Window[] => span.filter((window) => disagrees(window, axis, expect))
      const axis = along('forward').length > along('turn').length ? 'forward' : 'turn'
      const total = (of: (window: Window) => number | null): number =>
        along(axis).reduce((sum, window) => sum + Math.abs(of(window) ?? 0), 0)
      const around = windows.filter((window) => window.end > start - MARGIN && window.start < end + MARGIN)
      return {
        start,
        end,
        axis,
        byWheels: total(({ wheels }) => expect(wheels, axis)),
        seen: total(({ seen }) => seen[axis]),
        rates: ratesOf(around, axis, expect),
      }
    })
}
