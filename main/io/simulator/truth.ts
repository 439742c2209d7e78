import { TYPICAL_SLIP_SIGMA } from '../../estimation/odometry/odometry'
import type { WheelGeometry } from '../../estimation/odometry/types'
import { type Random, seededRandom } from '../../math/random'
import type { Pose2 } from '../../math/se2'
import type { Vector3 } from '../../messages'

/** What the simulated robot believes of itself. */
export const NOMINAL: Readonly<WheelGeometry> = { leftRadius: 0.05, rightRadius: 0.05, baseline: 0.3 }
export const TICKS_PER_REV = 4096
export const BASE_FROM_LASER: Readonly<Pose2> = { x: 0.12, y: 0.02, yaw: 0 }

const NOISE = {
  /** Of each wheel's travel, in metres per √metre. */
  slipSigma: TYPICAL_SLIP_SIGMA,
  gyroSigma: 0.004,
  accelerationSigma: 0.04,
  rangeSigma: 0.01,
  mapPositionSigma: 0.03,
  mapYawSigma: 0.015,
}

export interface Truth extends WheelGeometry {
  gyroBias: Vector3
  noise: typeof NOISE
}

/** Add new streams at the end: a stream's place decides its numbers. */
const STREAMS = ['geometry', 'slip', 'gyroBias', 'imu', 'scan', 'mapPose', 'tags', 'falseTags'] as const

/** Each use of chance has its own stream, so that changing one sensor leaves the others as they were. */
export function randomStream(seed: number, name: (typeof STREAMS)[number]): Random {
  const seeds = seededRandom(seed)
  for (let skipped = 0; skipped < STREAMS.indexOf(name); skipped++) seeds.uniform()
  return seededRandom(Math.floor(seeds.uniform(0, 2 ** 31)))
}

function eitherSign(random: Random, low: number, high: number): number {
  return (random.uniform() < 0.5 ? -1 : 1) * random.uniform(low, high)
}

/** Each length is 1–3% from nominal, and the radii are 0.4–0.8% apart. */
export function truthOf(seed: number): Truth {
  const random = randomStream(seed, 'geometry')
  const shared = eitherSign(random, 0.014, 0.026)
  const apart = eitherSign(random, 0.002, 0.004)
  const bias = randomStream(seed, 'gyroBias')
  const biasOfAxis = (): number => eitherSign(bias, 0.001, 0.003)
  return {
    leftRadius: NOMINAL.leftRadius * (1 + shared - apart),
    rightRadius: NOMINAL.rightRadius * (1 + shared + apart),
    baseline: NOMINAL.baseline * (1 + eitherSign(random, 0.01, 0.03)),
    gyroBias: [biasOfAxis(), biasOfAxis(), biasOfAxis()],
    noise: { ...NOISE },
  }
}
