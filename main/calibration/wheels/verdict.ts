import type { WheelCalibration } from './types'

/** Half the widest interval, as a share of its value. */
const GOOD_WIDTH = 0.005
const FAIR_WIDTH = 0.02
/** Residuals this many times the typical ones mean that the model does not describe the robot. */
const POOR_MISFIT = 10
const NAMES = { leftRadius: 'left radius', rightRadius: 'right radius', baseline: 'baseline' } as const

export function verdictOf(
  result: Omit<WheelCalibration, 'verdict'>,
  misfit: number,
): WheelCalibration['verdict'] {
  const poor = (message: string): WheelCalibration['verdict'] => ({ level: 'poor', message })
  if (result.faults.length > 0) {
    return poor('The counts do not match the encoder settings: correct those and calibrate again.')
  }
  const keys = Object.keys(NAMES) as (keyof typeof NAMES)[]
  const open = keys.filter((key) => !result[key]).map((key) => NAMES[key])
  const contradiction =
    'The drives contradict each other or the reference: check the measurements, their units and the floor.'
  if (open.length > 0) {
    if (result.missing.length === 0) return poor(contradiction)
    const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(open)
    const drives = result.missing.map(({ drive }) =>
      drive === 'line' ? 'a straight line' : 'a spin on the spot',
    )
    return poor(`These drives do not determine the ${list}: add ${drives.join(' and ')}.`)
  }
  if (misfit > POOR_MISFIT) return poor(contradiction)

  const estimates = keys.flatMap((key) => result[key] ?? [])
  const width = Math.max(...estimates.map(({ value, low, high }) => (high - low) / (2 * value)))
  const known = `each value is known to ±${(100 * width).toPrecision(2)}% or better`
  if (width > FAIR_WIDTH) return poor(`Add longer drives before you use this: ${known}, which is too loose.`)
  const checked = result.runs.some((run) => run.used && run.heldOut)
  if (!checked)
    return { level: 'fair', message: `Usable: ${known}, but no drive is spare to check the result on.` }
  const heldOut = result.errors?.heldOut
  if (heldOut && result.errors && heldOut.rms > result.errors.before.rms) {
    return {
      level: 'fair',
      message: `Little to gain: ${known}, but on drives left out of the fit the present values do as well.`,
    }
  }
  return width > GOOD_WIDTH
    ? { level: 'fair', message: `Usable: ${known}, and more drives would narrow that.` }
    : { level: 'good', message: `Trust it: ${known}, and they hold on drives left out of the fit.` }
}
