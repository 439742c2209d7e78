import { radiansPerCount } from '../../estimation/odometry/counter'
import { odometryPose, type PipelineSettings, type PipelineState } from '../../estimation/pipeline'
import { candidatesFor, type Role, type Roles } from '../../estimation/topics'
import type { Pose2 } from '../../math/se2'
import { act, fromPose2 } from '../../math/se3'
import type { RecordingState, Session } from './session'
import type { OpenSource } from './sources'

type SourceOf<Kind> = Extract<OpenSource, { kind: Kind }>['source']

export interface FrameLink {
  parent: string
  child: string
  /** Seconds since its newest stamp, negative where that lies ahead; null for a static transform. */
  age: number | null
}

/** The session as pages show it, several times a second. */
export interface SessionView {
  kind: OpenSource['kind']
  label: string
  /** Of the recording that is being replayed. */
  path?: string
  link: ReturnType<Session['link']>
  topics: ReturnType<Session['topics']>
  roles: Roles
  candidates: Record<Role, string[]>
  recording: RecordingState | null
  ticks: { left: number; right: number } | null
  twist: { linear: number; angular: number } | null
  pose: Pose2 | null
  /** x, y pairs: where the robot has been, in the frame of `pose`. */
  trail: Float32Array
  /** x, y pairs in the robot's frame. */
  scan: Float32Array
  frames: FrameLink[]
  ros: ReturnType<Session['ros']>
  simulator?: ReturnType<SourceOf<'simulator'>['state']>
  replay?: ReturnType<SourceOf<'replay'>['state']>
  serial?: ReturnType<SourceOf<'serial'>['monitor']>
}

const TRAIL_STEP = 0.04
const TRAIL_POINTS = 1000
const MOST_SCAN_POINTS = 720

/** Counts travelled since the first reading, forward positive. */
export function ticksOf({ wheels }: PipelineState, { encoders }: PipelineSettings): SessionView['ticks'] {
  const counts = (angle: number): number => Math.round(angle / radiansPerCount(encoders)) || 0
  return wheels && { left: counts(wheels.angles.left), right: counts(wheels.angles.right) }
}

function twistOf({ wheels, odometry }: PipelineState): SessionView['twist'] {
  return wheels?.twist ?? (odometry && { linear: odometry.linear[0], angular: odometry.angular[2] })
}

function scanPoints({ scan, tree }: PipelineState, baseFrame: string): Float32Array {
  if (!scan) return new Float32Array()
  const baseFromLaser = tree.lookup(baseFrame, scan.frame, 'latest') ?? fromPose2({ x: 0, y: 0, yaw: 0 })
  const stride = Math.ceil(scan.ranges.length / MOST_SCAN_POINTS)
  const points: number[] = []
  for (let beam = 0; beam < scan.ranges.length; beam += stride) {
    const range = scan.ranges[beam]
    if (!(range > scan.rangeMin && range < scan.rangeMax)) continue
    const angle = scan.angleMin + beam * scan.angleIncrement
    const [x, y] = act(baseFromLaser, [range * Math.cos(angle), range * Math.sin(angle), 0])
    points.push(x, y)
  }
  return Float32Array.from(points)
}

/** Gives the function that takes a view of the session; that gives null while nothing is connected. */
export function viewSession(session: Session): () => SessionView | null {
  let trail: number[] = []
  let newest = { received: 0, wall: 0 }
  session.observe((event) => {
    if ('received' in event) newest = { received: event.received, wall: performance.now() }
    if (event.type === 'restart') trail = []
    const pose = odometryPose(session.pipeline().state)
    if (!pose || Math.hypot(pose.x - trail[trail.length - 2], pose.y - trail[trail.length - 1]) < TRAIL_STEP)
      return
    if (trail.push(pose.x, pose.y) > 2 * TRAIL_POINTS) trail.splice(0, 2)
  })

  return () => {
    const open = session.source()
    if (!open) return null
    const { state } = session.pipeline()
    const settings = session.settings()
    const topics = session.topics()
    const candidates = (Object.keys(settings.topics) as Role[]).map((role) => [
      role,
      candidatesFor(role, topics).map(({ name }) => name),
    ])
    // A paused replay's transforms do not age; a silent robot's do.
    const now = newest.received + (open.kind === 'replay' ? 0 : (performance.now() - newest.wall) / 1000)
    return {
      kind: open.kind,
      label: open.label,
      path: open.kind === 'replay' ? open.path : undefined,
      link: session.link(),
      topics,
      roles: settings.topics,
      candidates: Object.fromEntries(candidates),
      recording: session.recording(),
      ticks: ticksOf(state, settings),
      twist: session.link().state === 'live' ? twistOf(state) : null,
      pose: odometryPose(state),
      trail: Float32Array.from(trail),
      scan: scanPoints(state, settings.frames.base),
      frames: state.tree.edges().map(({ parent, child, ...edge }) => ({
        parent,
        child,
        age: edge.static ? null : now - edge.lastStamp,
      })),
      ros: session.ros(),
      simulator: open.kind === 'simulator' ? open.source.state() : undefined,
      replay: open.kind === 'replay' ? open.source.state() : undefined,
      serial: open.kind === 'serial' ? open.source.monitor() : undefined,
    }
  }
}
