import type { Pose2 } from '../../../math/se2'
import type { WheelSeries } from '../series'
import type { CalibrationInput, MountFrame } from '../types'
import type { GyroSeries } from './gyro'

/** How the sensor moved between two moments of its own clock, seen from where it was at the first. */
export interface SensorMotion {
  from: number
  to: number
  /** Null where the scans could not be matched. */
  motion: Pose2 | null
  /** As the matcher states them. Infinite for a position that the scene does not fix, as in a corridor. */
  variances: { position: number; yaw: number }
}

/** One drive: the wheels beside the motions of a sensor whose place on the robot is not known. */
export interface MountRun {
  name: string
  /** When the run began by the wheels' clock, and its seconds. */
  start: number
  duration: number
  /** Radians, with the sides and signs of the encoder settings applied. */
  wheels: WheelSeries
  /** The wheels were given as counts, so the counts per turn may be at fault. */
  counted: boolean
  /** In the order of time. */
  motions: SensorMotion[]
  /** The time offset that arrival times suggest. Null where both share their rows, so that there is none. */
  clockOffset: number | null
  gyro?: GyroSeries
  frame?: MountFrame
}

export interface MountInput extends Omit<CalibrationInput, 'runs'> {
  runs: MountRun[]
}
