import { between, compose, inverse, type Pose3 } from '../../math/se3'
import { type Lab, type Seen, tagName, type View } from './attribute'
import type { TagsConfig } from './config'
import { FEWEST_REAL, type Offset, robustAverage } from './poses'
import { onGrid, poseAt, type Sample, SAME_TIME } from './resample'

/** A watchtower, a fixed tag, or a robot at one time of the grid. */
export interface Node {
  kind: 'watchtower' | 'tag' | 'robot'
  name: string
  id?: number
  /** A robot's time is `step / rate`. */
  step: number
  /** Null until a chain of links joins it to the map. */
  pose: Pose3 | null
  held: boolean
}

export interface Link {
  /** A glimpse is an average of so few sightings that it may be false. */
  kind: 'odometry' | 'sighting' | 'average' | 'glimpse'
  from: Node
  to: Node
  measured: Pose3
  /** For an average, that of one of its `count` sightings. */
  sigma: Offset
  count?: number
}

/** Makes each node when it is first asked for. */
export class Nodes {
  private readonly byKey = new Map<string, Node>()

  private get(kind: Node['kind'], name: string, step = 0, id?: number): Node {
    const key = `${kind} ${step} ${name}`
    const node = this.byKey.get(key) ?? { kind, name, id, step, pose: null, held: false }
    this.byKey.set(key, node)
    return node
  }

  tower(name: string): Node {
    return this.get('watchtower', name)
  }

  tag(id: number): Node {
    return this.get('tag', tagName(id), 0, id)
  }

  robot(name: string, step: number): Node {
    return this.get('robot', name, step)
  }

  /** The end of a view that does not move. */
  fixedEnd({ role, observer, tag }: View): Node {
    return role === 'robot-tag' ? this.tag(tag) : this.tower(observer)
  }

  all(): Node[] {
    return [...this.byKey.values()]
  }
}

/** Seconds without odometry after which it no longer links the times on either side. */
const LONGEST_SILENCE = 2

function odometryLinks(robot: string, track: Sample[], nodes: Nodes, config: TagsConfig): Link[] {
  const grid = [...onGrid(track, config.rate, config.max_gap)]
  return grid.slice(1).flatMap(([step, pose], i): Link[] => {
    const [before, earlier] = grid[i]
    const seconds = (step - before) / config.rate
    if (step - before > 1 && seconds > LONGEST_SILENCE) return []
    const measured = between(earlier, pose)
    const turn = 2 * Math.acos(Math.min(1, Math.abs(measured.orientation[3])))
    // Increments may have been lost in a gap.
    const unknown = step - before > 1 ? seconds : 0
    const sigma = {
      distance: 0.008 * Math.sqrt(seconds) + 0.1 * Math.hypot(...measured.position) + 0.3 * unknown,
      angle: 0.06 * Math.sqrt(seconds) + 0.5 * turn + unknown,
    }
    return [
      { kind: 'odometry', from: nodes.robot(robot, before), to: nodes.robot(robot, step), measured, sigma },
    ]
  })
}

function sightingLinks(view: View, robot: string, lab: Lab, nodes: Nodes, config: TagsConfig): Link[] {
  const { rate, max_gap: maxGap } = config
  const kept = view.seen.filter(({ rejected }) => !rejected)
  const grid = onGrid(kept, rate, maxGap)
  const sigmas = new Map<number, Offset>()
  const odometry = lab.odometry.get(robot) ?? []
  const isNear = (a: Seen, b?: Seen): boolean => !!b && Math.abs(a.stamp - b.stamp) <= maxGap + SAME_TIME
  kept.forEach((seen, i) => {
    const step = Math.round(seen.stamp * rate)
    sigmas.set(step, seen.sigma)
    if (grid.has(step) || isNear(seen, kept[i - 1]) || isNear(seen, kept[i + 1])) return
    // Nothing to interpolate with, as from a slow camera: odometry carries it to the nearest time.
    const [then, now] = [seen.stamp, step / rate].map((stamp) => poseAt(odometry, stamp, maxGap))
    if (then && now) grid.set(step, compose(seen.pose, between(then, now)))
  })

  const fixed = nodes.fixedEnd(view)
  let sigma = kept[0]?.sigma
  return [...grid].map(([step, fixedFromBase]): Link => {
    sigma = sigmas.get(step) ?? sigma
    const moving = nodes.robot(robot, step)
    // A link ends at the tag, where a wrong angle does not shift the position.
    return view.role === 'robot-tag'
      ? { kind: 'sighting', from: moving, to: fixed, measured: inverse(fixedFromBase), sigma }
      : { kind: 'sighting', from: fixed, to: moving, measured: fixedFromBase, sigma }
  })
}

/** The links that `views` and the odometry give on the time grid. */
export function linksOf(views: View[], lab: Lab, nodes: Nodes, config: TagsConfig): Link[] {
  const seen = views.flatMap((view): Link[] => {
    if (view.robot !== null) return sightingLinks(view, view.robot, lab, nodes, config)
    const kept = view.seen.flatMap(({ rejected, pose }) => (rejected ? [] : [pose]))
    if (!view.stillness || kept.length === 0) return []
    const { sigma } = view.stillness
    const { pose: measured, count } = robustAverage(kept, sigma)
    const link = { from: nodes.tower(view.observer), to: nodes.tag(view.tag), measured, sigma }
    return [count < FEWEST_REAL ? { ...link, kind: 'glimpse' } : { ...link, kind: 'average', count }]
  })
  const driven = [...lab.odometry].flatMap(([robot, track]) => odometryLinks(robot, track, nodes, config))
  return [...seen, ...driven]
}
