import type { Pose2 } from '../../math/se2'
import { compose, toPose2 } from '../../math/se3'
import type { Message } from '../../messages'
import type { TransformTree } from '../frames/tree'
import type { MappingSettings } from './stage'

/** The last resort, for a source with neither odometry nor wheels. The tree must have had the message. */
export function odometryInTf(
  message: Message,
  tree: TransformTree,
  { frames, mapPoses, topics }: MappingSettings,
): { stamp: number; pose: Pose2 } | null {
  if (mapPoses.from !== 'wheels' || topics.wheels || message.type !== 'transforms' || message.static)
    return null
  const step = message.transforms.find(({ parent }) => parent === frames.odom)
  if (!step) return null
  // Its child is often base_footprint, with the base fixed above it.
  const baseOnChild = tree.lookup(step.child, frames.base, 'latest')
  return baseOnChild && { stamp: step.stamp, pose: toPose2(compose(step.parentFromChild, baseOnChild)) }
}
