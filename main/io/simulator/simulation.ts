import type { Message } from '../../messages'
import { type Body, bodyAtStart, stepBody, STEPS_PER_SECOND, STILL } from './body'
import { type Fault, type FaultName, FAULTS } from './faults'
import { type Pilot, tour, weaveThenTour } from './pilots'
import { createSensors } from './sensors'
import { odometryIncrements, tagSightings } from './tags'
import { randomStream, type Truth, truthOf } from './truth'

export interface SimulationOptions {
  /** An integer; 1 by default. */
  seed?: number
  /** Leave every covariance at zero, as many drivers do. */
  zeroCovariances?: boolean
  /** False leaves out the laser, which takes most of the time. The other sensors read the same. */
  scans?: boolean
  /** False leaves out the watchtowers and tags. */
  tags?: false | { falseFraction: number }
  fault?: FaultName
}

export interface Simulation {
  body: Body
  /** Without one the robot brakes. It is dropped when it has arrived. */
  pilot: Pilot | null
  /** Advances by one step, and gives the messages received in it. */
  step(): Message[]
}

/** A robot at the start mark, about to tour the building. */
export function createSimulation({
  seed = 1,
  zeroCovariances = false,
  scans = true,
  tags = { falseFraction: 0 },
  fault,
}: SimulationOptions): Simulation {
  const { needsMotion, move, counts, send }: Fault = fault ? FAULTS[fault] : {}
  const truth = truthOf(seed)
  const slip = randomStream(seed, 'slip')
  const sensors = createSensors({ seed, truth, zeroCovariances }, scans)
  if (tags) sensors.push(odometryIncrements(), tagSightings(seed, tags.falseFraction))
  let steps = 0
  const simulation: Simulation = {
    body: bodyAtStart(),
    pilot: needsMotion ? weaveThenTour(() => simulation.body) : tour(() => simulation.body, true),
    step() {
      if (steps > 0) {
        const wanted = simulation.pilot?.next().value
        if (!wanted) simulation.pilot = null
        const next = stepBody(simulation.body, wanted || STILL, truth, slip)
        simulation.body = move?.(next, simulation.body, steps / STEPS_PER_SECOND) ?? next
      }
      const { body } = simulation
      const sensed = counts
        ? {
            ...body,
            wheels: { left: counts.left * body.wheels.left, right: counts.right * body.wheels.right },
          }
        : body
      const messages: Message[] = []
      for (const sensor of sensors) messages.push(...sensor(steps, sensed))
      steps++
      return send ? messages.flatMap(send) : messages
    },
  }
  return simulation
}

/** `duration` seconds of the route, in the order received. Every pass over `messages` gives the same. */
export function simulateMessages(options: SimulationOptions & { duration: number }): {
  truth: Truth
  messages: Iterable<Message>
} {
  return {
    truth: truthOf(options.seed ?? 1),
    messages: {
      *[Symbol.iterator]() {
        const simulation = createSimulation(options)
        const last = Math.round(options.duration * STEPS_PER_SECOND)
        for (let step = 0; step <= last; step++) yield* simulation.step()
      },
    },
  }
}
