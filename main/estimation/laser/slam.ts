import { UserError } from '../../errors'
import { between, compose, IDENTITY, type Pose2, wrapAngle } from '../../math/se2'
import { createLoopFinder, impliedPose } from './closure'
import { carried, diagonal, type Matrix, plus, turned } from './covariance'
import { clearanceOf, type Key } from './keys'
import { type Link, relax, separation } from './links'
import type { Points } from './points'
import { PATCH, type Surface, surfaceOf } from './surface'
import { isJump, type LocalMap, localMapOf, track, type Tracked } from './track'

export interface SlamSettings {
  /** A scan becomes a key once the robot has moved this many metres, or turned this many radians. */
  keyDistance?: number
  keyAngle?: number
  closeLoops?: boolean
}

export interface SlamScan {
  stamp: number
  /** In the base frame. A key keeps them, so they must not be changed afterwards. */
  points: Points
  /** Null where it is not known: the robot is then taken to move as it last did. */
  odomFromBase: Pose2 | null
}

export interface SlamPose {
  mapFromBase: Pose2
  /** 3 × 3 over (x, y, yaw) in the map frame, row-major, relative to the first scan. */
  covariance: Matrix
  key: boolean
  /** A loop was closed and earlier poses have moved, so a map of them should be redrawn. */
  closed: boolean
}

export type StampedPose = Pose2 & { stamp: number }

/** `from` and `to` are places in the graph's keys. The id stays the same as the graph grows. */
export type SlamEdge = { id: number } & Pick<Link, 'from' | 'to' | 'kind' | 'struck' | 'rejected'>

export interface SlamGraph {
  keys: StampedPose[]
  edges: SlamEdge[]
}

export interface KeyScan {
  stamp: number
  mapFromBase: Pose2
  points: Points
}

export interface Slam {
  add(scan: SlamScan): SlamPose
  graph(): SlamGraph
  /** Strikes out a closure, or takes it back in, and optimises again. */
  strike(id: number, struck: boolean): void
  /** Works in the closures that were too slight to optimise for. Scans may still follow. */
  finish(): void
  /** mapFromBase for every scan, in the order given. */
  trajectory(): StampedPose[]
  keyScans(): KeyScan[]
  /** How many scans fitted nothing, and so follow the odometry. */
  unmatched(): number
}

const LOCAL_KEYS = 15
const LEAST_PATCHES = 15
/** The local map has errors of its own, which a match to it does not show. */
const STEP_FLOOR = diagonal(0.012 ** 2, 0.012 ** 2, 0.003 ** 2)
/** A closure that moves the robot by less waits for the next optimisation. */
const SLIGHT = { distance: 0.12, angle: 0.025 }
const CLEARLY_BETTER = 0.05
const AT_KEY: Tracked = { pose: IDENTITY, covariance: diagonal(0, 0, 0), overlap: 1 }

/** The map frame starts as the odom frame. The result depends on the scans and their order alone. */
export function createSlam({
  keyDistance = 0.5,
  keyAngle = 0.45,
  closeLoops = true,
}: SlamSettings = {}): Slam {
  const keys: Key[] = []
  const links: Link[] = []
  const scans: { stamp: number; key: number; keyFromBase: Pose2 }[] = []
  const findLoops = createLoopFinder(keys, links)
  let local: LocalMap | null = null
  let tracked = AT_KEY
  let lastOdometry: Pose2 | null = null
  let lastMotion: Pose2 = IDENTITY
  let unmatched = 0

  const newest = (): Key => keys[keys.length - 1]

  function optimise(): void {
    relax(keys, links)
    local = null
  }

  function follow(key: Key, measured: Pose2, covariance: Matrix): Pick<Key, 'pose' | 'covariance'> {
    const pose = compose(key.pose, measured)
    return {
      pose,
      covariance: plus(carried(key.covariance, key.pose, pose), turned(covariance, key.pose.yaw)),
    }
  }

  /** True where that moved the poses. */
  function close(): boolean {
    const closures = findLoops(keys.length - LOCAL_KEYS)
    links.push(...closures)
    const moves = closures.some((link) => {
      const { distance, angle } = separation(impliedPose(keys, link), newest().pose)
      return distance > SLIGHT.distance || angle > SLIGHT.angle
    })
    if (moves) optimise()
    for (const { from, to, measured, covariance: ofLink, rejected } of closures) {
      const { covariance } = follow(keys[from], measured, ofLink)
      const known = keys[to].covariance
      if (!rejected && covariance[0] + covariance[4] < known[0] + known[4]) keys[to].covariance = covariance
    }
    return moves
  }

  function addKey({ stamp, points, odomFromBase }: SlamScan, surface: Surface): void {
    const [measured, covariance] = [tracked.pose, plus(tracked.covariance, STEP_FLOOR)]
    const to = keys.length
    if (to > 0)
      links.push({ from: to - 1, to, kind: 'step', measured, covariance, struck: false, rejected: false })
    const placed =
      to > 0 ? follow(newest(), measured, covariance) : { pose: odomFromBase ?? IDENTITY, covariance }
    keys.push({ stamp, points, surface, clearance: clearanceOf(points), ...placed })
    tracked = { ...AT_KEY, overlap: tracked.overlap }
    local = null
  }

  /** True where the scan should become a key. */
  function locate({ stamp, odomFromBase }: SlamScan, surface: Surface): boolean {
    const step = lastOdometry && odomFromBase && between(lastOdometry, odomFromBase)
    const motion = step ? { ...step, yaw: wrapAngle(step.yaw) } : lastMotion
    const before = tracked.pose
    local ??= localMapOf(keys.slice(-LOCAL_KEYS))
    const followed = track(local, surface, tracked, motion, step !== null)
    // It may be the stamps that are wrong, so the scan decides.
    const jumped = step && isJump(motion, stamp - scans[scans.length - 1].stamp)
    const coasted = jumped ? track(local, surface, tracked, lastMotion, false) : followed
    tracked = followed.overlap > coasted.overlap + CLEARLY_BETTER ? followed : coasted
    lastMotion = tracked.overlap > 0 ? between(before, tracked.pose) : IDENTITY
    if (tracked.overlap === 0) unmatched++
    const { distance, angle } = separation(IDENTITY, tracked.pose)
    const progress = Math.max(distance / keyDistance, angle / keyAngle)
    // A new view is kept early, but a robot that stands in a crowd must not fill the graph.
    const isNew = tracked.overlap < 0.6 && (progress > 0.2 || newest().surface.length < surface.length / 2)
    return surface.length >= LEAST_PATCHES * PATCH && (progress >= 1 || isNew)
  }

  return {
    add(given) {
      const odometry = given.odomFromBase
      const sound = odometry && Number.isFinite(odometry.x + odometry.y + odometry.yaw)
      const scan = {
        ...given,
        odomFromBase: sound ? { x: odometry.x, y: odometry.y, yaw: odometry.yaw } : null,
      }
      const surface = surfaceOf(scan.points)
      const key = keys.length === 0 || locate(scan, surface)
      lastOdometry = scan.odomFromBase
      if (key) addKey(scan, surface)
      const closed = key && closeLoops && close()
      scans.push({ stamp: scan.stamp, key: keys.length - 1, keyFromBase: tracked.pose })
      const { pose, covariance } = follow(newest(), tracked.pose, tracked.covariance)
      return { mapFromBase: pose, covariance, key, closed }
    },
    graph: () => ({
      keys: keys.map(({ stamp, pose }) => ({ stamp, ...pose })),
      edges: links.map(({ from, to, kind, struck, rejected }, id) => ({
        id,
        from,
        to,
        kind,
        struck,
        rejected,
      })),
    }),
    strike(id, struck) {
      if (links[id]?.kind !== 'closure')
        throw new UserError(`Edge ${id} is no loop closure. Choose a closure: steps hold the graph together.`)
      links[id].struck = struck
      // The others may have lost against the one that is struck.
      for (const link of links) link.rejected = false
      optimise()
    },
    finish: optimise,
    trajectory: () =>
      scans.map(({ stamp, key, keyFromBase }) => ({ stamp, ...compose(keys[key].pose, keyFromBase) })),
    keyScans: () => keys.map(({ stamp, pose, points }) => ({ stamp, mapFromBase: pose, points })),
    unmatched: () => unmatched,
  }
}
