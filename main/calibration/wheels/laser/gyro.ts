import type { Vector3 } from '../../../messages'
import { countsAt } from '../series'

/** Radians turned since the first reading, about the base's x, y and z. Times rise strictly. */
export interface GyroSeries {
  t: number[]
  angles: [roll: number[], pitch: number[], yaw: number[]]
}

/** Radians: the turn about the vertical, and the most that the robot leaned from how it stood at first. */
export interface GyroMotion {
  turn: number
  tilt: number
}

const LONGEST_GAP_SECONDS = 0.3
const TILT_SAMPLES = 10

export function emptyGyro(): GyroSeries {
  return { t: [], angles: [[], [], []] }
}

/** Adds a reading of the rates. Nothing is integrated across a dropout. */
export function addGyroReading({ t, angles }: GyroSeries, stamp: number, rates: Vector3): void {
  const seconds = stamp - (t.at(-1) ?? -Infinity)
  if (!(seconds > 0) || !rates.every(Number.isFinite)) return
  t.push(stamp)
  angles.forEach((angle, axis) =>
    angle.push((angle.at(-1) ?? 0) + (seconds > LONGEST_GAP_SECONDS ? 0 : rates[axis] * seconds)),
  )
}

/** Null where the readings do not cover the span. */
export function gyroMotion({ t, angles }: GyroSeries, from: number, to: number): GyroMotion | null {
  if (!(from >= t[0] && to <= t[t.length - 1])) return null
  const [roll, pitch, yaw] = angles
  const leanAt = (time: number): number[] => countsAt({ t, left: roll, right: pitch }, time)
  const yawAt = (time: number): number => countsAt({ t, left: yaw, right: yaw }, time)[0]
  const first = leanAt(from)
  let tilt = 0
  for (let i = 1; i <= TILT_SAMPLES; i++) {
    const time = from + ((to - from) * i) / TILT_SAMPLES
    // A level robot's mean rate over the whole drive is the gyro's bias.
    const share = (time - from) / (t[t.length - 1] - t[0])
    const lean = leanAt(time).map((angle, axis) => angle - first[axis] - share * angles[axis][t.length - 1])
    tilt = Math.max(tilt, Math.hypot(...lean))
  }
  return { turn: yawAt(to) - yawAt(from), tilt }
}
