import type { Estimate, PathError, Umbmark, WheelCalibration } from '../../calibration/wheels/types'
import type { WheelGeometry } from '../../estimation/odometry/types'
import { median } from '../../math/statistics'
import type { RecordingUse } from '../../studio/wheels/load-recording'
import { table } from '../output'

/** Field by field, because scripts depend on these names and not on the estimator's. */
export function calibrationJson(result: WheelCalibration, uses: RecordingUse[]): object {
  const { leftRadius, rightRadius, baseline, missing, nextDrive, excluded, errors, umbmark, verdict } = result
  const runs = result.runs.map(({ name, kind, used, unit, before, after, heldOut }) => ({
    input: name,
    kind,
    used,
    unit,
    before,
    after,
    heldOut,
  }))
  const recordings = uses.map(({ input, wheels, reference, timeOffset }) => ({
    input,
    wheels,
    reference,
    timeOffset,
  }))
  const offsets = uses.flatMap((use) => use.timeOffset ?? [])
  const timeOffset = offsets.length ? median(offsets) : null
  return {
    leftRadius,
    rightRadius,
    baseline,
    timeOffset,
    ...mountJson(result),
    missing,
    nextDrive,
    excluded,
    errors,
    umbmark,
    verdict,
    runs,
    recordings,
  }
}

function mountJson({ mount, timeOffset }: WheelCalibration): object {
  if (!mount) return {}
  const { x, y, yaw } = mount
  return {
    mount: { x: x?.value ?? null, y: y?.value ?? null, yaw: yaw?.value ?? null },
    mountIntervals: { x, y, yaw },
    timeOffsetInterval: timeOffset,
  }
}

const MOUNT = [
  ['x', 'x (m)'],
  ['y', 'y (m)'],
  ['yaw', 'Yaw (rad)'],
] as const

export const PARAMETERS = [
  ['leftRadius', 'Left radius'],
  ['rightRadius', 'Right radius'],
  ['baseline', 'Baseline'],
] as const

export function calibrationLines(
  result: WheelCalibration,
  before: WheelGeometry,
  recordings: RecordingUse[],
): string[] {
  const { errors, excluded, mount, nextDrive, runs, verdict } = result
  const parameters = PARAMETERS.map(([key, label]) => [
    label,
    before[key].toFixed(6),
    ...cellsOf(result[key]),
  ])
  const sections = [
    table([['Metres', 'Before', 'Calibrated', '95% interval'], ...parameters]),
    mount
      ? table([
          ['Mount', 'Calibrated', '95% interval'],
          ...MOUNT.map(([key, label]) => [label, ...cellsOf(mount[key])]),
        ])
      : [],
    errors
      ? table([
          ['Position error (m)', 'RMS', 'Max'],
          ...errorRow('Before', errors.before),
          ...errorRow('Calibrated', errors.after),
          ...errorRow('On runs left out of the fit', errors.heldOut),
        ])
      : [],
    recordings.map(recordingLine),
    result.umbmark.map(umbmarkLine),
    excluded.map(
      ({ input, start, end, reason }) =>
        `Left out: ${input}, ${start.toFixed(1)} to ${end.toFixed(1)} s: ${reason}`,
    ),
    [
      `Used ${runs.filter((run) => run.used).length} of ${runs.length} runs. ${verdict.message}`,
      ...(nextDrive ? [`Next: ${nextDrive.message}`] : []),
    ],
  ]
  return sections
    .filter((lines) => lines.length)
    .map((lines, index) => (index ? '\n' : '') + lines.join('\n'))
}

function cellsOf(estimate: Estimate | null): string[] {
  if (!estimate) return ['not determined', '']
  return [estimate.value.toFixed(6), `${estimate.low.toFixed(6)} to ${estimate.high.toFixed(6)}`]
}

function errorRow(label: string, error: PathError | null): string[][] {
  return error ? [[label, error.rms.toFixed(4), error.max.toFixed(4)]] : []
}

function recordingLine({ input, wheels, reference, timeOffset }: RecordingUse): string {
  const offset = timeOffset === null ? 'not determined' : `${timeOffset.toFixed(4)} s`
  return `${input}: ${wheels} against ${reference}, time offset ${offset}`
}

function umbmarkLine({ side, runs, geometry }: Umbmark): string {
  const [left, right, baseline] = PARAMETERS.map(([key]) => geometry[key].toFixed(6))
  return `UMBmark on ${runs.length} squares of ${side.toFixed(2)} m: radii ${left} and ${right}, baseline ${baseline}`
}
