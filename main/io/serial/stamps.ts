import type { Frame, Reading } from './types'

const LEAST_INTERVAL = 1e-6
/** Lines that arrive together, before anything is known of their rate. */
const FIRST_PERIOD = 1e-3
/** A device's clock that is further than this from ours, in seconds, has restarted or was misread. */
const CLOCK_JUMP = 1
/** How fast a device's clock is drawn toward ours; a ceramic resonator drifts by half of this. */
const SLEW = 0.01

/** Gives the frames of one read their times. Those that came together are spread over the time before. */
export function createStamper(): (frames: (Frame | null)[], received: number) => Reading[] {
  let previous: Reading | null = null
  let lastRead: number | null = null
  let period: number | null = null
  let index = 0

  return (frames, received) => {
    if (!frames.length) return []
    const share = lastRead === null ? null : (received - lastRead) / frames.length
    // A burst that follows a silence is not stretched across it.
    const spacing = share === null ? FIRST_PERIOD : Math.min(share, 2 * (period ?? share))
    if (share !== null) period = period === null ? share : period + (spacing - period) / 8
    lastRead = received

    return frames.flatMap((frame, position) => {
      index++
      if (!frame) return []
      let stamp = received - (frames.length - 1 - position) * spacing
      if (previous?.deviceTime !== undefined && frame.deviceTime !== undefined) {
        const elapsed = frame.deviceTime - previous.deviceTime
        const lag = stamp - (previous.stamp + elapsed)
        if (elapsed >= 0 && Math.abs(lag) < CLOCK_JUMP) {
          stamp += Math.sign(lag) * Math.min(Math.abs(lag), SLEW * elapsed) - lag
        }
      }
      if (previous) stamp = Math.max(stamp, previous.stamp + LEAST_INTERVAL)
      previous = { ...frame, stamp, received, index }
      return [previous]
    })
  }
}
