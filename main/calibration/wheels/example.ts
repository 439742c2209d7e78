import { UserError } from '../../errors'
import type { Arc } from '../../estimation/odometry/odometry'
import { seededRandom } from '../../math/random'
import { circleDrive, lineDrive, spinDrive, squareDrive } from './drives'
import { simulateRun, type DriveNoise, type SimulatedRobot } from './simulate'
import type { LoggedRun } from './types'

export const EXAMPLE_ROBOT: SimulatedRobot & { name: string } = {
  name: 'Example robot',
  nominal: { leftRadius: 0.05, rightRadius: 0.05, baseline: 0.3 },
  truth: { leftRadius: 0.0492, rightRadius: 0.0497, baseline: 0.3085 },
  encoders: {
    ticksPerRev: 2048,
    gearRatio: 1,
    swapped: false,
    leftReversed: false,
    rightReversed: false,
    modulus: null,
  },
}

const NOISE: DriveNoise = { slipSigma: 0.0004, positionSigma: 0.001, yawSigma: 0.002 }

const PLANS = new Map<string, Arc[]>([
  ['Square, clockwise', squareDrive(2, 'clockwise')],
  ['Square, counterclockwise', squareDrive(2, 'counterclockwise')],
  ['Figure of eight', [...circleDrive(0.8, 'counterclockwise'), ...circleDrive(0.8, 'clockwise')]],
  ['Straight line', lineDrive(4)],
  ['Out and back', [...lineDrive(3), ...spinDrive(0.5, 'clockwise'), ...lineDrive(3)]],
  ['Spin on the spot', spinDrive(3, 'counterclockwise')],
])

export const EXAMPLE_RUN_NAMES: string[] = [...PLANS.keys()]

/** A simulated drive of the example robot, the same every time. */
export function exampleRun(name: string): LoggedRun {
  const plan = PLANS.get(name)
  if (!plan) {
    throw new UserError(
      `There is no example drive "${name}". Choose one of: ${EXAMPLE_RUN_NAMES.join('; ')}.`,
    )
  }
  return simulateRun(name, plan, EXAMPLE_ROBOT, NOISE, seededRandom(1 + EXAMPLE_RUN_NAMES.indexOf(name)))
}
