// How well each parameter is known, and what to drive next.
import type { DriveAdvice, Estimate, LaserParameter, ParameterProgress, WheelCalibration } from '../types'
import type { Coverage } from './coverage'

type Remedy = 'line' | 'spin' | 'pace'

/** Goals are half a 95% interval; for the wheels, as a share of the value. */
const GOALS: Record<
  LaserParameter,
  { label: string; goal: number; relative?: true; unit: ParameterProgress['unit']; remedy: Remedy }
> = {
  leftRadius: { label: 'Left radius', goal: 0.005, relative: true, unit: 'm', remedy: 'line' },
  rightRadius: { label: 'Right radius', goal: 0.005, relative: true, unit: 'm', remedy: 'line' },
  baseline: { label: 'Baseline', goal: 0.005, relative: true, unit: 'm', remedy: 'spin' },
  x: { label: 'Laser x', goal: 0.005, unit: 'm', remedy: 'spin' },
  y: { label: 'Laser y', goal: 0.005, unit: 'm', remedy: 'spin' },
  yaw: { label: 'Laser yaw', goal: Math.PI / 360, unit: 'rad', remedy: 'line' },
  timeOffset: { label: 'Time offset', goal: 0.01, unit: 's', remedy: 'pace' },
}

const LINE: DriveAdvice = { drive: 'line', message: 'Drive straight ahead for a few metres.' }
const PACE: DriveAdvice = {
  drive: 'spin',
  message: 'Turn left and right in short bursts, with stops between.',
}
const DONE = 'That is enough. You can stop.'

/** `estimates` holds the parameters that are sought, and `typical` sizes the goals of those without a value. */
export function guide(
  estimates: Partial<Record<LaserParameter, Estimate | null>>,
  typical: Partial<Record<LaserParameter, number>>,
  coverage: Coverage,
): Pick<WheelCalibration, 'missing' | 'nextDrive' | 'progress'> {
  const parameters = (Object.keys(estimates) as LaserParameter[]).map((name): ParameterProgress => {
    const { label, unit, relative } = GOALS[name]
    const estimate = estimates[name]
    const goal = GOALS[name].goal * (relative ? (estimate?.value ?? typical[name] ?? 1) : 1)
    const halfWidth = estimate ? (estimate.high - estimate.low) / 2 : null
    // Squared, it grows in step with the time driven.
    const known = halfWidth === null ? 0 : Math.min(1, (goal / halfWidth) ** 2)
    return { name, label, known, halfWidth, goal, unit }
  })
  const spin: DriveAdvice =
    coverage.left > coverage.right + Math.PI
      ? { drive: 'spin', direction: 'clockwise', message: 'Turn right on the spot.' }
      : { drive: 'spin', direction: 'counterclockwise', message: 'Turn left on the spot.' }
  const advice = { line: LINE, spin, pace: PACE }

  const open = parameters.filter(({ name, known }) => known < 1 && name !== 'timeOffset')
  const weakest = (open.length > 0 ? open : parameters).reduce((a, b) => (b.known < a.known ? b : a))
  const unknown = open.filter(({ halfWidth }) => halfWidth === null)
  const missing = coverage.varied
    ? [...new Set(unknown.map(({ name }) => advice[GOALS[name].remedy]))]
    : coverage.turned
      ? [LINE]
      : [...(coverage.drove ? [] : [LINE]), spin]
  const done = weakest.known === 1
  const nextDrive = done ? null : (missing[0] ?? advice[GOALS[weakest.name].remedy])
  return { missing, nextDrive, progress: { parameters, next: nextDrive?.message ?? DONE, done } }
}
