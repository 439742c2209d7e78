import type { Pose3 } from '../math/se3'
import type { Message, Notice, StampedTransform } from '../messages'
import { createBroadcaster } from './frames/broadcaster'
import type { TransformTree } from './frames/tree'
import type { ResolvedFilter } from './fusion/config'
import { createFusion, type Frames, type FusionOutput, type SourceStats } from './fusion/fusion'

export interface LocalisationSettings {
  filter: ResolvedFilter
  frames: Frames
  /** As the source names them. The broadcaster reads the local filter where `odometry` is null. */
  inputs: { slamPose: string | null; odometry: string | null; utm: string | null }
}

export type LocalisationOutput =
  | { type: 'fused'; output: FusionOutput }
  /** From its one owner, or as heard from another node where the studio is not the owner. */
  | { type: 'mapFromOdom'; stamp: number; pose: Pose3; own: boolean }
  | { type: 'static'; transform: StampedTransform }

export interface Localisation {
  push(message: Message): void
  /** Lets time pass without a message, so that a fixed rate holds when the inputs stop. */
  advance(now: number): void
  finish(): void
  stats(): SourceStats[]
}

/** The two filters, and whichever owner of map→odom the settings name. */
export function createLocalisation(
  { filter, frames, inputs }: LocalisationSettings,
  tree: TransformTree,
  emit: (output: LocalisationOutput | Notice) => void,
): Localisation {
  const owner = filter.map_to_odom
  const { tolerance, rate, stale_after: staleAfter } = filter.broadcaster
  const broadcaster =
    owner === 'broadcaster'
      ? createBroadcaster(
          { tolerance, rate, staleAfter },
          (stamp, pose) => emit({ type: 'mapFromOdom', stamp, pose, own: true }),
          (message) => emit({ type: 'notice', level: 'warning', message }),
        )
      : null

  function takeOdometry(stamp: number, pose: Pose3): void {
    broadcaster?.pushOdometry({ stamp, pose })
    broadcaster?.advance(stamp)
  }

  const fusion = createFusion(filter, frames, tree, {
    onNotice: emit,
    onTick: (output) => {
      const { stamp, local, mapFromOdom } = output
      if (owner === 'ekf' && mapFromOdom) emit({ type: 'mapFromOdom', stamp, pose: mapFromOdom, own: true })
      if (!inputs.odometry) takeOdometry(stamp, local.pose)
      emit({ type: 'fused', output })
    },
  })

  function push(message: Message): void {
    const { type, topic, stamp } = message
    if (type === 'transforms') {
      for (const transform of message.transforms) {
        if (topic === inputs.utm) emit({ type: 'static', transform })
        if (owner === 'none' && transform.parent === frames.map && transform.child === frames.odom) {
          emit({ type: 'mapFromOdom', stamp: transform.stamp, pose: transform.parentFromChild, own: false })
        }
      }
    } else if (type === 'pose' || type === 'odometry') {
      if (topic === inputs.slamPose) broadcaster?.pushPose({ stamp, pose: message.pose })
      if (topic === inputs.odometry) takeOdometry(stamp, message.pose)
    }
    fusion.push(message)
  }

  return { push, advance: (now) => broadcaster?.advance(now), finish: fusion.finish, stats: fusion.stats }
}
