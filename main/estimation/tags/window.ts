import type { TagsConfig } from './config'
import { solveTags } from './solve'
import type { Observation, TagEvidence, TagSolution } from './types'

export interface TagWindowJob {
  observations: Observation[]
  config: TagsConfig
  origin: number
  /** Fixed things that only a robot's passing tied to the map: later windows could not place them again. */
  held: TagSolution['fixed']
}

export interface TagsOutput {
  type: 'tags'
  /** Of the newest observation. */
  stamp: number
  solution: TagSolution
}

export interface TagWindow {
  add(observation: Observation): void
  job(): TagWindowJob
  /** Gives the solution with the evidence of the whole session. */
  accept(solution: TagSolution): TagSolution
}

const MOST_OBSERVATIONS = 50_000
/** Of each watchtower's sightings of one fixed tag, which stay useful after they leave the window. */
const MOST_TIMELESS = 20

export function solveTagWindow({ observations, config, origin, held }: TagWindowJob): TagSolution {
  // The graph is only for export, and too large to send between threads every second.
  return { ...solveTags(observations, config, { origin, start: held }), graph: undefined } as TagSolution
}

/** The last `config.window` seconds of observations, in bounded memory. */
export function createTagWindow(config: TagsConfig): TagWindow {
  const seen = new Map<number, { last: number; observers: Map<string, number> }>()
  const timeless = new Map<string, Observation[]>()
  const placed = new Map<string, { since: number; thing: TagSolution['fixed'][number] }>()
  let sightLines = new Set<string>()
  let recent: Observation[] = []
  let origin: number | undefined
  let newest = 0

  function prune(): void {
    const inside = ({ stamp }: Observation): boolean => Math.abs(newest - stamp) <= config.window
    for (const old of recent) {
      const key = old.type === 'sighting' && `${old.tag} ${old.observer}`
      if (key && !inside(old) && sightLines.has(key))
        timeless.set(key, [...(timeless.get(key) ?? []), old].slice(-MOST_TIMELESS))
    }
    recent = recent.filter(inside).slice(-MOST_OBSERVATIONS)
  }

  return {
    add: (observation) => {
      newest = observation.stamp
      origin ??= newest
      if (recent.push(observation) > 2 * MOST_OBSERVATIONS) prune()
      if (observation.type !== 'sighting') return
      const { observers } = seen.get(observation.tag) ?? { observers: new Map<string, number>() }
      observers.set(observation.observer, (observers.get(observation.observer) ?? 0) + 1)
      seen.set(observation.tag, { last: newest - origin, observers })
    },
    job: () => {
      prune()
      const held = [...placed.values()]
        .filter(({ since }) => newest - since > config.window / 2)
        .map(({ thing }) => thing)
      return {
        held,
        observations: [...[...timeless.values()].flat(), ...recent],
        config,
        origin: origin ?? 0,
      }
    },
    accept: (solution) => {
      const ids = new Map(solution.fixed.map(({ name, id }) => [name, id]))
      sightLines = new Set(solution.sightLines.map(({ from, to }) => `${ids.get(to)} ${from}`))
      const surveyed = new Set(solution.fixed.filter((thing) => thing.surveyed).map(({ name }) => name))
      const tied = new Set(solution.sightLines.filter(({ to }) => surveyed.has(to)).map(({ from }) => from))
      for (const thing of solution.fixed) {
        if (thing.surveyed || tied.has(thing.name)) placed.delete(thing.name)
        else placed.set(thing.name, { since: placed.get(thing.name)?.since ?? newest, thing })
      }
      const residuals = new Map(solution.evidence.map(({ id, residual }) => [id, residual]))
      const evidence = [...seen].map(([id, { last, observers }]): TagEvidence => ({
        id,
        last,
        count: [...observers.values()].reduce((sum, count) => sum + count),
        observers: [...observers].map(([name, count]) => ({ name, count })),
        residual: residuals.get(id) ?? null,
      }))
      return { ...solution, evidence: evidence.sort((a, b) => a.id - b.id) }
    },
  }
}
