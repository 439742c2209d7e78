import type { ScanMessage } from '../../../main/messages'

/** The first beam looks ahead, and each next one a quarter turn further left. */
export function scanOf(ranges: number[], changes: Partial<ScanMessage> = {}): ScanMessage {
  return {
    type: 'scan',
    topic: '/scan',
    stamp: 1,
    received: 1,
    frame: 'base_link',
    angleMin: 0,
    angleIncrement: Math.PI / 2,
    timeIncrement: 0,
    scanTime: 0,
    rangeMin: 0.1,
    rangeMax: 30,
    ranges: Float32Array.from(ranges),
    ...changes,
  }
}
