import { TYPICAL_SLIP_SIGMA } from '../../estimation/odometry/odometry'
import type { WheelGeometry } from '../../estimation/odometry/types'
import type { Block } from '../../math/leastSquares'
import { IDENTITY, type Pose2 } from '../../math/se2'
import { dot, mean, robustSigma, sum } from '../../math/statistics'
import { bestStart, geometryOf, misses, reckon, startPose, weigh, type Slip, type Stretch } from './reckon'
import { isRepeat, rolledAngles, spreadRows, thinned } from './track'

/** How one kind of noise reaches a block's residuals. */
export interface Noise {
  /** What each independent cause, at one sigma, does to all of them. */
  patterns: Float64Array[]
  /** What each suffers alone. */
  sigmas: Float64Array
}

/** Residuals whose errors are independent of all other evidence, with the model of those errors. */
export interface Evidence extends Block {
  stretch: Stretch
  dense: boolean
  /** Noise of a typical size, which the residuals then correct. */
  assumed: Noise
  /** Noise whose size was read from the data. */
  measured: Noise
}

/** Long enough to outgrow the reference's jitter, short enough for drift to stay well under a radian. */
const LONGEST_PIECE_BASELINES = 75
const SHORTEST_PIECE_BASELINES = 0.25
const DENSE_ROWS = 12
const COMPARED_ROWS = 100
const SLIP_SEGMENTS = 6
/** Of a reading by tape, and of lining the robot up with a mark. */
const TAPE_SIGMA = { position: 0.002, yaw: 0.01, startYaw: 0.003 }
const NO_NOISE: Noise = { patterns: [], sigmas: new Float64Array() }

/** In baselines: how far a radian of a recorded heading counts. Localisers know it better than the position. */
const RECORDED_LEVER = 4

/** A recording is cut at arbitrary poses, which are no better than the rest, so its pieces float. */
function floats({ track: { run }, rows }: Stretch): boolean {
  return run.kind === 'log' && run.partOf !== undefined && rows.length >= DENSE_ROWS
}

function leverOf(stretch: Stretch, geometry: WheelGeometry): number {
  return geometry.baseline * (floats(stretch) ? RECORDED_LEVER : 1)
}

function missesOf(stretch: Stretch, poses: Float64Array, lever: number): Float64Array {
  return misses(stretch, poses, floats(stretch) ? bestStart(stretch, poses, lever) : undefined)
}

export function expectedSquares({ patterns, sigmas }: Noise): number {
  return sum([...patterns, sigmas].map((values) => dot(values, values)))
}

/**
 * Cuts stretches into pieces and weighs them. Dense pieces share one weight per second driven, so the fit
 * minimises the position error that a user sees; sparse ones count by the inverse of their own variance.
 */
export function gatherEvidence(stretches: Stretch[], geometry: WheelGeometry): Evidence[] {
  const pieces = stretches
    .flatMap((stretch) => piecesOf(stretch, geometry))
    .map((piece) => ({ ...piece, ...noiseOf(piece.stretch, piece.dense, geometry) }))
  const variance = (
    { assumed, measured, stretch }: (typeof pieces)[0],
    position: number,
    yaw: number,
  ): number =>
    sum([assumed, measured].map((noise) => expectedSquares(weighed(noise, position, yaw)))) /
    (stretch.rows.length - 1)
  const dense = pieces.filter((piece) => piece.dense)
  const denseVariance = sum(
    dense.map((piece) => piece.seconds * variance(piece, 1, leverOf(piece.stretch, geometry))),
  )

  return pieces.map((piece) => {
    const { stretch } = piece
    const count = stretch.rows.length - 1
    const inverseSigma = (total: number): number => (total > 0 ? 1 / Math.sqrt(total * count) : 0)
    const position = inverseSigma(
      piece.dense ? denseVariance / (2 * dense.length * piece.seconds) : variance(piece, 1, 0) / 2,
    )
    const lever = leverOf(stretch, geometry)
    const yaw = piece.dense ? position * lever : inverseSigma(variance(piece, 0, 1))
    return {
      stretch,
      dense: piece.dense,
      residuals: (at) => weigh(missesOf(stretch, reckon(stretch, geometryOf(at)), lever), position, yaw),
      assumed: weighed(piece.assumed, position, yaw),
      measured: weighed(piece.measured, position, yaw),
    }
  })
}

function weighed({ patterns, sigmas }: Noise, position: number, yaw: number): Noise {
  return {
    patterns: patterns.map((pattern) => weigh(pattern.slice(), position, yaw)),
    sigmas: weigh(sigmas.slice(), position, yaw),
  }
}

function piecesOf(
  { track, rows }: Stretch,
  geometry: WheelGeometry,
): { stretch: Stretch; dense: boolean; seconds: number }[] {
  const rolled = rolledAngles(track)
  const baselines = (from: number, to: number): number =>
    ((rolled[to] - rolled[from]) * geometry.leftRadius) / geometry.baseline
  const total = baselines(rows[0], rows[rows.length - 1])
  const length = total / Math.ceil(total / LONGEST_PIECE_BASELINES)
  const groups = [[rows[0]]]
  rows.slice(1).forEach((row, i) => {
    if (isRepeat(track, row) || rolled[row] === rolled[rows[i]]) return
    const group = groups[groups.length - 1]
    group.push(row)
    if (baselines(group[0], row) > length) groups.push([row])
  })
  return groups
    .filter((group) => baselines(group[0], group[group.length - 1]) > SHORTEST_PIECE_BASELINES)
    .map((group) => ({
      stretch: { track, rows: thinned(group, COMPARED_ROWS) },
      dense: group.length >= DENSE_ROWS,
      // A pause is not driving time, and rows that share a stamp still count.
      seconds: sum(
        group.slice(1).map((row, i) => Math.min(Math.max(track.t[row] - track.t[group[i]], 1e-4), 5)),
      ),
    }))
}

function noiseOf(
  stretch: Stretch,
  dense: boolean,
  geometry: WheelGeometry,
): { assumed: Noise; measured: Noise } {
  const poses = reckon(stretch, geometry)
  const start = startPose(stretch, poses)
  const lever = leverOf(stretch, geometry)
  const base = missesOf(stretch, poses, lever)
  const change = (values: Float64Array): Float64Array =>
    values.map((value, i) => (Math.abs(value - base[i]) < Math.PI || i % 3 < 2 ? value - base[i] : 0))
  const slips = slipsOf(stretch, geometry).map((slip) =>
    change(missesOf(stretch, reckon(stretch, geometry, slip), lever)),
  )

  const sigma = dense ? jitterOf(base) : TAPE_SIGMA
  const hasHeading = Number.isFinite(stretch.track.yaw[stretch.rows[0]])
  const startErrors: Partial<Pose2>[] = [
    { x: sigma.position },
    { y: sigma.position },
    { yaw: hasHeading ? sigma.startYaw : 0 },
  ]
  const reference: Noise = {
    patterns: (floats(stretch) ? [] : startErrors).map((error) => {
      const { x, y, yaw } = { ...IDENTITY, ...error }
      return change(misses(stretch, poses, { x: start.x + x, y: start.y + y, yaw: start.yaw + yaw }))
    }),
    sigmas: base.map((value, i) => (Number.isNaN(value) ? 0 : i % 3 === 2 ? sigma.yaw : sigma.position)),
  }
  return dense
    ? { assumed: { ...NO_NOISE, patterns: slips }, measured: reference }
    : { assumed: { ...reference, patterns: [...slips, ...reference.patterns] }, measured: NO_NOISE }
}

/** Second differences keep the reference's jitter, with six times its variance, and lose the drift. */
function jitterOf(values: Float64Array): typeof TAPE_SIGMA {
  const [x, y, yaw] = [0, 1, 2].map((axis) => {
    const known = values.filter((value, i) => i % 3 === axis && Number.isFinite(value))
    return (
      robustSigma(known.slice(2).map((value, i) => value - 2 * known[i + 1] + known[i])) / Math.sqrt(6) || 0
    )
  })
  return { position: mean([x, y]), yaw, startYaw: yaw }
}

/** One sigma of slip for each wheel, in each of a few segments. */
function slipsOf({ track, rows }: Stretch, geometry: WheelGeometry): Slip[] {
  const edges = spreadRows(rows[0], rows[rows.length - 1], SLIP_SEGMENTS + 1)
  return edges.slice(1).flatMap((to, i) => {
    const from = edges[i]
    const share = (angles: Float64Array, radius: number): number => {
      const travel = radius * sum(angles.subarray(from + 1, to + 1).map(Math.abs))
      return travel > 0 ? TYPICAL_SLIP_SIGMA / Math.sqrt(travel) : 0
    }
    return [
      { from, to, left: share(track.left, geometry.leftRadius), right: 0 },
      { from, to, left: 0, right: share(track.right, geometry.rightRadius) },
    ]
  })
}
