import {
  createLaserCalibration,
  type LaserCalibration,
  type LaserSettings,
} from '../../../../calibration/wheels/laser/incremental'
import type { WheelCalibration } from '../../../../calibration/wheels/types'
import type { Message } from '../../../../messages'

export interface LaserBatch {
  /** Given with the first batch of a drive only. */
  settings?: LaserSettings
  messages: Message[]
}

export type LaserEstimate = Pick<WheelCalibration, 'progress' | 'nextDrive' | 'faults' | 'excluded'>

/** It stays in the worker between batches, so that each scan is sent and matched once. */
let calibration: LaserCalibration

export function estimateLaserDrive({ settings, messages }: LaserBatch): LaserEstimate {
  if (settings) calibration = createLaserCalibration(settings)
  for (const message of messages) calibration.push(message)
  const { progress, nextDrive, faults, excluded } = calibration.result()
  return { progress, nextDrive, faults, excluded }
}
