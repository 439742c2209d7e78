import { between } from '../../math/se2'
import { type Body, clamp, isMoving, STEP, STILL, TOP_ACCELERATION, TOP_SPEED, type Twist } from './body'
import { wayToRoute } from './rejoin'
import { ROUTE, type Waypoint } from './world'

/** Yields the speeds that it wants for each step, and ends when it has arrived. */
export type Pilot = Generator<Twist, void, void>
type Look = () => Body

type Direction = 'clockwise' | 'counterclockwise'
export type Drive =
  | { drive: 'line'; length: number }
  | { drive: 'spin'; turns: number; direction: Direction }
  | { drive: 'square'; side: number; direction: Direction }

const CAREFUL: Twist = { linear: 0.5, angular: 1.2 }
/** Sensors are first seen at rest, as on a robot that has just been switched on. */
const STEPS_AT_REST = 200

/** The speed from which gentle braking ends after `remaining`. */
function brakingSpeed(axis: keyof Twist, remaining: number): number {
  return Math.sqrt(0.8 * TOP_ACCELERATION[axis] * remaining)
}

function* halt(look: Look): Pilot {
  while (isMoving(look())) yield STILL
}

/** Straight on or on the spot, by the wheels alone. */
function* move(look: Look, axis: keyof Twist, amount: number): Pilot {
  yield* halt(look)
  for (let remaining = Math.abs(amount); remaining > 1e-9;) {
    const speed = Math.min(CAREFUL[axis], brakingSpeed(axis, remaining), remaining / STEP)
    yield { ...STILL, [axis]: Math.sign(amount) * speed }
    if (look().blocked) return
    remaining -= Math.abs(look().driven[axis]) * STEP
  }
  yield* halt(look)
}

export function* performDrive(look: Look, drive: Drive): Pilot {
  if (drive.drive === 'line') return yield* move(look, 'linear', drive.length)
  const turn = (drive.direction === 'clockwise' ? -2 : 2) * Math.PI
  if (drive.drive === 'spin') return yield* move(look, 'angular', drive.turns * turn)
  for (let side = 0; side < 4; side++) {
    yield* move(look, 'linear', drive.side)
    if (look().blocked) return
    yield* move(look, 'angular', turn / 4)
  }
}

/** By the true pose, as a robot that is well localised. An `exact` approach neither cuts nor overshoots. */
function* goTo(look: Look, goal: Waypoint, exact: boolean): Pilot {
  for (;;) {
    const { x, y } = between(look().mapFromBase, { x: goal.x, y: goal.y, yaw: 0 })
    const distance = Math.hypot(x, y)
    if (distance < goal.reach) break
    const bearing = Math.atan2(y, x)
    const aim = Math.max(0, 1 - Math.abs(bearing) / (exact ? 0.1 : 1.2))
    yield {
      linear: aim * Math.min(goal.speed, brakingSpeed('linear', distance)),
      angular: clamp(2.5 * bearing, TOP_SPEED.angular),
    }
  }
  if (goal.turns) yield* move(look, 'angular', 2 * Math.PI * goal.turns)
}

export function* tour(look: Look, fromRest: boolean): Pilot {
  for (let step = 0; fromRest && step < STEPS_AT_REST; step++) yield STILL
  yield* halt(look)
  const { way, index } = wayToRoute(look().mapFromBase)
  for (const corner of way) yield* goTo(look, corner, true)
  for (let next = index; ; next++) yield* goTo(look, ROUTE[next % ROUTE.length], false)
}

export function* hold(twist: Twist): Pilot {
  for (;;) yield twist
}

/** A short rest and a slalom, which shows the wheels and the gyro at work within seconds; then the tour. */
export function* weaveThenTour(look: Look): Pilot {
  for (let step = 0; step < STEPS_AT_REST / 4; step++) yield STILL
  for (let seconds = 0; seconds < 6; seconds += STEP)
    yield { linear: 0.25, angular: 0.9 * Math.cos((Math.PI * seconds) / 1.5) }
  yield* tour(look, false)
}
