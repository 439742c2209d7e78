import type { Encoders, WheelGeometry } from '../../estimation/odometry/types'
import type { CalibrationInput, EncoderFault } from './types'

type Settings = Omit<CalibrationInput, 'runs'>

/** Counting one or two edges of a quadrature signal where four were meant, or the reverse. */
const COUNT_FACTORS = [2, 4, 1 / 2, 1 / 4]
/** In the logarithm: room for a radius that was guessed, short of half way to the next factor. */
const TOLERANCE = 0.28

/** What separates the settings from the `wiring` and the geometry that explain the runs. */
export function findFaults(input: Settings, wiring: Encoders, fitted: WheelGeometry): EncoderFault[] {
  const { encoders } = input
  const faults: EncoderFault[] = []
  if (wiring.swapped !== encoders.swapped) {
    faults.push({
      code: 'wheels-swapped',
      message:
        'The left and right wheels are swapped: the counts turn the robot the wrong way. Swap them back.',
      fix: { swapped: wiring.swapped },
    })
  }
  for (const side of ['left', 'right'] as const) {
    const key = `${side}Reversed` as const
    if (wiring[key] === encoders[key]) continue
    faults.push({
      code: 'wheel-reversed',
      message: `The ${side} wheel is reversed: it counts backwards as it rolls forwards. Change its sign.`,
      fix: { [key]: wiring[key] },
    })
  }
  const factor = countFactor(input, fitted)
  if (factor) {
    const ticksPerRev = encoders.ticksPerRev * factor
    const otherCause = factor === 2 ? ' Or was the diameter given as the radius?' : ''
    faults.push({
      code: 'ticks-per-rev',
      message:
        `The counts per turn are off by a factor of ${Math.max(factor, 1 / factor)}: ` +
        `the drives fit ${ticksPerRev}, not ${encoders.ticksPerRev}. Check how the encoder's edges are counted.${otherCause}`,
      fix: { ticksPerRev },
    })
  }
  return faults
}

/** Counts show only the product of radius and angle, so this needs a radius that the user vouches for. */
function countFactor({ nominal, nominalKnown }: Settings, fitted: WheelGeometry): number | undefined {
  if (!nominalKnown) return undefined
  return COUNT_FACTORS.find((factor) =>
    (['leftRadius', 'rightRadius'] as const).every(
      (key) => Math.abs(Math.log((factor * fitted[key]) / nominal[key])) < TOLERANCE,
    ),
  )
}
