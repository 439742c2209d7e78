// What the wheels say that the sensor should have seen.
import { advance, arcOf } from '../../../estimation/odometry/odometry'
import type { WheelGeometry } from '../../../estimation/odometry/types'
import { between, compose, IDENTITY, inverse, type Pose2 } from '../../../math/se2'
import { countsAt } from '../series'
import type { MountRun, SensorMotion } from './types'

/** A radius is negative where its wheel counts backwards. */
export interface Robot extends WheelGeometry {
  baseFromSensor: Pose2
}

/** A motion of the sensor, beside the wheels. */
export interface Sample extends SensorMotion {
  /** The index of its run. */
  run: number
  /** Radians of the left and the right wheel in turn, over successive arcs, for a given time offset. */
  stepsAt(offset: number): Float64Array
}

export type MatchedSample = Sample & { motion: Pose2 }

const ARC_SECONDS = 0.1
const MOST_ARCS = 1000

/**
 * Timed from the start of the run, with `roughOffset` taken out: seconds since 1970 are too coarse for the
 * small steps of a fit.
 */
export function samplesOf(source: MountRun, run: number, roughOffset: number): Sample[] {
  const wheels = { ...source.wheels, t: source.wheels.t.map((time) => time - source.start) }
  const [first, last] = [wheels.t[0], wheels.t[wheels.t.length - 1]]
  const period = (last - first) / (wheels.t.length - 1)
  const shift = source.start + roughOffset
  const motions = source.motions
    .map((motion) => ({ ...motion, from: motion.from - shift, to: motion.to - shift }))
    .filter(({ from, to }) => from >= first && to <= last)
  return motions.map((motion) => {
    const seconds = motion.to - motion.from
    const arcs = Math.min(MOST_ARCS, Math.max(1, Math.round(seconds / Math.max(period, ARC_SECONDS))))
    let kept = { offset: NaN, steps: new Float64Array() }
    const stepsAt = (offset: number): Float64Array => {
      if (offset === kept.offset) return kept.steps
      kept = { offset, steps: new Float64Array(2 * arcs) }
      let before = countsAt(wheels, motion.from - offset)
      for (let arc = 0; arc < arcs; arc++) {
        const after = countsAt(wheels, motion.from - offset + (seconds * (arc + 1)) / arcs)
        kept.steps[2 * arc] = after[0] - before[0]
        kept.steps[2 * arc + 1] = after[1] - before[1]
        before = after
      }
      return kept.steps
    }
    return { ...motion, run, stepsAt }
  })
}

/** Each wheel's net angle, and the mean angle rolled without sign. */
export function totalsOf(steps: Float64Array): { left: number; right: number; rolled: number } {
  const totals = { left: 0, right: 0, rolled: 0 }
  for (let i = 0; i < steps.length; i += 2) {
    totals.left += steps[i]
    totals.right += steps[i + 1]
    totals.rolled += (Math.abs(steps[i]) + Math.abs(steps[i + 1])) / 2
  }
  return totals
}

export function meanRadius({ leftRadius, rightRadius }: WheelGeometry): number {
  return (Math.abs(leftRadius) + Math.abs(rightRadius)) / 2
}

export function baseMotion(steps: Float64Array, geometry: WheelGeometry): Pose2 {
  const pose = { ...IDENTITY }
  for (let i = 0; i < steps.length; i += 2) advance(pose, arcOf(steps[i], steps[i + 1], geometry))
  return pose
}

export function sensorMotion(steps: Float64Array, robot: Robot): Pose2 {
  return between(robot.baseFromSensor, compose(baseMotion(steps, robot), robot.baseFromSensor))
}

/** The motion of the base that goes with a motion of the sensor. */
export function seenFromBase(motion: Pose2, baseFromSensor: Pose2): Pose2 {
  return compose(compose(baseFromSensor, motion), inverse(baseFromSensor))
}
