import { fromRollPitchYaw, IDENTITY, type Pose3 } from '../../math/se3'
import { createTransformTree, type TransformTree } from '../frames/tree'
import type { FilterConfig } from './config'

export interface Frames {
  map: string
  odom: string
  base: string
}

/** targetFromSource as it is now, with the settings' transforms in place of the robot's. */
export function lookUpFixed(
  filter: FilterConfig,
  tree: TransformTree,
  [target, source]: [string, string],
  links: 'static' | 'all',
): Pose3 | null {
  if (source === target || source === '') return IDENTITY
  const merged = createTransformTree()
  const bare = (frame: string): string => frame.replace(/^\//, '')
  for (const { parent, child, xyz, rpy } of filter.static_transforms) {
    const parentFromChild = { position: xyz, orientation: fromRollPitchYaw(...rpy) }
    merged.add({ stamp: 0, parent: bare(parent), child: bare(child), parentFromChild }, true)
  }
  const given = merged.edges().map(({ child }) => child)
  for (const { parent, child, static: isStatic } of tree.edges()) {
    if (given.includes(child) || (links === 'static' && !isStatic)) continue
    const parentFromChild = tree.lookup(parent, child, 'latest')
    if (parentFromChild) merged.add({ stamp: 0, parent, child, parentFromChild }, true)
  }
  return merged.lookup(target, source, 'latest')
}

/** Where a user gives a mount that the recording lacks, in the window and on the command line. */
export const mountAdvice = (base: string, frame: string): string =>
  `under “Sensor mounts” on the Filter page (static_transforms in the profile), or with --static-tf "x y z roll pitch yaw ${base} ${frame}".`
