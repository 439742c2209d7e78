// Which kinds of motion a drive holds. Wobble within the noise does not count.
import { dot, sum } from '../../../math/statistics'
import type { MountFit } from './fit'
import { baseMotion, seenFromBase } from './model'

export interface Coverage {
  /** The robot went somewhere, and it turned. */
  drove: boolean
  turned: boolean
  /** It did so in differing proportions, which determines everything. */
  varied: boolean
  /** Radians turned each way. */
  left: number
  right: number
}

export const NO_COVERAGE: Coverage = { drove: false, turned: false, varied: false, left: 0, right: 0 }

const CLEAR_SIGMAS = 4
/** Metres and radians in all. */
const ENOUGH = { distance: 0.15, turn: 0.5 }

export function coverageOf({ used, sigmas, robot, offsets }: MountFit): Coverage {
  // The lesser of the two accounts, since noise in one of them is no motion.
  const agreed = (a: number, b: number): number => (a * b > 0 ? (Math.abs(a) < Math.abs(b) ? a : b) : 0)
  const motions = used.map(({ motion, run, stepsAt }) => {
    const wheels = baseMotion(stepsAt(offsets[run]), robot)
    const seen = seenFromBase(motion, robot.baseFromSensor)
    return { distance: agreed(wheels.x, seen.x), turn: agreed(wheels.yaw, seen.yaw) }
  })
  const [distances, turns] = [motions.map(({ distance }) => distance), motions.map(({ turn }) => turn)]
  const clear = (values: number[], axis: number): number[] =>
    values.filter((value, i) => Math.abs(value) > CLEAR_SIGMAS * sigmas[i][axis])
  const amount = (values: number[], axis: number): number => sum(clear(values, axis).map(Math.abs))
  const beyond = (values: number[], cause: number[]): number[] => {
    const share = dot(values, cause) / dot(cause, cause) || 0
    return values.map((value, i) => value - share * cause[i])
  }
  return {
    drove: amount(distances, 0) > ENOUGH.distance,
    turned: amount(turns, 2) > ENOUGH.turn,
    varied:
      amount(beyond(distances, turns), 0) > ENOUGH.distance &&
      amount(beyond(turns, distances), 2) > ENOUGH.turn,
    left: sum(clear(turns, 2).filter((turn) => turn > 0)),
    right: -sum(clear(turns, 2).filter((turn) => turn < 0)),
  }
}
