import { createPlacer, type Placed, type Sighting } from '../../../estimation/mapping/placer'
import { motionDuring, type Sighted } from '../../../estimation/mapping/sighted'
import { odometryInTf } from '../../../estimation/mapping/tf-odometry'
import { createPipeline, type PipelineSettings } from '../../../estimation/pipeline'
import { IDENTITY } from '../../../math/se2'
import { IDENTITY as IDENTITY_3D, type Pose3, toPose2 } from '../../../math/se3'
import type { Message, ScanMessage } from '../../../messages'

export type { Sighted }

/** Keeps every scan of a recording in order, also those that the odometry does not cover. */
export function collectScans(
  settings: PipelineSettings,
  warn: (message: string) => void,
): { push(message: Message): void; finish(): Sighted[] } {
  const { topics, mapPoses } = settings
  const scans: ScanMessage[] = []
  const placed = new Map<Sighting, Placed>()
  const mounts = new Map<Sighting, Pose3>()
  // Without a scan topic the pipeline draws no map of its own.
  const pipeline = createPipeline({ ...settings, topics: { ...topics, scan: null } }, (output) => {
    if (output.type === 'notice') warn(output.message)
    if (output.type === 'fused' && mapPoses.from === 'filter')
      odometry.add(output.output.stamp, toPose2(output.output.local.pose))
  })
  const placer = createPlacer(settings, false, pipeline.state.tree, {
    onPlaced: (scan) => placed.set(scan.message, scan),
    onUnplaced: (message, _, mount) => mounts.set(message, mount),
    onWait: () => undefined,
    // No scan is left out here, whatever the placer makes of it.
    say: (_, message) => message.startsWith('Scans are left out') || warn(message),
  })
  const odometry = placer.tracks.local

  function push(message: Message): void {
    pipeline.push(message)
    const { wheels } = pipeline.state
    const stamp = message.stamp || message.received
    if (mapPoses.from === 'wheels' && wheels && message.topic === topics.wheels)
      odometry.add(wheels.stamp, wheels.pose)
    if (mapPoses.from === 'odometry' && message.type === 'odometry' && message.topic === topics.odometry)
      odometry.add(stamp, toPose2(message.pose))
    const inTf = odometryInTf(message, pipeline.state.tree, settings)
    if (inTf) odometry.add(inTf.stamp, inTf.pose)
    if (message.type === 'scan' && message.topic === topics.scan) {
      scans.push(message)
      placer.push(message)
    }
    placer.work(message.received)
  }

  function finish(): Sighted[] {
    pipeline.finish()
    placer.work(Infinity)
    const uncovered = scans.length - placed.size
    // A recording often starts with a few scans from before its first pose.
    if (uncovered > 0.05 * scans.length)
      warn(
        `${uncovered} of ${scans.length} scans have no odometry at their stamps, and are placed by the laser alone, which cannot tell how far the robot went along a bare corridor. Check that odometry was recorded, and that the clocks agree.`,
      )
    if (placed.size + mounts.size === 0)
      warn("The laser's mount was not looked up, so the poses are the laser's own.")
    let baseFromSensor =
      [...placed.values()].at(0)?.baseFromSensor ?? [...mounts.values()].at(0) ?? IDENTITY_3D
    return scans.map((message) => {
      const known = placed.get(message)
      baseFromSensor = known?.baseFromSensor ?? mounts.get(message) ?? baseFromSensor
      return {
        message,
        stamp: message.stamp || message.received,
        baseFromSensor,
        motion: motionDuring(message, known?.motion ?? IDENTITY),
        odomFromBase: known?.mapFromBase ?? null,
      }
    })
  }

  return { push, finish }
}
