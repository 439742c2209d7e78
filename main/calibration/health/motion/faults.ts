// Names the one fault that explains a robot's steady disagreements.
import { rootMeanSquare } from '../../../math/statistics'
import { figure, spanOf } from '../family'
import { DEGREES_FIX } from '../imu'
import type { EvidencePlot, Finding } from '../types'
import type { Comparison } from './comparison'
import type { Factor, Motion } from './relation'
import { type Rates, ratesOf } from './slips'

/** Factors by which wheels may be off: calibration mends the first, and the second is a wrong setting. */
const OFF = { notable: 1.1, grave: 1.3 }
/** A gyro in degrees reads 57.3 times too much, give or take the wheels' own error. */
const DEGREES = { low: 30, high: 90 }

/** Radians in a metre by which odometry may curve: the first is a percent or two between the tyres. */
const CURVE = { notable: 0.05, grave: 0.25 }
/** In rad/s. */
const LARGEST_BIAS = 0.1

type Words = Pick<Finding, 'code' | 'severity' | 'message' | 'fix'>

export function plotOf({ odometer, reference }: Comparison, axis: keyof Motion, rates: Rates): EvidencePlot {
  return {
    unit: axis === 'turn' ? 'rad/s' : 'm/s',
    t: rates.t,
    series: [
      { label: odometer.topic, values: rates.wheels },
      { label: reference.topic, values: rates.seen },
    ],
  }
}

function finding(comparison: Comparison, axis: keyof Motion, words: Words): Finding {
  const { odometer, reference, windows } = comparison
  const ofGyro = words.code === 'imu-units'
  return {
    ...words,
    subject: ofGyro ? reference.topic : odometer.topic,
    ...spanOf(...windows),
    plot: plotOf(
      comparison,
      axis,
      ratesOf(windows, axis, (wheels) => wheels[axis]),
    ),
    concerns: ofGyro ? ['filter'] : ['wheels', 'filter', 'map'],
  }
}

const excess = (factor: number): number => Math.max(Math.abs(factor), 1 / Math.abs(factor))

function factorIn(comparison: Comparison | undefined, axis: keyof Motion): Factor | null {
  const factor = comparison?.judge().relation[axis]
  return factor && factor !== 'erratic' && factor.steady ? factor : null
}

/** Beyond the limit, and three windows in four on that side of one. */
function isOff({ value, low, high }: Factor): boolean {
  return excess(value) > OFF.notable && (Math.abs(low) - 1) * (Math.abs(high) - 1) > 0
}

const named = ({ reference }: Comparison): string => `the ${reference.kind} (${reference.topic})`

function oneWheel(comparison: Comparison): Words | null {
  const { odometer, reference, windows } = comparison
  const { lopsided } = comparison.judge().relation
  if (!lopsided) return null
  const { perTurn, perMetre } = lopsided
  const { topic, baseline } = odometer
  const size = (axis: keyof Motion): number => rootMeanSquare(windows.map(({ wheels }) => wheels[axis]))
  // With one wheel reversed, travel and turn change places.
  if (Math.abs(perTurn) * size('turn') < 0.25 * Math.abs(perMetre) * size('forward')) {
    const side = perMetre > 0 ? 'left' : 'right'
    const wheel = reference.oriented() ? `The ${side} wheel` : `One wheel, probably the ${side},`
    return {
      code: 'wheel-reversed',
      severity: 'error',
      message: `${wheel} counts backwards on ${topic}: the wheels report travel where ${named(comparison)} sees a turn, and a turn where it sees none.`,
      fix: baseline
        ? `Reverse that encoder in the driver, or switch encoders.${side}_reversed in the profile.`
        : 'Reverse that encoder in the driver, or swap its A and B wires.',
    }
  }
  const ratio = baseline && (perTurn / baseline + perMetre / 2) / (perTurn / baseline - perMetre / 2)
  const curve = Math.abs(perMetre / perTurn)
  if (ratio ? excess(ratio) <= OFF.notable : curve < CURVE.notable) return null
  const drift = rootMeanSquare(
    windows.map(({ wheels, start, end }) => (perMetre * wheels.forward) / (end - start)),
  )
  if (!comparison.unbiased && drift < LARGEST_BIAS) return null
  return {
    code: 'wheel-scale',
    severity: ratio
      ? excess(ratio) > OFF.grave
        ? 'error'
        : 'warning'
      : curve > CURVE.grave
        ? 'warning'
        : 'info',
    message: ratio
      ? `On ${topic} the left wheel counts ${figure(ratio)} times as much as the right for the same travel, by ${named(comparison)}.`
      : `${topic} curves by ${figure(curve)} rad in each metre that ${named(comparison)} sees as straight: one wheel counts more than the other.`,
    fix: 'Check that both encoders have the same counts per turn and gear ratio and that neither loses counts, then calibrate on the Wheels page.',
  }
}

function reversal(comparison: Comparison, turns: boolean, travels: boolean | null): Words {
  const { odometer, reference } = comparison
  const what = !turns ? 'travels' : travels ? 'turns and travels' : 'turns'
  const cause = !turns
    ? 'Front and back are exchanged, or the laser faces the other way than its mount says.'
    : travels === null
      ? 'Left and right are swapped, or both wheels count backwards.'
      : travels
        ? 'Both wheels count backwards.'
        : 'Left and right are swapped.'
  const sure = reference.oriented()
  return {
    code: 'wheel-reversed',
    severity: sure ? 'error' : 'warning',
    message: `${odometer.topic} ${what} the opposite way to what ${named(comparison)} sees. ${cause}${sure ? '' : ` Or else the ${reference.kind} is upside down: its mount is not known.`}`,
    fix: 'Drive forward, then turn left: both wheels must count up, then the right one more. Correct the driver, or encoders.swapped, left_reversed and right_reversed in the profile.',
  }
}

function scale(comparison: Comparison, turn: Factor | null, forward: Factor | null): Words {
  const parts = [
    forward && `${figure(1 / Math.abs(forward.value))} times the distance`,
    turn && `${figure(1 / Math.abs(turn.value))} times the turn`,
  ].filter(Boolean)
  const worst = Math.max(excess(turn?.value ?? 1), excess(forward?.value ?? 1))
  return {
    code: 'wheel-scale',
    // A turn alone is off on any skid-steered robot, and the gyro may be the one that is wrong.
    severity: forward && worst > OFF.grave ? 'error' : 'warning',
    message: `${comparison.odometer.topic} steadily reports ${parts.join(' and ')} that ${named(comparison)} sees.`,
    fix:
      forward && isOff(forward)
        ? 'Check the wheel radius, the counts per turn and the gear ratio, then calibrate on the Wheels page.'
        : 'Check the baseline (a skid-steered robot needs more than its track), the wheel radius and the counts per turn, then calibrate on the Wheels page.',
  }
}

/** The gyro is at fault where it reads degrees, or where the wheels and the laser agree against it. */
function gyroFault(gyro: Comparison, laser: Comparison | undefined): Words | null {
  const [byGyro, byLaser] = [factorIn(gyro, 'turn'), factorIn(laser, 'turn')]
  const basis = byLaser?.value ?? (gyro.odometer.scaled ? 1 : null)
  if (!byGyro || !basis) return null
  const factor = byGyro.value / basis
  const message = `${gyro.reference.topic} reports ${figure(factor)} times the turn that ${byLaser ? named(laser!) : gyro.odometer.topic} sees`
  if (Math.abs(factor) > DEGREES.low && Math.abs(factor) < DEGREES.high)
    return {
      code: 'imu-units',
      severity: 'error',
      message: `${message}: its gyro is in degrees per second.`,
      fix: DEGREES_FIX,
    }
  const opposed = factor < 0 && basis > 0 && gyro.reference.oriented()
  if (!byLaser || !(opposed || (excess(factor) > OFF.grave && gyro.odometer.scaled && !isOff(byLaser))))
    return null
  return {
    code: 'imu-units',
    severity: 'warning',
    message: `${message}, and the wheels agree with the laser.`,
    fix: "Check the gyro's range, units and signs in the driver: a turn to the left must read positive, in rad/s.",
  }
}

/** For one odometer. `trustGyro` is false for a gyro that is already known to be in other units. */
export function steadyFaults(own: Comparison[], trustGyro: boolean): Finding[] {
  const [gyro, laser] = ['gyro', 'laser'].map((kind) => own.find(({ reference }) => reference.kind === kind))
  const ofGyro = gyro && gyroFault(gyro, laser)
  const findings = ofGyro ? [finding(gyro, 'turn', ofGyro)] : []
  for (const comparison of own) {
    const words = oneWheel(comparison)
    if (!words) continue
    findings.push(finding(comparison, 'turn', words))
    if (words.severity !== 'info') return findings
  }

  const witnesses = [laser, ofGyro ? undefined : gyro].flatMap((each) => {
    const turn = factorIn(each, 'turn')
    return each && turn ? [{ comparison: each, turn }] : []
  })
  const forward = factorIn(laser, 'forward')
  const backwards = forward && laser!.reference.oriented() ? forward.value < 0 : null
  // One witness for the wheels is enough: the other may be mounted upside down.
  if (witnesses.length > 0 && witnesses.every(({ turn }) => turn.value < 0)) {
    const { comparison } = witnesses.find((each) => each.comparison.reference.oriented()) ?? witnesses[0]
    return [...findings, finding(comparison, 'turn', reversal(comparison, true, backwards))]
  }
  if (backwards) return [...findings, finding(laser!, 'forward', reversal(laser!, false, true))]

  if (!own[0]?.odometer.scaled) return findings
  if (forward && isOff(forward))
    return [...findings, finding(laser!, 'forward', scale(laser!, factorIn(laser, 'turn'), forward))]
  const measures = witnesses.filter(({ comparison }) => trustGyro || comparison !== gyro)
  if (measures.length === 0 || !measures.every(({ turn }) => isOff(turn))) return findings
  const [{ comparison, turn }] = measures
  return [...findings, finding(comparison, 'turn', scale(comparison, turn, null))]
}
