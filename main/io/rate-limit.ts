import { LIMITS, pastLimit } from '../limits'
import type { Sink } from './source'

/**
 * Gives whether a live message may pass, and tells once of each topic that floods.
 * Seconds are counted by `time`, when the robot's side received it, so that the backlog after a stall is no flood.
 */
export function createRateLimit(sink: Sink): (topic: string, time: number) => boolean {
  const topics = new Map<
    string,
    { since: number; wall: number; last: number; count: number; told: boolean }
  >()
  return (topic, time) => {
    const wall = performance.now()
    const second = topics.get(topic) ?? { since: time, wall, last: time, count: 0, told: false }
    topics.set(topic, second)
    // A simulation's clock may stand still while its messages go on.
    if (Math.abs(time - second.since) >= 1 || (time === second.last && wall - second.wall >= 1000))
      Object.assign(second, { since: time, wall, count: 0 })
    second.last = time
    if (++second.count <= LIMITS.messageRate) return true
    if (!second.told) {
      const message = `${topic} brings ${pastLimit(LIMITS.messageRate, 'messages a second')}. The rest of each second is dropped, and not recorded. Slow its publisher down.`
      sink({ type: 'notice', level: 'warning', message })
    }
    second.told = true
    return false
  }
}
