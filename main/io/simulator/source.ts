import { UserError } from '../../errors'
import type { Sink, Source } from '../source'
import { bodyAtStart, clamp, isMoving, STEP, TOP_SPEED, type Twist } from './body'
import { type Drive, hold, performDrive, type Pilot, tour } from './pilots'
import { TOPICS } from './sensors'
import { createSimulation, type SimulationOptions } from './simulation'

export type { Drive }

export interface SimulatorOptions extends SimulationOptions {
  /** 'route' by default. */
  driver?: 'route' | 'manual'
  /** Simulated seconds per second; Infinity runs as fast as it can. */
  speed?: number
  /** Simulated time stands still while this is true. */
  isHeld?(): boolean
}

export interface SimulatorState {
  /** 'drive' lasts from `perform` until the robot stands still again; then it is 'manual'. */
  driver: 'route' | 'manual' | 'drive'
  moving: boolean
  speed: number
  /** A wall stopped the robot, and it has not moved since. */
  blocked: boolean
}

export interface SimulatorControls {
  /** Shares of the top speeds, −1 to 1. The robot stops unless this is repeated within half a second. */
  drive(twist: Twist): void
  followRoute(): void
  stop(): void
  /** Steered by the robot's own odometry. A wall ends it. */
  perform(drive: Drive): void
  /** Carries the robot to the start mark at once, without turning its wheels. */
  returnToStart(): void
  setSpeed(factor: number): void
  state(): SimulatorState
}

const KEY_TIMEOUT_MS = 500
const PERIOD_MS = 10
/** The longest that one burst of steps holds the event loop. */
const BURST_MS = 8
/** Real time that was missed beyond this, as in a suspend, is not made up. */
const CATCH_UP_MS = 500

function checkedSpeed(factor: number): number {
  if (factor > 0) return factor
  throw new UserError(`The simulator cannot run at a speed of ${factor}. Give a factor above zero.`)
}

export function openSimulator(options: SimulatorOptions, sink: Sink): Source & SimulatorControls {
  const simulation = createSimulation(options)
  let speed = checkedSpeed(options.speed ?? 1)
  let driver: SimulatorState['driver'] = options.driver ?? 'route'
  if (driver === 'manual') simulation.pilot = null
  let keyExpires = Infinity
  let nextStepAt = 0
  let closed = false

  function steer(by: SimulatorState['driver'], pilot: Pilot | null, expires = Infinity): void {
    driver = by
    simulation.pilot = pilot
    keyExpires = expires
  }

  function burst(): void {
    if (closed) return
    const now = performance.now()
    if (now > keyExpires) steer('manual', null)
    nextStepAt = Math.max(nextStepAt, now - CATCH_UP_MS)
    while (nextStepAt <= now && performance.now() - now < BURST_MS) {
      if (options.isHeld?.()) return void setTimeout(burst, 1)
      nextStepAt += (1000 * STEP) / speed
      for (const message of simulation.step()) {
        sink(message)
        if (closed) return
      }
    }
    if (nextStepAt <= now) setImmediate(burst)
    else setTimeout(burst, PERIOD_MS)
  }

  // The first events come after the caller has the source in hand.
  setImmediate(() => {
    if (!closed) sink({ type: 'topics', topics: TOPICS })
    if (!closed) sink({ type: 'link', state: 'live' })
    nextStepAt = performance.now()
    burst()
  })

  return {
    drive({ linear, angular }) {
      const twist = {
        linear: clamp(linear || 0, 1) * TOP_SPEED.linear,
        angular: clamp(angular || 0, 1) * TOP_SPEED.angular,
      }
      steer('manual', hold(twist), performance.now() + KEY_TIMEOUT_MS)
    },
    followRoute() {
      if (driver !== 'route')
        steer(
          'route',
          tour(() => simulation.body, false),
        )
    },
    stop: () => steer('manual', null),
    perform: (drive) =>
      steer(
        'drive',
        performDrive(() => simulation.body, drive),
      ),
    returnToStart() {
      steer('manual', null)
      simulation.body = bodyAtStart(simulation.body.wheels)
    },
    setSpeed(factor) {
      speed = checkedSpeed(factor)
      nextStepAt = performance.now()
    },
    state: () => ({
      driver: simulation.pilot ? driver : 'manual',
      moving: isMoving(simulation.body),
      speed,
      blocked: simulation.body.blocked,
    }),
    async close() {
      closed = true
    },
  }
}
