// The laser's own motion, from its scans alone, so that no error of the wheels can leak into it.
import { type Match, matchScans } from '../../../estimation/laser/match'
import { type Points, scanPoints } from '../../../estimation/laser/points'
import { sweepSeconds } from '../../../estimation/mapping/rays'
import { between, compose, IDENTITY, type Pose2 } from '../../../math/se2'
import type { Pose3, ScanMessage } from '../../../messages'
import type { SensorMotion } from './types'

export interface ScanTracker {
  push(scan: ScanMessage): void
  /** Between successive key scans, timed at the middle of their sweeps. */
  motions: SensorMotion[]
}

/** A key scan is due after any of these. Longer steps lose overlap, and shorter ones drown in noise. */
const KEY = { seconds: 0.95, distance: 0.6, turn: 0.6 }
/** Seconds: closer scans are skipped, and over a longer gap the last speed is no guess. */
const GAP = { least: 0.06, steady: 0.35 }
/** A match with less of the scan on walls, or this share of the previous one's, is checked by a search. */
const OVERLAP = { least: 0.4, share: 0.75 }
/** How far the match of two key scans may lie from the sum of the steps between them. */
const AGREEMENT = { distance: 0.1, turn: 0.06 }

/**
 * Follows each scan from the one before, which gives the speeds that undo the sweep. Key scans are then
 * matched directly, so that the errors of the steps do not add up. `level` holds the laser's roll and pitch.
 */
export function createScanTracker(level: Pose3, byWheels: (from: number, to: number) => Pose2): ScanTracker {
  const motions: SensorMotion[] = []
  let last: { scan: ScanMessage; time: number; rates: Pose2; overlap: number } | null = null
  let key: { points: Points; time: number } | null = null
  let keyFromLast: Pose2 = IDENTITY

  /** As seen at the middle of the sweep, where an error in the speeds moves the two halves opposite ways. */
  function pointsOf(scan: ScanMessage, rates: Pose2, angularAcceleration = 0): Points {
    const points = scanPoints(scan, {
      baseFromLaser: level,
      twist: { vx: rates.x, vy: rates.y, wz: rates.yaw },
      angularAcceleration,
    })
    const middle = scaled(rates, sweepSeconds(scan) / 2)
    for (let i = 0; i < points.length; i += 2) {
      const { x, y } = between(middle, { x: points[i], y: points[i + 1], yaw: 0 })
      points[i] = x
      points[i + 1] = y
    }
    return points
  }

  function addKey(points: Points, time: number): void {
    if (key) motions.push({ from: key.time, to: time, ...measure(key.points, points, keyFromLast) })
    key = { points, time }
    keyFromLast = IDENTITY
  }

  function push(scan: ScanMessage): void {
    const time = (scan.stamp || scan.received) + sweepSeconds(scan) / 2
    if (!last) {
      last = { scan, time, rates: IDENTITY, overlap: 0 }
      return
    }
    const seconds = time - last.time
    if (!(seconds >= GAP.least)) return
    const [reference, points] = [pointsOf(last.scan, last.rates), pointsOf(scan, last.rates)]
    let match = seconds < GAP.steady ? matchScans(reference, points, scaled(last.rates, seconds)) : null
    let step = match?.pose
    if (!step || match!.inlierFraction < Math.max(OVERLAP.least, OVERLAP.share * last.overlap)) {
      const guess = byWheels(last.time, time)
      const found = matchScans(reference, points, guess, { search: true })
      if (found && found.inlierFraction > (match?.inlierFraction ?? 0)) match = found
      step = match?.pose ?? guess
    }
    const halfWay = between({ x: 0, y: 0, yaw: step.yaw / 2 }, step)
    const rates = scaled({ ...halfWay, yaw: step.yaw }, 1 / seconds)

    const due =
      !key ||
      seconds >= KEY.seconds ||
      last.time - key.time >= KEY.seconds ||
      Math.hypot(keyFromLast.x, keyFromLast.y) >= KEY.distance ||
      Math.abs(keyFromLast.yaw) >= KEY.turn
    // A turn that speeds up bends the sweep, which a match takes for a step aside, and the fit for a lever.
    const speedingUp = key ? (rates.yaw - last.rates.yaw) / seconds : 0
    if (due) addKey(pointsOf(last.scan, key ? meanOf(last.rates, rates) : rates, speedingUp), last.time)
    keyFromLast = compose(keyFromLast, step)
    last = { scan, time, rates, overlap: match?.inlierFraction ?? 0 }
  }

  return { push, motions }
}

function measure(reference: Points, points: Points, stepped: Pose2): Omit<SensorMotion, 'from' | 'to'> {
  const match = matchScans(reference, points, stepped)
  if (!match || !bearsOut(match, stepped))
    return { motion: null, variances: { position: Infinity, yaw: Infinity } }
  const { pose, covariance, degenerate } = match
  const position = degenerate ? Infinity : (covariance[0] + covariance[4]) / 2
  return { motion: pose, variances: { position, yaw: covariance[8] } }
}

function bearsOut({ pose, degenerate }: Match, stepped: Pose2): boolean {
  // A round room does not show the turn.
  if (degenerate && Math.abs(degenerate.yaw) > 0.1) return false
  const { x, y, yaw } = between(stepped, pose)
  return Math.hypot(x, y) < AGREEMENT.distance && Math.abs(yaw) < AGREEMENT.turn
}

function scaled({ x, y, yaw }: Pose2, factor: number): Pose2 {
  return { x: factor * x, y: factor * y, yaw: factor * yaw }
}

function meanOf(a: Pose2, b: Pose2): Pose2 {
  return scaled({ x: a.x + b.x, y: a.y + b.y, yaw: a.yaw + b.yaw }, 1 / 2)
}
