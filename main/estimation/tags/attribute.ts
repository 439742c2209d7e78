import { rotate } from '../../math/quaternion'
import { compose, inverse, type Pose3 } from '../../math/se3'
import { dot } from '../../math/statistics'
import type { TagEntry, TagsConfig } from './config'
import { DEFAULT_MOUNTS, faceUp, poseOf } from './mounts'
import { groupBy, type Offset, sightingSigma } from './poses'
import { integrate, type Sample } from './resample'
import { type Stillness, stillnessOf } from './stillness'
import type { Increment, Observation, Sighting } from './types'

export interface Seen extends Sample {
  sigma: Offset
  /** Whether it is left out as false. */
  rejected: boolean
  /** Whether its position alone is enough for that. */
  misplaced: boolean
  /** Against the solution, where that has both ends. */
  residual: Offset | null
}

/** All that one observer saw of one tag. Poses are fixedFromBase where a robot takes part, else cameraFromTag. */
export interface View {
  observer: string
  tag: number
  role: 'tower-tag' | 'tower-robot' | 'robot-tag' | 'robot-robot' | 'unknown'
  /** The robot that sees or is seen. */
  robot: string | null
  seen: Seen[]
  /** Whether the tag stood still, where the observer does. */
  stillness: Stillness | null
}

export interface Lab {
  views: View[]
  /** odomFromBase by robot. */
  odometry: Map<string, Sample[]>
  entries: Map<number, TagEntry>
  /** mapFromTag by id, with the axes that the detector uses. */
  surveyed: Map<number, Pose3>
  zIntoTag: boolean
  robotNames: string[]
}

export const tagName = (id: number): string => `tag${id}`
export const carrierName = ({ id, name }: Pick<TagEntry, 'id' | 'name'>): string => name || `robot${id}`

/** Follows aliases to their end. Names that go round in a ring all stand for the first in the alphabet. */
export function resolveAlias(name: string, aliases: TagsConfig['aliases']): string {
  const path = [name]
  while (Object.hasOwn(aliases, name) && aliases[name]) {
    name = aliases[name]
    if (path.includes(name)) return path.slice(path.indexOf(name)).sort()[0]
    path.push(name)
  }
  return name
}

function mountOf(robot: string, part: 'tag' | 'camera', { mounts, aliases }: TagsConfig): Pose3 {
  const names = Object.keys(mounts).filter(
    (name) => mounts[name][part] && resolveAlias(name, aliases) === robot,
  )
  const name = names.includes(robot) ? robot : names[0]
  return poseOf(mounts[name]?.[part] ?? DEFAULT_MOUNTS[part])
}

function pointsIntoTag({ cameraFromTag: { position, orientation } }: Sighting): boolean {
  return dot(position, rotate(orientation, [0, 0, 1])) >= 0
}

const FEWEST_TO_JUDGE = 5
/** Surveyed tags above this height may hang face down. */
const HIGHEST_FLOOR = 0.3

/** Applies the list, the aliases and the mounts. */
export function attribute(observations: Observation[], config: TagsConfig): Lab {
  const resolve = (name: string): string => resolveAlias(name, config.aliases)
  const entries = new Map(config.list.map((entry) => [entry.id, entry]))
  const sorted = [...observations].sort((a, b) => a.stamp - b.stamp)
  const sightings = sorted.filter((each): each is Sighting => each.type === 'sighting')
  const increments = sorted.filter((each): each is Increment => each.type === 'increment')
  const zIntoTag = 2 * sightings.filter(pointsIntoTag).length >= sightings.length
  const kindOf = (id: number): TagEntry['kind'] => entries.get(id)?.kind ?? (entries.get(id)?.pose && 'floor')

  const names = new Set([
    ...increments.map(({ observer }) => observer),
    ...config.list.filter(({ kind }) => kind === 'robot').map(carrierName),
    ...Object.keys(config.mounts),
    ...(config.robot ? [config.robot] : []),
  ])
  const robots = new Set([...names].map(resolve))
  /** A frame in a robot's namespace, such as autobot01/camera, is that robot. */
  const observerOf = (frame: string): string =>
    [frame, frame.split('/')[0]].map(resolve).find((name) => robots.has(name)) ?? resolve(frame)

  function viewOf(observer: string, own: Sighting[], stillness: Stillness | null): View {
    const { tag } = own[0]
    const kind = kindOf(tag)
    const view = (role: View['role'], robot: string | null, place = (pose: Pose3): Pose3 => pose): View => {
      const seen = own.map(({ stamp, cameraFromTag }) => {
        const sigma = sightingSigma(cameraFromTag)
        return { stamp, pose: place(cameraFromTag), sigma, rejected: false, misplaced: false, residual: null }
      })
      return { observer, tag, role, robot, seen, stillness }
    }
    if (!kind) return view('unknown', stillness ? null : observer)
    if (!stillness) {
      if (kind === 'robot') return view('robot-robot', observer)
      const baseFromCamera = mountOf(observer, 'camera', config)
      return view('robot-tag', observer, (pose) => inverse(compose(baseFromCamera, pose)))
    }
    if (kind !== 'robot') return view('tower-tag', null)
    const robot = resolve(carrierName(entries.get(tag) as TagEntry))
    const tagFromBase = inverse(faceUp(mountOf(robot, 'tag', config), zIntoTag))
    return view('tower-robot', robot, (pose) => compose(pose, tagFromBase))
  }

  const frames = new Map(
    [...new Set(sightings.map(({ observer }) => observer))].map((f) => [f, observerOf(f)]),
  )
  const views = [...groupBy(sightings, ({ observer }) => frames.get(observer) as string)].flatMap(
    ([observer, all]) => {
      const byTag = [...groupBy(all, ({ tag }) => tag).values()]
      if (robots.has(observer)) return byTag.map((own) => viewOf(observer, own, null))
      const still = byTag.map((own) => stillnessOf(own.map(({ cameraFromTag }) => cameraFromTag)))
      // A camera that nobody has named is on a robot if the fixed tags move past it.
      const judges = still.filter(
        (_, i) => byTag[i].length >= FEWEST_TO_JUDGE && (kindOf(byTag[i][0].tag) ?? 'robot') !== 'robot',
      )
      const moving = judges.filter(({ state }) => state === 'moving').length
      const rides = !/watchtower/i.test(observer) && 2 * moving > judges.length
      if (rides) names.add(observer)
      return byTag.map((own, i) => viewOf(observer, own, rides ? null : still[i]))
    },
  )

  const surveyed = new Map<number, Pose3>()
  for (const { id, kind, pose } of entries.values()) {
    if (!pose || kind === 'robot') continue
    surveyed.set(id, pose.xyz[2] < HIGHEST_FLOOR ? faceUp(poseOf(pose), zIntoTag) : poseOf(pose))
  }
  const byRobot = groupBy(increments, ({ observer }) => resolve(observer))
  const odometry = new Map([...byRobot].map(([robot, own]) => [robot, integrate(own)]))
  const robotNames = [...new Set([...names, ...robots])].sort()
  return { views, odometry, entries, surveyed, zIntoTag, robotNames }
}
