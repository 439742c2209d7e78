import { conjugate, rotate, type Vector3 } from '../../math/quaternion'
import { dot } from '../../math/statistics'
import { type Context, severityFor } from './context'
import { emptyTally, entryOf, type Family, figure, note, type Report, spanOf, type Tally } from './family'
import type { Mounts } from './mounts'
import { Trail } from './trail'
import type { Finding } from './types'

export interface Imus extends Family {
  /** Which way is up in the IMU's frame: not `certain` where it may as well be down, `disputed` by its mount. */
  upOf(topic: string): { axis: Vector3; certain: boolean; disputed: boolean }
}

const GRAVITY = 9.80665
/** The share by which an accelerometer that nobody calibrated may be off. */
const SCALE_TOLERANCE = 0.2
/** Below this many m/s², the driver has taken gravity out. */
const WEIGHTLESS = 0.6
/** Radians. Steeper than any ramp that a robot stays on. */
const STEEPEST = Math.PI / 6
/** In rad/s, nearly two turns a second. In °/s it is a gentle curve. */
const FASTEST_TURN = 12
const BLOCK_READINGS = 10
const FEWEST_FAST_BLOCKS = 3

interface Readings {
  frame: string
  seen: Tally
  /** Sums over the readings that have an acceleration. */
  felt: Vector3
  feltCount: number
  /** Sums over the present block. */
  blockFelt: Vector3
  blockRates: Vector3
  fast: Tally
  fastest: number
  sizes: Trail
  rates: Trail
}

export const DEGREES_FIX =
  'In the driver, multiply the rates by π/180, and their variances by the square of that.'

const lengthOf = (vector: Vector3): number => Math.sqrt(dot(vector, vector))

function add(total: Vector3, vector: Vector3): void {
  for (let axis = 0; axis < 3; axis++) total[axis] += vector[axis]
}

export function watchImus(context: Context, mounts: Mounts): Imus {
  const imus = new Map<string, Readings>()

  /** Up by gravity and by the mount, and the angle between the two. */
  function verticals(topic: string): { felt: Vector3 | null; stated: Vector3 | null; angle: number } {
    const imu = imus.get(topic)
    const mount = imu && mounts.of(topic, imu.frame)
    const stated = mount ? rotate(conjugate(mount.orientation), [0, 0, 1]) : null
    const size = imu ? lengthOf(imu.felt) : 0
    const felt =
      imu && size > WEIGHTLESS * imu.feltCount ? (imu.felt.map((value) => value / size) as Vector3) : null
    return {
      felt,
      stated,
      angle: felt && stated ? Math.acos(Math.max(-1, Math.min(1, dot(felt, stated)))) : 0,
    }
  }

  function checkGravity(topic: string, imu: Readings, { findings, unchecked }: Report): void {
    const { felt, stated, angle } = verticals(topic)
    if (!felt) {
      unchecked.push(`The units and mount of ${topic}: its accelerations hold no gravity.`)
      return
    }
    const size = lengthOf(imu.felt) / imu.feltCount
    const mean = `(${felt.map((value) => (value * size).toFixed(2)).join(', ')})`
    const found = (rest: Pick<Finding, 'message' | 'fix' | 'plot'>): void => {
      const severity = severityFor(context, topic)
      findings.push({
        code: 'imu-gravity',
        severity,
        subject: topic,
        ...rest,
        ...spanOf(imu.seen),
        concerns: ['filter'],
      })
    }
    if (Math.abs(size / GRAVITY - 1) > SCALE_TOLERANCE) {
      const inG = Math.abs(size - 1) < 0.3
      found({
        message: `${topic} measures gravity as ${figure(size)}, not 9.81 m/s²${inG ? ': its accelerations are in g' : ''}.`,
        fix: inG
          ? 'In the driver, multiply the accelerations by 9.80665.'
          : `Check the accelerometer's range and units in the driver: the readings need a factor of ${figure(GRAVITY / size)}.`,
        plot: imu.sizes.plot('Acceleration', 'm/s²', { label: 'Gravity', value: GRAVITY }),
      })
    }
    if (!stated)
      unchecked.push(`The mount of ${topic}, which feels gravity as ${mean}: no transform states it.`)
    else if (angle > STEEPEST)
      found({
        message: `${topic} feels gravity as ${mean}, which is ${figure((angle * 180) / Math.PI)}° from where the mount of ${imu.frame} puts it.`,
        fix: `Correct the roll and pitch of ${imu.frame} in the URDF. At rest, the axis that points up must read +9.81; a driver that reports north-east-down needs converting.`,
      })
  }

  return {
    upOf(topic) {
      const { felt, stated, angle } = verticals(topic)
      // An IMU that hangs upside down reads like one whose driver gives gravity the other sign.
      const certain = stated ? angle <= STEEPEST : !!felt && felt[2] > -Math.SQRT1_2
      return { axis: felt ?? stated ?? [0, 0, 1], certain, disputed: angle > STEEPEST }
    },
    push(message, time) {
      if (message.type !== 'imu') return
      const imu = entryOf(imus, message.topic, (): Readings => ({
        frame: message.frame,
        seen: emptyTally(),
        felt: [0, 0, 0],
        feltCount: 0,
        blockFelt: [0, 0, 0],
        blockRates: [0, 0, 0],
        fast: emptyTally(),
        fastest: 0,
        sizes: new Trail(),
        rates: new Trail(),
      }))
      note(imu.seen, time)
      const { acceleration, angular } = message
      if (message.accelerationCovariance[0] !== -1 && lengthOf(acceleration) < 1e6) {
        add(imu.felt, acceleration)
        add(imu.blockFelt, acceleration)
        imu.feltCount++
      }
      if (message.angularCovariance[0] !== -1 && lengthOf(angular) < 1e6) add(imu.blockRates, angular)
      if (imu.seen.count % BLOCK_READINGS) return
      const rate = lengthOf(imu.blockRates) / BLOCK_READINGS
      imu.sizes.add(time, lengthOf(imu.blockFelt) / BLOCK_READINGS)
      imu.rates.add(time, rate)
      imu.fastest = Math.max(imu.fastest, rate)
      if (rate > FASTEST_TURN) note(imu.fast, time)
      imu.blockFelt.fill(0)
      imu.blockRates.fill(0)
    },
    report(into) {
      for (const [topic, imu] of imus) {
        if (imu.seen.count < BLOCK_READINGS) continue
        checkGravity(topic, imu, into)
        if (imu.fast.count < FEWEST_FAST_BLOCKS || imu.fast.end - imu.fast.start < 0.5) continue
        into.findings.push({
          code: 'imu-units',
          severity: severityFor(context, topic),
          subject: topic,
          message: `${topic} reports turns of up to ${figure(imu.fastest)} rad/s, which no wheeled robot makes. Its gyro appears to be in degrees per second.`,
          fix: DEGREES_FIX,
          ...spanOf(imu.fast),
          plot: imu.rates.plot('Rate of turn', 'rad/s'),
          concerns: ['filter'],
        })
      }
    },
  }
}
