import type { WheelGeometry } from '../../estimation/odometry/types'
import { between, wrapAngle, type Pose2 } from '../../math/se2'
import { median } from '../../math/statistics'
import { reckon, type Stretch } from './reckon'
import { hasPosition, isRepeat, referenceRows, rolledAngles, type Track } from './track'
import type { Exclusion } from './types'

const WINDOW_SECONDS = 0.5
/** Over a longer gap in the reference, a glitch cannot be told from drift. */
const LONGEST_WINDOW_SECONDS = 5
/** A window is a glitch beyond this many typical misses, or the floor, plus a share of its own motion. */
const TYPICAL_MISSES = 8
const FLOOR = { position: 0.025, yaw: 0.12 }
const MOTION_SHARE = 0.25

/** Rows of the track, both of them good: what lies between is left out. */
interface Glitch {
  from: number
  to: number
  reason: string
}

export function exclusionOf({ run, t }: Track, from: number, to: number, reason: string): Exclusion {
  if (run.kind === 'log' && run.partOf) return { input: run.partOf, start: t[from], end: t[to], reason }
  return { input: run.name, start: t[from] - t[0], end: t[to] - t[0], reason }
}

/** Cuts a track where, for a moment, the wheels and the reference tell different stories. */
export function cutGlitches(
  track: Track,
  geometry: WheelGeometry,
): { stretches: Stretch[]; excluded: Exclusion[] } {
  const rows = referenceRows(track)
  const fresh = rows.filter((row) => !isRepeat(track, row))
  const found = [...freezes(track, fresh, rows, geometry), ...disagreements(track, fresh, geometry)]
  const glitches: Glitch[] = []
  for (const glitch of found.sort((a, b) => a.from - b.from)) {
    const last = glitches.at(-1)
    if (last && track.t[glitch.from] <= track.t[last.to] + WINDOW_SECONDS)
      last.to = Math.max(last.to, glitch.to)
    else glitches.push(glitch)
  }

  const stretches: Stretch[] = [{ track, rows: [] }]
  for (const row of rows) {
    while (row > glitches[stretches.length - 1]?.from) stretches.push({ track, rows: [] })
    if (!(row < glitches[stretches.length - 2]?.to)) stretches[stretches.length - 1].rows.push(row)
  }
  return {
    stretches: stretches.map(anchored).filter((stretch) => stretch.rows.length > 1),
    excluded: glitches.map(({ from, to, reason }) => exclusionOf(track, from, to, reason)),
  }
}

function anchored({ track, rows }: Stretch): Stretch {
  const first = rows.findIndex((row) => hasPosition(track, row))
  return { track, rows: first > 0 && first < rows.length - 1 ? rows.slice(first) : rows }
}

function freezes(track: Track, fresh: number[], rows: number[], geometry: WheelGeometry): Glitch[] {
  const rolled = rolledAngles(track)
  const ends = [...fresh.slice(1), rows[rows.length - 1]]
  const usualSeconds = median(fresh.map((row, i) => track.t[ends[i]] - track.t[row]))
  return fresh.flatMap((from, i) => {
    let held = from
    while (held < ends[i] && isRepeat(track, held + 1)) held++
    const long = track.t[held] - track.t[from] > Math.max(WINDOW_SECONDS, 3 * usualSeconds)
    const moved = (rolled[held] - rolled[from]) * geometry.leftRadius > 2 * FLOOR.position
    return long && moved
      ? [{ from, to: ends[i], reason: 'The reference froze while the wheels turned.' }]
      : []
  })
}

function disagreements(track: Track, rows: number[], geometry: WheelGeometry): Glitch[] {
  const poses = reckon({ track, rows }, geometry)
  const reckoned = (i: number): Pose2 => ({ x: poses[3 * i], y: poses[3 * i + 1], yaw: poses[3 * i + 2] })
  const seen = (i: number): Pose2 => ({ x: track.x[rows[i]], y: track.y[rows[i]], yaw: track.yaw[rows[i]] })
  const length = (x: number, y: number): number => Math.sqrt(x * x + y * y)
  const windows = []
  for (let i = 0, j = 1; i < rows.length - 1; i++) {
    while (j < rows.length - 1 && (j <= i || track.t[rows[j]] - track.t[rows[i]] < WINDOW_SECONDS)) j++
    if (track.run.kind !== 'log' || track.t[rows[j]] - track.t[rows[i]] > LONGEST_WINDOW_SECONDS) continue
    const wheels = between(reckoned(i), reckoned(j))
    const reference = between(seen(i), seen(j))
    const byWheels = length(wheels.x, wheels.y)
    const byReference = length(seen(j).x - seen(i).x, seen(j).y - seen(i).y)
    windows.push({
      from: rows[i],
      to: rows[j],
      position:
        length(wheels.x - reference.x, wheels.y - reference.y) || Math.abs(byWheels - byReference) || 0,
      yaw: Math.abs(wrapAngle(wheels.yaw - reference.yaw)) || 0,
      distance: Math.min(byWheels, byReference) || 0,
      turn: Math.min(Math.abs(wheels.yaw), Math.abs(wrapAngle(reference.yaw))) || 0,
      wheelsMovedMore: byWheels > byReference,
    })
  }
  const moving = windows.filter(({ distance, turn }) => distance > 0 || turn > 0)
  const limit = (key: keyof typeof FLOOR): number =>
    Math.max(FLOOR[key], TYPICAL_MISSES * median(moving.map((window) => window[key])) || 0)
  const positionLimit = limit('position')
  const yawLimit = limit('yaw')
  return windows.flatMap(({ from, to, position, yaw, distance, turn, wheelsMovedMore }) => {
    if (position > positionLimit + MOTION_SHARE * distance) {
      const reason = wheelsMovedMore
        ? 'The wheels counted travel that the reference did not see: slip, a count spike or a lost reference.'
        : 'The reference moved without the wheels: it jumped, or the robot was carried.'
      return [{ from, to, reason }]
    }
    const reason = 'The wheels and the reference disagree on a turn: slip, a count spike or a heading jump.'
    return yaw > yawLimit + MOTION_SHARE * turn ? [{ from, to, reason }] : []
  })
}
