// One robot's wheels and odometry, each beside its gyro and its laser.
import type { Roles } from '../../../estimation/topics'
import { IDENTITY, type Pose2 } from '../../../math/se2'
import type { Clocks } from '../clocks'
import { entryOf, type Family, type Report } from '../family'
import type { Imus } from '../imu'
import type { Mounts } from '../mounts'
import type { Finding, HealthSettings } from '../types'
import { compare, type Comparison } from './comparison'
import { steadyFaults } from './faults'
import { readOdometry, readWheels } from './odometers'
import { readGyro, readLaser } from './references'
import { merged, type Seen, slipFindings } from './slip-findings'

const MOST_WINDOWS = 600
const MOST_SLIPS = 200

function turnsRightly(comparison: Comparison): boolean {
  const { turn, lopsided } = comparison.judge().relation
  return !lopsided && turn !== null && turn !== 'erratic' && turn.steady && turn.value > 0
}

function whyUnjudged(own: Comparison[], inStep: (comparison: Comparison) => boolean): string[] {
  return own.flatMap((comparison) => {
    const { odometer, reference, overlaps } = comparison
    const { turn, lopsided } = comparison.judge().relation
    const pair = `${odometer.topic} against ${reference.topic}`
    if (!inStep(comparison)) return [`${pair}: they are stamped by different clocks.`]
    if (!overlaps) return [`${pair}: they have no usable readings with stamps in common.`]
    if (!turn) return [`The sign and scale of ${pair}: the robot turned too little.`]
    const steady = lopsided || (turn !== 'erratic' && turn.steady)
    return steady ? [] : [`The sign and scale of ${pair}: their turns have no steady relation.`]
  })
}

export function watchRobot(
  roles: Roles,
  settings: HealthSettings,
  { mounts, imus, clocks }: { mounts: Mounts; imus: Imus; clocks: Clocks },
): Family {
  const odometers = [
    ...(roles.wheels ? [readWheels(roles.wheels, settings)] : []),
    ...(roles.odometry ? [readOdometry(roles.odometry)] : []),
  ]
  function byWheels(from: number, to: number): Pose2 {
    const sums = odometers.find(({ scaled }) => scaled)?.trace.between(from, to)
    return sums
      ? { x: sums[0] * Math.cos(sums[1] / 2), y: sums[0] * Math.sin(sums[1] / 2), yaw: sums[1] }
      : IDENTITY
  }
  const references = [
    ...(roles.imu ? [readGyro(roles.imu, imus)] : []),
    ...(roles.scan && odometers.length > 0 ? [readLaser(roles.scan, mounts, byWheels)] : []),
  ]
  const byOdometer = odometers.map((odometer) => references.map((reference) => compare(odometer, reference)))
  const comparisons = byOdometer.flat()
  // What was found in windows that have since been dropped.
  const earlierFaults = new Map<string, Finding>()
  let earlierSlips: Seen[] = []

  const inStep = ({ odometer, reference }: Comparison): boolean =>
    clocks.isOff(odometer.topic) === clocks.isOff(reference.topic)
  const faults = (trustGyro: boolean): Finding[] =>
    byOdometer
      .flatMap((own) => steadyFaults(own.filter(inStep), trustGyro))
      .sort((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'))
  const gyroIsSound = ({ findings }: Report): boolean =>
    !findings.some(({ code, subject }) => code === 'imu-units' && subject === roles.imu)

  function retire(comparison: Comparison): void {
    const ofImus: Report = { findings: [], unchecked: [] }
    imus.report(ofImus, 0)
    for (const fault of faults(gyroIsSound(ofImus))) entryOf(earlierFaults, fault.code, () => fault)
    const slips = comparison.retire().map((slip) => ({ ...slip, by: comparison }))
    earlierSlips = merged([...earlierSlips, ...slips]).slice(0, MOST_SLIPS)
  }

  function unjudged(): string[] {
    if (odometers.length === 0)
      return roles.imu
        ? [`The sign and scale of ${roles.imu}'s gyro: there are no wheels to compare it with.`]
        : []
    if (references.length === 0)
      return ['The sign, scale and slip of the wheels: there is no gyro or laser to compare them with.']
    const reasons = odometers.flatMap((odometer, i) => {
      const silence = odometer.silence()
      return silence ? [`The wheels on ${odometer.topic}: ${silence}.`] : whyUnjudged(byOdometer[i], inStep)
    })
    if (!odometers.some(({ scaled }) => scaled))
      reasons.push('The scale of the wheels: there is no odometry, and the profile has no geometry.')
    if (!roles.scan) reasons.push('The distance travelled, and slip in a straight line: there is no laser.')
    return reasons
  }

  return {
    push(message, time) {
      const odometer = odometers.find(({ topic }) => topic === message.topic)
      const reference = references.find(({ topic }) => topic === message.topic)
      if (!odometer && !reference) return
      odometer?.push(message, time)
      const observed = reference?.push(message, time) ?? []
      for (const comparison of comparisons) {
        comparison.advance(comparison.reference === reference ? observed : [])
        if (comparison.windows.length >= MOST_WINDOWS) retire(comparison)
      }
    },
    report(into) {
      const trustGyro = gyroIsSound(into)
      // Odometry is made from the wheels, so what both show is one fault.
      const once = new Map<string, Finding>()
      for (const fault of [
        ...odometers.flatMap((each) => each.wraps()),
        ...earlierFaults.values(),
        ...faults(trustGyro),
      ])
        if (trustGyro || fault.code !== 'imu-units') entryOf(once, fault.code, () => fault)
      const reversed = once.get('wheel-reversed')
      // Where gravity and the mount disagree, the gyro's sign is no evidence against the wheels.
      if (reversed?.severity === 'warning' && roles.imu && imus.upOf(roles.imu).disputed)
        once.delete('wheel-reversed')
      else if (reversed) {
        once.delete('wheel-scale')
        // A mirrored motor is common, and the robot's own driver may well allow for it.
        const allowedFor = reversed.subject === roles.wheels && byOdometer[1]?.some(turnsRightly)
        if (allowedFor)
          once.set(reversed.code, {
            ...reversed,
            severity: 'warning',
            message: `${reversed.message} ${roles.odometry} turns the right way.`,
          })
      }
      into.findings.push(...once.values())

      // Where another fault sets two sensors apart, that is not slip.
      const fit = comparisons
        .filter(inStep)
        .filter(
          ({ odometer, reference }) =>
            !odometer.silence() && (reference.kind === 'laser' || (trustGyro && !once.has('imu-units'))),
        )
      const current = once.has('wheel-reversed')
        ? []
        : fit.flatMap((by) => by.judge().slips.map((slip) => ({ ...slip, by })))
      const slips = merged([...earlierSlips.filter(({ by }) => fit.includes(by)), ...current])
      into.findings.push(...slipFindings(slips))
      into.unchecked.push(...unjudged())
    },
  }
}
