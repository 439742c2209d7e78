import { between, compose, IDENTITY, inverse, type Pose2, wrapAngle } from '../../math/se2'
import { fromPose2, IDENTITY as IDENTITY_3D, type Pose3 } from '../../math/se3'
import type { GridMessage, Notice, ScanMessage } from '../../messages'
import type { TransformTree } from '../frames/tree'
import { lookUpFixed, mountAdvice } from '../fusion/mounts'
import type { LocalisationSettings } from '../localisation'
import { createPoseTrack, type PoseTrack } from './pose-track'
import { sweepSeconds } from './rays'

export type Sighting = ScanMessage | GridMessage

export interface Placed {
  message: Sighting
  stamp: number
  mapFromBase: Pose2
  /** From the message's frame. */
  baseFromSensor: Pose3
  /** Of the robot during a scan. */
  motion: Pose2
  /** Given once, when map→odom first appears: what was placed before lies in the old frame. */
  newFromOld: Pose2 | null
}

export interface Placer {
  /** The robot in the odom frame, in the map frame, and by its own odometry topic. */
  tracks: Record<'local' | 'global' | 'reported', PoseTrack>
  push(message: Sighting): void
  /** Places what is ready, or overdue at this time of arrival. */
  work(received: number): void
}

export interface PlacerListeners {
  onPlaced(placed: Placed): void
  /** Takes the scans that have no pose, which are otherwise left out. */
  onUnplaced?(message: ScanMessage, stamp: number, baseFromSensor: Pose3): void
  /** Whether the poses at this stamp are guesses, across a gap in the odometry. */
  isInGap?(stamp: number): boolean
  onWait(why: string): void
  say(level: Notice['level'], message: string): void
}

/** Seconds for a pose or a mount to arrive. The filter itself may hold its input back for half of that. */
const PATIENCE = 3
const MOST_WAITING = 500
const GAP = 'The odometry has a gap, so the map leaves out the scans around it. Check the link to the robot.'

/** Holds each scan or costmap until the robot's pose at its stamp is known. */
export function createPlacer(
  { filter, frames }: LocalisationSettings,
  expectsGlobal: boolean,
  tree: TransformTree,
  { onPlaced, onUnplaced, isInGap, onWait, say }: PlacerListeners,
): Placer {
  const tracks = { local: createPoseTrack(), global: createPoseTrack(), reported: createPoseTrack() }
  const { local, global, reported } = tracks
  const waiting: { message: Sighting; stamp: number }[] = []
  const unmounted = new Set<string>()
  let placedIn: PoseTrack | null = null
  /** Where the poses ended when one was last waited for in vain. Until more come, `onUnplaced` need not wait. */
  let silentAt = NaN

  function mountOf({ frame, type }: Sighting, stamp: number, mapFromBase: Pose2): Pose3 | null {
    const flat = (pose: Pose2): Pose3 => fromPose2(inverse(pose))
    if (type === 'grid' && frame === frames.map) return flat(mapFromBase)
    const atStamp = filter.static_transforms.length ? null : tree.lookup(frames.base, frame, stamp)
    if (atStamp) return atStamp
    if (type === 'grid' && frame === frames.odom)
      return flat(reported.at(stamp) ?? local.at(stamp) ?? mapFromBase)
    return lookUpFixed(filter, tree, [frames.base, frame], 'all')
  }

  function assumeMount({ frame, topic }: Sighting): Pose3 {
    unmounted.add(frame)
    say(
      'warning',
      `No transform links ${frame}, the frame of ${topic}, to ${frames.base}, so the map takes the two to be the same. If they are not, give it ${mountAdvice(frames.base, frame)}`,
    )
    return IDENTITY_3D
  }

  function skip({ topic }: Sighting, track: PoseTrack, stamp: number): void {
    if (track.end() === -Infinity) return onWait(`${topic} is arriving, but no pose of the robot is.`)
    const why = `The robot's pose is not known at the stamps of ${topic}. Check that the odometry is running, and that the clocks agree.`
    onWait(why)
    // A recording often starts with a few scans from before its first pose.
    if (stamp > track.end() || stamp < track.end() - 2 * PATIENCE)
      say('warning', `Scans are left out. ${why}`)
  }

  /** False where it is worth waiting. */
  function place(message: Sighting, stamp: number, overdue: boolean): boolean {
    const located = global.end() > -Infinity
    const track = located ? global : local
    const end = stamp + (message.type === 'scan' ? sweepSeconds(message) : 0)
    const waits = !overdue && track.end() !== silentAt
    if (waits && (track.end() < end || (expectsGlobal && !located && !placedIn))) return false
    const mapFromOdom = located ? offsetAt(Math.min(global.end(), local.end())) : null
    const inOdom = local.at(stamp)
    const inGap = isInGap?.(stamp) || isInGap?.(end)
    const mapFromBase = inGap
      ? null
      : (track.at(stamp) ?? (mapFromOdom && inOdom && compose(mapFromOdom, inOdom)))
    // Scans from before the first pose are not worth starting a map from.
    const goesAlone = onUnplaced && (placedIn || track.end() < stamp)
    if (!mapFromBase && !goesAlone) {
      if (inGap) say('warning', GAP)
      else skip(message, track, stamp)
      return true
    }
    const mount = mountOf(message, stamp, mapFromBase ?? IDENTITY)
    if (!mount && !overdue && !unmounted.has(message.frame)) return false
    if (!mapFromBase) {
      if (track.end() < stamp) silentAt = track.end()
      if (message.type === 'scan') onUnplaced?.(message, stamp, mount ?? assumeMount(message))
      return true
    }

    // The local pose has no jumps, so it gives the motion during the sweep.
    const atEnd = local.at(end)
    const moved = inOdom && atEnd ? between(inOdom, atEnd) : IDENTITY
    const newFromOld = placedIn === local ? mapFromOdom : null
    placedIn = track
    const motion = { ...moved, yaw: wrapAngle(moved.yaw) }
    onPlaced({
      message,
      stamp,
      mapFromBase,
      baseFromSensor: mount ?? assumeMount(message),
      motion,
      newFromOld,
    })
    return true
  }

  function offsetAt(stamp: number): Pose2 | null {
    const [inMap, inOdom] = [global.at(stamp), local.at(stamp)]
    return inMap && inOdom && compose(inMap, inverse(inOdom))
  }

  return {
    tracks,
    push(message) {
      // Without a stamp, the newest pose is the best guess.
      const newest = Math.max(local.end(), global.end())
      waiting.push({ message, stamp: message.stamp || (newest > -Infinity ? newest : message.received) })
    },
    work(received) {
      while (waiting.length > 0) {
        const { message, stamp } = waiting[0]
        const overdue = !(Math.abs(received - message.received) <= PATIENCE) || waiting.length > MOST_WAITING
        if (!place(message, stamp, overdue)) return
        waiting.shift()
      }
    },
  }
}
