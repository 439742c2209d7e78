/** Long enough to steady a 1 Hz topic, short enough to show one that stops. */
const WINDOW = 2

export interface RateMeter {
  add(topic: string, received: number): void
  /** `now` is on the clock of `received`. */
  read(topic: string, now: number): { count: number; rate: number }
}

export function createRateMeter(): RateMeter {
  const topics = new Map<
    string,
    { count: number; rate: number; since: number; inWindow: number; last: number }
  >()
  return {
    add: (topic, received) => {
      const meter = topics.get(topic)
      if (!meter)
        return void topics.set(topic, { count: 1, rate: 0, since: received, inWindow: 0, last: received })
      meter.count++
      meter.inWindow++
      meter.last = received
      const seconds = received - meter.since
      const firstWindow = meter.inWindow === meter.count - 1
      if (seconds >= WINDOW || (firstWindow && seconds > 0.2)) meter.rate = meter.inWindow / seconds
      if (seconds >= WINDOW || seconds < 0) Object.assign(meter, { since: received, inWindow: 0 })
    },
    read: (topic, now) => {
      const meter = topics.get(topic)
      if (!meter) return { count: 0, rate: 0 }
      const stopped = now - meter.last > Math.max(WINDOW, 3 / meter.rate)
      return { count: meter.count, rate: stopped ? 0 : meter.rate }
    },
  }
}
