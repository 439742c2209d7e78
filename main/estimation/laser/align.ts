import { EigenvalueDecomposition } from 'ml-matrix'
import { type Pose2, wrapAngle } from '../../math/se2'
import { median } from '../../math/statistics'
import { diagonal, invert, type Matrix, plus, sandwich, times } from './covariance'
import type { Nearest } from './nearest'
import { PATCH, type Surface } from './surface'

export interface Match {
  /** referenceFromScan. Its yaw is not wrapped: it stays near the guess's. */
  pose: Pose2
  /** 3 × 3 over the pose's (x, y, yaw), row-major. */
  covariance: Matrix
  /** The share of the scan that lies on the reference. */
  inlierFraction: number
  /** Of the inliers' distances from their lines, in metres. */
  rms: number
  /** A unit motion in the reference's frame that the walls do not show. Along it the pose is the guess. */
  degenerate: Pose2 | null
}

export interface Prior {
  pose: Pose2
  information: Matrix
}

const INLIER_DISTANCE = 0.1
const LEAST_INLIERS = 10
const LEAST_SIGMA = 0.003
const MOST_ITERATIONS = 30
/** Metres of motion after which the nearest patches are looked up again. */
const PAIRS_HOLD = 0.005
/** Neighbouring residuals share the reference's returns, so they tell less than independent ones would. */
const VARIANCE_INFLATION = 1.5
/** A direction counts as seen if this many patches face it, or more: noise grows with the root of their number. */
const LEAST_SUPPORT = { patches: 0.8, perRoot: 0.07 }

interface Sums {
  hessian: Matrix
  gradient: number[]
  /** The Hessian with one normal from each scan. Their noise is independent, so it lends a corridor no grip. */
  support: Matrix
  weight: number
  /** Without their signs. */
  residuals: number[]
  inliers: number
  inlierSquares: number
}

/** The reference's patch for each of the scan's, or −1. */
function pair(nearest: Nearest, scan: Surface, pose: Pose2): Int32Array {
  const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)]
  const pairs = new Int32Array(scan.length / PATCH)
  for (let i = 0; i < scan.length; i += PATCH)
    pairs[i / PATCH] = nearest(
      pose.x + cos * scan[i] - sin * scan[i + 1],
      pose.y + sin * scan[i] + cos * scan[i + 1],
      cos * scan[i + 2] - sin * scan[i + 3],
      sin * scan[i + 2] + cos * scan[i + 3],
    )
  return pairs
}

function accumulate(reference: Surface, pairs: Int32Array, scan: Surface, pose: Pose2, scale: number): Sums {
  const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)]
  const [hessian, support, gradient] = [diagonal(0, 0, 0), diagonal(0, 0, 0), [0, 0, 0]]
  const sums: Sums = { hessian, gradient, support, weight: 0, residuals: [], inliers: 0, inlierSquares: 0 }
  const [theirs, ours] = [new Float64Array(3), new Float64Array(3)]
  for (let i = 0; i < scan.length; i += PATCH) {
    const x = cos * scan[i] - sin * scan[i + 1]
    const y = sin * scan[i] + cos * scan[i + 1]
    ours[0] = cos * scan[i + 2] - sin * scan[i + 3]
    ours[1] = sin * scan[i + 2] + cos * scan[i + 3]
    const k = pairs[i / PATCH]
    if (k < 0) continue
    const dx = pose.x + x - reference[k]
    const dy = pose.y + y - reference[k + 1]
    const lined = reference[k + 2] !== 0 || reference[k + 3] !== 0
    theirs[0] = lined ? reference[k + 2] : ours[0]
    theirs[1] = lined ? reference[k + 3] : ours[1]
    const residual = theirs[0] * dx + theirs[1] * dy
    const squared = lined ? residual * residual : dx * dx + dy * dy
    if (squared < INLIER_DISTANCE ** 2) {
      sums.inliers++
      sums.inlierSquares += residual * residual
    }
    if (!lined) continue
    theirs[2] = theirs[1] * x - theirs[0] * y
    ours[2] = ours[1] * x - ours[0] * y
    // Geman and McClure's weight.
    const weight = 1 / (1 + squared / (scale * scale)) ** 2
    sums.weight += weight
    sums.residuals.push(Math.abs(residual))
    for (let row = 0; row < 3; row++) {
      gradient[row] += weight * theirs[row] * residual
      for (let column = 0; column < 3; column++) {
        hessian[3 * row + column] += weight * theirs[row] * theirs[column]
        support[3 * row + column] += (weight * (theirs[row] * ours[column] + ours[row] * theirs[column])) / 2
      }
    }
  }
  return sums
}

/** The directions without support, weakest first. A radian counts as a metre. */
function unseenDirections({ support, weight }: Sums): number[][] {
  const rows = [0, 3, 6].map((at) => support.slice(at, at + 3))
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true })
  const least = Math.max(LEAST_SUPPORT.patches, LEAST_SUPPORT.perRoot * Math.sqrt(weight))
  return realEigenvalues.flatMap((value, k) => (value < least ? [eigenvectorMatrix.getColumn(k)] : []))
}

/** Point-to-line matching from a start within about 0.3 m. Null where too little of the scan finds a wall. */
export function align(
  reference: Surface,
  nearest: Nearest,
  scan: Surface,
  start: Pose2,
  prior: Prior,
): Match | null {
  let pose = start
  let scale = 0.25
  let pairs = pair(nearest, scan, pose)
  let movedSincePairing = 0
  for (let iteration = 1; ; iteration++) {
    const sums = accumulate(reference, pairs, scan, pose, scale)
    if (sums.residuals.length < LEAST_INLIERS) return null
    const sigma = Math.max(LEAST_SIGMA, 1.4826 * median(sums.residuals))
    const unseen = unseenDirections(sums)
    const seen = unseen.reduce(
      (projection, v) => projection.map((value, at) => value - v[Math.floor(at / 3)] * v[at % 3]),
      diagonal(1, 1, 1),
    )
    const variance = VARIANCE_INFLATION * sigma ** 2
    const information = sandwich(seen, sums.hessian).map((value) => value / variance)
    const covariance = invert(plus(information, prior.information))
    const offset = [pose.x - prior.pose.x, pose.y - prior.pose.y, wrapAngle(pose.yaw - prior.pose.yaw)]
    const pull = times(prior.information, offset)
    const slope = times(seen, sums.gradient).map((value, k) => value / variance + pull[k])
    const [x, y, yaw] = times(covariance, slope)
    if (!Number.isFinite(x + y + yaw)) return null
    pose = { x: pose.x - x, y: pose.y - y, yaw: pose.yaw - yaw }

    const wanted = Math.min(0.12, Math.max(0.03, 4 * sigma))
    const moved = Math.hypot(x, y, 3 * yaw)
    const settled = scale < 1.2 * wanted && moved < 3e-4
    scale = Math.max(wanted, (moved < PAIRS_HOLD ? 0.4 : 0.7) * scale)
    if (!settled && iteration < MOST_ITERATIONS) {
      movedSincePairing += moved
      if (movedSincePairing > PAIRS_HOLD) [pairs, movedSincePairing] = [pair(nearest, scan, pose), 0]
      continue
    }
    if (sums.inliers < LEAST_INLIERS) return null
    const [weakest] = unseen
    return {
      pose,
      covariance,
      inlierFraction: (sums.inliers * PATCH) / scan.length,
      rms: Math.sqrt(sums.inlierSquares / sums.inliers),
      degenerate: weakest ? { x: weakest[0], y: weakest[1], yaw: weakest[2] } : null,
    }
  }
}
