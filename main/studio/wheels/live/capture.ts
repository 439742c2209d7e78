import { toArcs } from '../../../calibration/wheels/live/arcs'
import type { CountSteps, Path } from '../../../calibration/wheels/types'
import { createWheelReader } from '../../../estimation/odometry/joints'
import { radiansPerCount, wheelAngles } from '../../../estimation/odometry/counter'
import { advance, arcOf } from '../../../estimation/odometry/odometry'
import { between, IDENTITY, wrapAngle, type Pose2 } from '../../../math/se2'
import { toPose2 } from '../../../math/se3'
import type { Session } from '../../session/session'

/** A drive so far, seen from where it began. */
export interface DriveView {
  /** With the robot's own sides and signs. */
  counts: [left: number, right: number]
  /** By the profile's geometry. Yaw counts whole turns. */
  pose: Pose2
  distance: number
  path: Path
  /** The same motion by the session's reference topic, where it has one. */
  reference: Pose2 | null
  /** The source fell silent, reported trouble or started afresh, so counts may be missing. */
  interrupted: boolean
}

export interface Capture {
  view(): DriveView
  /** Stops listening, and gives the counts. */
  finish(): CountSteps
}

const PATH_STEP = 0.02
const MOST_PATH_POINTS = 3000
/** Radians of a wheel by which the stored arcs may stray from the readings. */
const ARC_TOLERANCE = 0.002

export function startCapture(session: Session): Capture {
  const { encoders, geometry, joints, topics } = session.settings()
  const read = createWheelReader(encoders, joints)
  const totals: DriveView['counts'][] = [[0, 0]]
  const drive: DriveView = {
    counts: totals[0],
    pose: { ...IDENTITY },
    distance: 0,
    path: [[0, 0]],
    reference: null,
    interrupted: false,
  }
  let firstReference: Pose2 | undefined

  const stopListening = session.observe((event) => {
    const boardTrouble =
      event.type === 'notice' && event.level !== 'info' && session.source()?.kind === 'serial'
    if (boardTrouble || event.type === 'restart' || (event.type === 'link' && event.state !== 'live'))
      drive.interrupted = true
    if ((event.type === 'pose' || event.type === 'odometry') && event.topic === topics.reference) {
      const pose = toPose2(event.pose)
      const moved = between((firstReference ??= pose), pose)
      const lastYaw = drive.reference?.yaw ?? 0
      drive.reference = { ...moved, yaw: lastYaw + wrapAngle(moved.yaw - lastYaw) }
    }
    const step =
      (event.type === 'counts' || event.type === 'joints') && event.topic === topics.wheels && read(event)
    if (!step || (step.left === 0 && step.right === 0)) return
    drive.counts = [drive.counts[0] + step.left, drive.counts[1] + step.right]
    totals.push(drive.counts)
    const angles = wheelAngles(step.left, step.right, encoders)
    const arc = arcOf(angles.left, angles.right, geometry)
    advance(drive.pose, arc)
    drive.distance += arc.distance
    const [x, y] = drive.path[drive.path.length - 1]
    const moved = Math.hypot(drive.pose.x - x, drive.pose.y - y) > PATH_STEP
    if (moved && drive.path.length < MOST_PATH_POINTS) drive.path.push([drive.pose.x, drive.pose.y])
  })

  return {
    view: () => structuredClone(drive),
    finish: () => {
      stopListening()
      return toArcs(totals, Math.max(1, ARC_TOLERANCE / radiansPerCount(encoders)))
    },
  }
}
