import type { Encoders, WheelGeometry } from '../../estimation/odometry/types'
import { referenceRows, rolledAngles, trackOf } from './track'
import type { LoggedRun } from './types'

/** In baselines of travel. A short drive still gets a few parts, so that each can be checked by the others. */
const USUAL_PART = 25
const SHORTEST_PART = 5
const FEWEST_PARTS = 3
const SHORTEST_PART_SECONDS = 5

/**
 * Cuts one long drive, whose times count from the start of its recording, into runs of equal travel.
 * Reckoned whole, its errors would only say how long it is, and nothing could be left out of the fit.
 */
export function cutIntoParts(run: LoggedRun, encoders: Encoders, nominal: WheelGeometry): LoggedRun[] {
  const track = trackOf(run, encoders)
  const rolled = rolledAngles(track)
  const total = rolled[rolled.length - 1]
  const baselines = (total * nominal.leftRadius) / nominal.baseline
  const count = Math.max(
    Math.round(baselines / USUAL_PART),
    Math.min(FEWEST_PARTS, Math.floor(baselines / SHORTEST_PART)),
  )
  const last = run.t.length - 1
  const edges = [0]
  for (const row of referenceRows(track)) {
    const due = edges.length < count && rolled[row] >= (edges.length * total) / count
    const shorter = Math.min(run.t[row] - run.t[edges[edges.length - 1]], run.t[last] - run.t[row])
    if (due && shorter >= SHORTEST_PART_SECONDS) edges.push(row)
  }
  return edges.map((from, i) => {
    const to = edges[i + 1] ?? last
    const [t, left, right, x, y, yaw] = [run.t, run.left, run.right, run.x, run.y, run.yaw].map((column) =>
      column.subarray(from, to + 1),
    )
    const span = `, ${run.t[from].toFixed(0)}–${run.t[to].toFixed(0)} s`
    const name = edges.length > 1 ? run.name + span : run.name
    return { kind: 'log', name, partOf: run.name, t, left, right, x, y, yaw }
  })
}
