import type { Encoders, WheelGeometry } from '../../estimation/odometry/types'
import { minimise, priorBlock, type Block } from '../../math/leastSquares'
import { dot, quantile, sum, weightedMedian } from '../../math/statistics'
import { geometryOf, misses, parametersOf, reckon, weigh, type Stretch } from './reckon'
import { isRepeat, referenceRows, rolledAngles, spreadRows, thinned, trackOf, type Track } from './track'
import type { CalibrationInput } from './types'

/** Unequal lengths, so that no steady spin looks like another through a wrapped heading. */
const SPAN_SECONDS = [0.7, 1.9, 4.3]
/** The grid of radius over baseline is wide enough for a forgotten gearbox. */
const TURN_GAINS = Array.from({ length: 130 }, (_, i) => 0.002 * 1.07 ** i)
/** A span's misfit counts in units of this share of its length, or this many radians. */
const MISFIT = 0.05
/** A span whose squared misfit exceeds this is not explained. */
const UNEXPLAINED = 25
/** By how much cost a rival must win: the plainer explanation keeps a tie. */
const MARGIN = 2
/** A radius over baseline that differs from the nominal one by more than this factor is a surprise. */
const SURPRISING_GAIN = 1.7

/** A short stretch, merged into a few arcs so that many geometries can be tried on it. */
interface Span extends Stretch {
  rolled: number
  /** Between the reference's ends; NaN without positions. */
  chord: number
}

interface Candidate {
  encoders: Encoders
  geometry: WheelGeometry
  cost: number
  /** The share of the spans that it does not explain. */
  unexplained: number
}

/**
 * The wiring that explains the runs, and a geometry near enough to fit from. The nominal values only
 * settle ties and fill in what the runs do not show.
 */
export function findStart({ runs, encoders, nominal }: CalibrationInput): Candidate {
  const attempt = (wiring: Encoders, search: boolean): Candidate =>
    bestGeometry(spansOf(runs.map((run) => trackOf(run, wiring))), wiring, nominal, search)
  // Bit 0 swaps the sides, bit 1 reverses the left and bit 2 the right; the fewest changes come first.
  const rewirings = [2, 4, 1, 6, 3, 5, 7].map((bits) => ({
    ...encoders,
    swapped: encoders.swapped !== Boolean(bits & 1),
    leftReversed: encoders.leftReversed !== Boolean(bits & 2),
    rightReversed: encoders.rightReversed !== Boolean(bits & 4),
  }))
  const asWired = attempt(encoders, true)
  const gainOf = ({ leftRadius, baseline }: WheelGeometry): number => leftRadius / baseline
  const surprises = ({ geometry }: Candidate): boolean =>
    Math.abs(Math.log(gainOf(geometry) / gainOf(nominal))) > Math.log(SURPRISING_GAIN)
  if (surprises(asWired)) {
    // End poses alone let a robot that turns the wrong way, and far too fast, end up in nearly the right place.
    const plainer = rewirings
      .map((wiring) => attempt(wiring, false))
      .find((rival) => !surprises(rival) && rival.unexplained === 0 && rival.cost < 0.6 * asWired.cost)
    if (plainer && asWired.cost > MARGIN) return plainer
  }
  if (asWired.unexplained <= 0.02) return asWired
  const winner = (search: boolean): Candidate => {
    const rival = rewirings
      .map((wiring) => attempt(wiring, search))
      .reduce((best, next) => (next.cost < 0.8 * best.cost - MARGIN ? next : best))
    return rival.cost < 0.6 * asWired.cost - MARGIN ? rival : asWired
  }
  // Searching the grid for every wiring is slow, and needless where a few glitches are all that is left.
  const quick = winner(false)
  return quick.unexplained <= 0.1 ? quick : winner(true)
}

function bestGeometry(spans: Span[], encoders: Encoders, nominal: WheelGeometry, search: boolean): Candidate {
  const rates = spans.map((span) => span.chord / span.rolled || 0)
  const metresPerRadian = Math.max(quantile(rates, 0.9), nominal.leftRadius / 4)
  const blocks = spans.map((span): Block => ({
    residuals: (at) => {
      const weight = 1 / (MISFIT * Math.sqrt(span.rows.length - 1))
      return weigh(
        misses(span, reckon(span, geometryOf(at))),
        weight / (span.rolled * metresPerRadian),
        weight,
      )
    },
    outlierSquares: 1,
  }))
  const squaresAt = (at: number[]): number[] =>
    blocks.map((block) => block.residuals(at)).map((values) => dot(values, values))
  const refine = (from: number[]): Candidate => {
    const { parameters } = minimise([...blocks, priorBlock(from, [1, 1, 1])], from, 1e-4, search ? 20 : 8)
    const squares = squaresAt(parameters)
    return {
      encoders,
      geometry: geometryOf(parameters),
      cost: sum(squares.map(Math.log1p)),
      unexplained: squares.filter((value) => value > UNEXPLAINED).length / spans.length || 0,
    }
  }
  const plain = refine(parametersOf(nominal))
  if (!search || plain.cost < MARGIN || plain.unexplained === 0) return plain

  const grid = TURN_GAINS.map((gain) => {
    const radius = radiusAt(spans, gain) ?? gain * nominal.baseline
    const at = parametersOf({ leftRadius: radius, rightRadius: radius, baseline: radius / gain })
    // Where the runs leave the gain open, lean towards the nominal one.
    const lean = 0.1 * Math.abs(Math.log((gain * nominal.baseline) / nominal.leftRadius))
    return { at, cost: sum(squaresAt(at).map(Math.log1p)) + lean }
  })
  return grid
    .filter(({ cost }, i) => !(grid[i - 1]?.cost < cost) && !(grid[i + 1]?.cost < cost))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, 3)
    .map(({ at }) => refine(at))
    .reduce((best, next) => (next.cost < best.cost - MARGIN ? next : best), plain)
}

/** The turn gain fixes each span's shape, so its chord gives the radius. Null where none goes anywhere. */
function radiusAt(spans: Span[], gain: number): number | null {
  const radii: number[] = []
  const weights: number[] = []
  for (const span of spans) {
    const poses = reckon(span, { leftRadius: 1, rightRadius: 1, baseline: 1 / gain })
    const chord = Math.hypot(poses[poses.length - 3], poses[poses.length - 2])
    if (!(span.chord > 0 && chord > 0.2 * span.rolled)) continue
    radii.push(span.chord / chord)
    weights.push(chord)
  }
  return radii.length > 0 ? weightedMedian(radii, weights) : null
}

/** A sample of spans: some from everywhere, and those in which the wheels agree and differ most. */
function spansOf(tracks: Track[]): Span[] {
  const all = tracks.flatMap((track) => {
    const rows = referenceRows(track).filter((row) => !isRepeat(track, row))
    const rolled = rolledAngles(track)
    const spans: Span[] = []
    for (let from = 0, to = 1; to < rows.length; to++) {
      const seconds = track.t[rows[to]] - track.t[rows[from]]
      if (seconds < SPAN_SECONDS[spans.length % SPAN_SECONDS.length] && to < rows.length - 1) continue
      const angle = rolled[rows[to]] - rolled[rows[from]]
      if (angle > 0) spans.push(mergedSpan(track, rows.slice(from, to + 1), angle))
      from = to
    }
    return spans
  })
  const least =
    0.05 *
    quantile(
      all.map((span) => span.rolled),
      0.75,
    )
  const moving = all.filter((span) => span.rolled > least)
  const most = (sign: number): Span[] =>
    moving
      .map((span) => ({ span, size: Math.abs(sum(span.track.left) + sign * sum(span.track.right)) }))
      .sort((a, b) => b.size - a.size)
      .slice(0, 6)
      .map(({ span }) => span)
  return [...new Set([...thinned(moving, 30), ...most(1), ...most(-1)])]
}

function mergedSpan(track: Track, references: number[], rolled: number): Span {
  const first = references[0]
  const last = references[references.length - 1]
  const compared = thinned(references, 6)
  const knots =
    references.length > 6
      ? compared
      : [...new Set([...compared, ...spreadRows(first, last, 48)])].sort((a, b) => a - b)
  const sampled = (column: Float64Array): Float64Array => new Float64Array(knots.map((row) => column[row]))
  const summed = (column: Float64Array): Float64Array =>
    new Float64Array(knots.map((row, i) => (i > 0 ? sum(column.subarray(knots[i - 1] + 1, row + 1)) : 0)))
  return {
    track: {
      run: track.run,
      t: sampled(track.t),
      left: summed(track.left),
      right: summed(track.right),
      x: sampled(track.x),
      y: sampled(track.y),
      yaw: sampled(track.yaw),
    },
    rows: compared.map((row) => knots.indexOf(row)),
    rolled,
    chord: Math.hypot(track.x[last] - track.x[first], track.y[last] - track.y[first]),
  }
}
