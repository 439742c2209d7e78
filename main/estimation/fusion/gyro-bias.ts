import type { Vector3 } from '../../math/se3'
import type { ImuMessage, MessageOf } from '../../messages'

/** Wheels slower than this stand still, in m/s or rad/s. */
const STILL = 1e-3
/** Seconds next to a motion that do not count as rest: the body rocks, and the wheels report late. */
const MARGIN = 0.2
/** Wheels that are silent for longer may have moved meanwhile. */
const SILENCE = 1
/** A faster turn, in rad/s, is no bias: the robot is being carried. */
const LARGEST_BIAS = 0.1
/** Readings at rest before their mean is used. */
const LEAST_READINGS = 20
/** Seconds of rest after which older readings fade, since a bias follows the temperature. */
const MEMORY = 30

/** What a gyro reads at rest about its own axes, and the standard error of that, in rad/s. */
export interface GyroBias {
  rate: Vector3
  sigma: Vector3
}

export interface BiasLearner {
  seeWheels(message: MessageOf<'odometry'>, stamp: number): void
  seeGyro(message: ImuMessage, stamp: number): void
  /** Null until the robot has stood for long enough. */
  bias(): GyroBias | null
}

/** Averages the gyro's readings that the wheels later confirm to have been taken at rest. */
export function createBiasLearner(): BiasLearner {
  const rate: Vector3 = [0, 0, 0]
  const variance: Vector3 = [0, 0, 0]
  let count = 0
  let learnedAt = NaN
  let pending: { stamp: number; angular: Vector3 }[] = []
  let wheels: { stamp: number; place: number[] } | null = null
  let restFrom = Infinity

  function learn(angular: Vector3, stamp: number): void {
    const interval = stamp - learnedAt
    learnedAt = stamp
    count = Math.min(count + 1, interval > 0 && interval < SILENCE ? MEMORY / interval : Infinity)
    angular.forEach((value, i) => {
      const offset = value - rate[i]
      rate[i] += offset / count
      variance[i] += (offset * (value - rate[i]) - variance[i]) / count
    })
  }

  return {
    seeWheels({ linear, angular, pose }, stamp) {
      const last = wheels
      const place = [...pose.position, ...pose.orientation]
      wheels = { stamp, place }
      const dt = last ? stamp - last.stamp : 0
      // The pose counts too, as some drivers leave the speeds at zero.
      const isStill =
        !(Math.hypot(linear[0], linear[1]) >= STILL) &&
        Math.abs(angular[2]) < STILL &&
        !last?.place.some((value, i) => Math.abs(place[i] - value) > STILL * dt)
      if (!isStill || dt < 0 || dt > SILENCE) {
        restFrom = Infinity
        pending = []
      } else if (restFrom === Infinity) restFrom = last ? stamp + MARGIN : stamp
      while (pending.length && pending[0].stamp <= stamp - MARGIN) {
        const reading = pending.shift()!
        learn(reading.angular, reading.stamp)
      }
    },
    seeGyro({ angular }, stamp) {
      if (!wheels || stamp < restFrom || stamp > wheels.stamp + SILENCE) return
      if (stamp <= (pending.at(-1)?.stamp ?? -Infinity)) return
      const finite = angular.map((value) => (Number.isFinite(value) ? value : 0)) as Vector3
      if (Math.hypot(...finite) < LARGEST_BIAS) pending.push({ stamp, angular: finite })
    },
    bias: () =>
      count < LEAST_READINGS
        ? null
        : { rate: [...rate], sigma: variance.map((value) => Math.sqrt(value / count)) as Vector3 },
  }
}

export function withoutBias(message: ImuMessage, bias: GyroBias | null): ImuMessage {
  if (!bias) return message
  return { ...message, angular: message.angular.map((value, i) => value - bias.rate[i]) as Vector3 }
}
