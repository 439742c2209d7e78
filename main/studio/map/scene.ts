import { lookUpFixed } from '../../estimation/fusion/mounts'
import { raysOf } from '../../estimation/mapping/rays'
import type { PipelineState } from '../../estimation/pipeline'
import { errorEllipse } from '../../math/plane'
import { IDENTITY, type Pose2 } from '../../math/se2'
import { IDENTITY as IDENTITY_3D, toPose2 } from '../../math/se3'
import type { ScanMessage } from '../../messages'
import type { Session, SessionEvent } from '../session/session'
import { createTrail, movePoints, type Trail } from './trails'
import type { SceneView, TrailName } from './types'

/** Scans wait a little for their pose. */
const WAITING_SCANS = 128

interface SceneMemory {
  trails: Record<TrailName, Trail>
  referenceFrame: string
  scans: ScanMessage[]
  /** The newest scan whose pose is known. */
  placed: { scan: ScanMessage; mapFromBase: Pose2; motion?: Pose2 } | null
}

function freshMemory(): SceneMemory {
  return {
    trails: {
      wheels: createTrail(),
      fused: createTrail(),
      global: createTrail(),
      reference: createTrail(),
    },
    referenceFrame: '',
    scans: [],
    placed: null,
  }
}

function ellipseOf({ fused }: PipelineState, mapFromOdom: Pose2): SceneView['ellipse'] {
  if (!fused) return null
  const { 0: xx, 1: xy, 7: yy } = (fused.global ?? fused.local).poseCovariance
  const ellipse = errorEllipse(xx, xy, yy, fused.global ? 0 : mapFromOdom.yaw)
  return Number.isFinite(ellipse.major) ? ellipse : null
}

/** Gives the function that takes a view of what moves over the map; that gives null while nothing is connected. */
export function viewScene(session: Session): () => SceneView | null {
  let memory = freshMemory()

  function observe(event: SessionEvent): void {
    const { trails, scans } = memory
    const { state } = session.pipeline()
    const { topics, mapPoses, map } = session.settings()
    if (event.type === 'restart') memory = freshMemory()
    else if (event.type === 'fused' && mapPoses.from === 'filter') {
      trails.fused.add(event.output.stamp, toPose2(event.output.local.pose), state.mapFromBase)
    } else if ((event.type === 'counts' || event.type === 'joints') && state.wheels) {
      trails.wheels.add(state.wheels.stamp, state.wheels.pose, state.mapFromBase)
    } else if (event.type === 'odometry' || event.type === 'pose') {
      if (event.topic === topics.odometry && !topics.wheels)
        trails.wheels.add(event.stamp, toPose2(event.pose), state.mapFromBase)
      if (event.topic !== topics.reference) return
      trails.reference.add(event.stamp, toPose2(event.pose), state.mapFromBase)
      memory.referenceFrame = event.frame
    } else if (event.type === 'scan' && event.topic === topics.scan) {
      if (scans.push(event) > WAITING_SCANS) scans.shift()
    } else if (event.type === 'map' && event.newFromOld) {
      for (const trail of Object.values(trails)) trail.shift(event.newFromOld)
    } else if (event.type === 'matched') {
      const { scan, mapFromBase } = event
      for (const trail of Object.values(trails)) trail.tie(scan.stamp, mapFromBase)
      memory.placed = { scan: scan.message, mapFromBase, motion: scan.motion }
    } else if (event.type === 'costmap' && !map.slam) {
      const { stamp, mapFromBase } = event
      for (const trail of Object.values(trails)) trail.tie(stamp, mapFromBase)
      if (state.mapFromOdom) trails.global.add(stamp, mapFromBase, null)
      const scan = scans.find((waiting) => waiting.stamp === stamp) ?? state.scan
      memory.placed = scan && { scan, mapFromBase }
    }
  }
  session.observe(observe)

  function scanPoints(): Float32Array {
    if (!memory.placed) return new Float32Array()
    const { scan, mapFromBase, motion } = memory.placed
    const { filter, frames } = session.settings()
    const baseFromLaser = lookUpFixed(filter, session.pipeline().state.tree, [frames.base, scan.frame], 'all')
    return movePoints(mapFromBase, raysOf(scan, baseFromLaser ?? IDENTITY_3D, Infinity, motion).ends)
  }

  return () => {
    if (!session.source()) return null
    const { state } = session.pipeline()
    const { frames, mapPoses, map } = session.settings()
    const { wheels, fused, global, reference } = memory.trails
    const mapFromOdom = state.mapFromOdom ? toPose2(state.mapFromOdom) : IDENTITY
    // Without map→odom the map is drawn in the odom frame, and SLAM starts there, whatever else is called "map".
    const sharesFrame = state.mapFromOdom !== null && !map.slam && memory.referenceFrame === frames.map
    return {
      robot: state.mapFromBase,
      ellipse: mapPoses.from === 'filter' ? ellipseOf(state, mapFromOdom) : null,
      mapFromOdom,
      scan: scanPoints(),
      trails: {
        wheels: wheels.points(),
        fused: fused.points(),
        global: global.points(IDENTITY),
        reference: reference.points(sharesFrame ? IDENTITY : undefined),
      },
      costmap: state.costmap,
      waiting: state.mappingWaits,
    }
  }
}
