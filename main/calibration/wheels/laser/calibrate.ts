import type { Encoders } from '../../../estimation/odometry/types'
import { wrapAngle } from '../../../math/se2'
import { withDoubts } from '../doubts'
import { findFaults } from '../faults'
import type { EncoderFault, Estimate, WheelCalibration } from '../types'
import { verdictOf } from '../verdict'
import { describeMountRuns, exclusionsOf } from './describe'
import { PARAMETERS, valuesOf } from './fit'
import { guide } from './guidance'
import { halfWidthsOf } from './intervals'
import type { Robot } from './model'
import { type Solution, solveMount } from './solve'
import type { MountInput } from './types'

type Verdict = WheelCalibration['verdict']

/** Half an interval beyond which a value says nothing: a share for the wheels, then metres, radians, seconds. */
const WIDEST = { share: 0.25, position: 0.05, yaw: 0.1, offset: 0.1 }
const ON_A_LINE = ['leftRadius', 'rightRadius', 'yaw']
/** Of the time in motion. With less, what was kept may be the disturbance. */
const LEAST_USED_SHARE = 0.5
const UPSIDE_DOWN = ' Or is the sensor upside down, with no transform that says so?'

/** The wheels, the sensor's mount and the time offset together. docs/laser-calibration.md explains each step. */
export function calibrateWithMount(input: MountInput): {
  result: WheelCalibration
  /** For each run. */
  timeOffsets: (Estimate | null)[]
} {
  const { runs, nominal } = input
  const solution = solveMount(runs, nominal)
  const { fit, coverage } = solution
  const faults = fit && coverage.varied ? faultsOf(input, fit.robot) : []
  const estimates = estimatesOf(solution).map((estimate) => (faults.length > 0 ? null : estimate))
  const [leftRadius, rightRadius, baseline, x, y, yaw, ...offsets] = estimates
  const timeOffsets = runs.map(({ clockOffset }, i) => (clockOffset === null ? null : offsets[i]))
  const timeOffset = timeOffsets.filter(Boolean).at(-1) ?? null
  const timed = runs.some(({ clockOffset }) => clockOffset !== null)

  const sought = { leftRadius, rightRadius, baseline, x, y, yaw, ...(timed && { timeOffset }) }
  const guidance = guide(sought, nominal, coverage)
  const result = {
    leftRadius,
    rightRadius,
    baseline,
    mount: { x, y, yaw },
    mountFrame: runs.flatMap(({ frame }) => frame ?? []).at(-1),
    timeOffset,
    ...guidance,
    ...(faults.length > 0 && {
      missing: [],
      nextDrive: null,
      progress: { ...guidance.progress!, next: faults[0].message },
    }),
    faults,
    excluded: exclusionsOf(runs, solution),
    ...describeMountRuns(runs, solution, nominal),
    umbmark: [],
  }
  const verdict = withDoubts(verdictOf(result, 1), result, input, [], fit?.robot ?? nominal)
  return { result: { ...result, verdict: withMountDoubts(verdict, result, solution) }, timeOffsets }
}

function estimatesOf({ fit, coverage, roughOffsets, offsets }: Solution): (Estimate | null)[] {
  if (!fit) return [...PARAMETERS, ...offsets].map(() => null)
  const values = [...valuesOf(fit.robot), ...offsets.map((offset, run) => roughOffsets[run] + offset)]
  const straight = coverage.drove && !coverage.turned
  return halfWidthsOf(fit).map((half, k) => {
    const name = PARAMETERS[k] ?? 'offset'
    const value = name === 'yaw' ? wrapAngle(values[k]) : values[k]
    const limits = { x: WIDEST.position, y: WIDEST.position, yaw: WIDEST.yaw, offset: WIDEST.offset }
    const widest = (limits as Record<string, number>)[name] ?? WIDEST.share * value
    const shown = coverage.varied || k >= PARAMETERS.length || (straight && ON_A_LINE.includes(name))
    return shown && half < widest ? { value, low: value - half, high: value + half } : null
  })
}

/**
 * A negative radius is a wheel that counts backwards. Swapped wheels look like two such wheels under a sensor
 * that faces the other way, so the way that it should face decides.
 */
function faultsOf({ runs, encoders, nominal, nominalKnown }: MountInput, robot: Robot): EncoderFault[] {
  const [left, right] = [robot.leftRadius < 0, robot.rightRadius < 0]
  const stated = runs[0].frame?.stated
  const backwards = Math.cos(robot.baseFromSensor.yaw - (stated?.yaw ?? 0)) < 0
  const swapped = backwards && (stated ? left || right : left && right)
  const wiring: Encoders = {
    ...encoders,
    swapped: encoders.swapped !== swapped,
    leftReversed: swapped ? encoders.rightReversed === right : encoders.leftReversed !== left,
    rightReversed: swapped ? encoders.leftReversed === left : encoders.rightReversed !== right,
  }
  const sizes = { ...robot, leftRadius: Math.abs(robot.leftRadius), rightRadius: Math.abs(robot.rightRadius) }
  const counted = nominalKnown && runs.every((run) => run.counted)
  return findFaults({ encoders, nominal, nominalKnown: counted }, wiring, sizes).map((fault) =>
    fault.code === 'wheels-swapped' ? { ...fault, message: fault.message + UPSIDE_DOWN } : fault,
  )
}

function withMountDoubts(
  verdict: Verdict,
  { mount, mountFrame }: Omit<WheelCalibration, 'verdict'>,
  { fit, moving }: Solution,
): Verdict {
  if (verdict.level === 'poor') return verdict
  if ((fit?.used.length ?? 0) < LEAST_USED_SHARE * moving.length) {
    const message =
      'The wheels and the sensor disagree for most of the drive. Drive again on a floor with grip, among things that stand still.'
    return { level: 'poor', message }
  }
  if (!mount?.x || !mount.y || !mount.yaw)
    return { level: 'fair', message: `${verdict.message} The mount needs more driving.` }
  if (mountFrame?.stated && Math.cos(mount.yaw.value - mountFrame.stated.yaw) < 0) {
    const message = `The drives agree, but ${mountFrame.name} faces away from where its transform has it. Check that first, and that the wheels count up when the robot drives forwards.`
    return { level: 'fair', message }
  }
  return verdict
}
