// From runs to a fit: the time offsets, the start, and what must be left out.
import type { WheelGeometry } from '../../../estimation/odometry/types'
import { compose, IDENTITY } from '../../../math/se2'
import type { PoseSeries } from '../series'
import { findTimeOffset, OFFSET_REACH } from '../time-offset'
import { type Pair, robustStart, withProportions } from './closed-form'
import { type Coverage, coverageOf, NO_COVERAGE } from './coverage'
import { type Disturbance, findDisturbances } from './disturbances'
import { fitMount, type MountFit, PARAMETERS } from './fit'
import { gyroMotion } from './gyro'
import {
  baseMotion,
  type MatchedSample,
  type Robot,
  type Sample,
  samplesOf,
  seenFromBase,
  totalsOf,
} from './model'
import type { MountRun } from './types'

export interface Solution {
  /** Null where the robot has hardly moved. */
  fit: MountFit | null
  coverage: Coverage
  /** For each run. Its time offset is the rough one, by which the samples are timed, plus the fitted one. */
  roughOffsets: number[]
  offsets: number[]
  samples: Sample[][]
  disturbances: Disturbance[][]
  /** The samples in which the wheels turn, and those of them outside the disturbances. */
  moving: MatchedSample[]
  calm: MatchedSample[]
}

const FEWEST_SAMPLES = 4
/** Radians of a wheel within which the robot stands. */
const STANDING = 0.01

export function solveMount(runs: MountRun[], nominal: WheelGeometry): Solution {
  const roughOffsets = runs.map(roughOffset)
  const samples = runs.map((run, i) => samplesOf(run, i, roughOffsets[i]))
  const offsets = runs.map(() => 0)
  const moving = samples
    .flat()
    .filter((sample): sample is MatchedSample => sample.motion !== null)
    .filter(({ run, stepsAt }) => totalsOf(stepsAt(offsets[run])).rolled > STANDING)
  const pairsOf = (chosen: MatchedSample[]): Pair[] =>
    chosen
      .filter(({ variances }) => Number.isFinite(variances.position))
      .map(({ run, stepsAt, motion }) => ({ steps: stepsAt(offsets[run]), motion }))
  const fitFrom = (chosen: MatchedSample[], robot: Robot, held: string[] = []): MountFit | null =>
    pairsOf(chosen).length >= FEWEST_SAMPLES && robot.baseline > 0
      ? fitMount(chosen, { robot, offsets }, [
          ...PARAMETERS.map((name) => held.includes(name)),
          ...runs.map(({ clockOffset }) => clockOffset === null),
        ])
      : null
  const disturbancesBy = (robot: Robot, at: number[]): Disturbance[][] =>
    runs.map((run, i) => disturbancesOf(run, samples[i], robot, at[i]))
  const outside = (spans: Disturbance[][]): MatchedSample[] =>
    moving.filter(({ run, from, to }) => !spans[run].some(({ start, end }) => from < end && to > start))

  const nothing = { fit: null, coverage: NO_COVERAGE, roughOffsets, offsets, samples, moving, calm: moving }
  const pairs = pairsOf(moving)
  const start = pairs.length >= FEWEST_SAMPLES && robustStart(pairs, nominal)
  const rough = start && (fitFrom(outside(disturbancesBy(start, offsets)), start) ?? fitFrom(moving, start))
  if (!rough) return { ...nothing, disturbances: runs.map(() => []) }

  const disturbances = disturbancesBy(rough.robot, rough.offsets)
  const calm = outside(disturbances)
  let fit = fitFrom(calm, rough.robot)
  const coverage = fit ? coverageOf(fit) : NO_COVERAGE
  if (fit && !coverage.turned) {
    // Left free on a straight line, the baseline and the sensor's position follow noise.
    const scaled = withProportions(pairsOf(fit.used), nominal)
    const baseFromSensor = { ...IDENTITY, ...runs[0].frame?.stated, yaw: scaled.baseFromSensor.yaw }
    fit = fitFrom(calm, { ...scaled, baseline: nominal.baseline, baseFromSensor }, ['baseline', 'x', 'y'])
  }
  return {
    fit,
    coverage,
    roughOffsets,
    offsets: fit?.offsets ?? offsets,
    samples,
    disturbances,
    moving,
    calm,
  }
}

function roughOffset({ wheels, motions, clockOffset }: MountRun): number {
  if (clockOffset === null) return 0
  const guesses = Math.abs(clockOffset) > OFFSET_REACH / 2 ? [0, clockOffset] : [0]
  const poses: PoseSeries = { t: [], x: [], y: [], yaw: [] }
  let pose = IDENTITY
  for (const { to, motion } of motions) {
    pose = compose(pose, motion ?? IDENTITY)
    poses.t.push(to)
    for (const key of ['x', 'y', 'yaw'] as const) poses[key].push(pose[key])
  }
  return findTimeOffset(wheels, poses, guesses) ?? guesses[guesses.length - 1]
}

function disturbancesOf(
  { gyro, start }: MountRun,
  samples: Sample[],
  robot: Robot,
  offset: number,
): Disturbance[] {
  return findDisturbances(
    samples.map(({ from, to, motion, variances, stepsAt }) => {
      const wheels = baseMotion(stepsAt(offset), robot)
      const laser =
        motion &&
        (Number.isFinite(variances.position)
          ? seenFromBase(motion, robot.baseFromSensor)
          : { ...wheels, yaw: motion.yaw })
      return {
        start: from,
        end: to,
        wheels,
        laser,
        gyro: gyro ? gyroMotion(gyro, start + from - offset, start + to - offset) : null,
      }
    }),
  )
}
