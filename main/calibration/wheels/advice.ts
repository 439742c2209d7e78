import type { Encoders } from '../../estimation/odometry/types'
import { sum } from '../../math/statistics'
import { gatherEvidence } from './evidence'
import type { Fit } from './fit'
import { geometryOf } from './reckon'
import { trackOf } from './track'
import type { Direction, DriveAdvice, TapeMeasurement } from './types'
import { determinedBy, termOf, totalsOf, variancesOf, type Totals } from './uncertainty'

interface Option {
  advice: DriveAdvice
  /** A drive that would follow the advice. */
  sample: TapeMeasurement
}

const LINE: Option = {
  advice: {
    drive: 'line',
    message: 'Drive a straight line of 3 m or more: it gives the size of the wheels.',
  },
  sample: { kind: 'line', planned: 3, distance: 3, sideways: 0 },
}
const SPIN: Option = {
  advice: { drive: 'spin', message: 'Turn on the spot, five turns or more: it gives the baseline.' },
  sample: { kind: 'spin', direction: 'counterclockwise', turns: 5, leftOver: 0 },
}
const square = (direction: Direction): Option => ({
  advice: {
    drive: 'square',
    direction,
    message: `Drive a ${direction} square with sides of about 2 m: it checks the wheels against the baseline.`,
  },
  sample: { kind: 'square', direction, side: 2, forward: 0, sideways: 0 },
})

/** Tries each standard drive on the fitted robot, to see what it would add. */
export function adviseDrives(
  { parameters, totals, determined }: Fit,
  encoders: Encoders,
): { missing: DriveAdvice[]; nextDrive: DriveAdvice } {
  const geometry = geometryOf(parameters)
  const withDrive = ({ sample }: Option): Totals => {
    const track = trackOf({ ...sample, name: '', travel: { drivenWith: geometry } }, encoders)
    const added = gatherEvidence([{ track, rows: [0, track.t.length - 1] }], geometry)
    return totalsOf([totals, ...added.map((piece) => termOf(piece, parameters))], parameters.length)
  }
  const ranked = (options: Option[]): { advice: DriveAdvice; totals: Totals }[] =>
    options
      .map((option) => ({ advice: option.advice, totals: withDrive(option) }))
      .sort((a, b) => sum(variancesOf(a.totals)) - sum(variancesOf(b.totals)))

  if (determined.every(Boolean)) {
    return {
      missing: [],
      nextDrive: ranked([LINE, SPIN, square('clockwise'), square('counterclockwise')])[0].advice,
    }
  }
  const [best, other] = ranked([LINE, SPIN])
  const enough = determinedBy(best.totals).every(Boolean)
  return { missing: enough ? [best.advice] : [best.advice, other.advice], nextDrive: best.advice }
}
