import {
  cross,
  fromRotationMatrix,
  type Matrix3,
  toRotationMatrix,
  type Vector3,
} from '../../math/quaternion'
import { Cholesky } from '../../math/sparse/cholesky'
import { NormalEquations } from './equations'
import { lenientThreshold, tighten } from './kernel'
import { isDefinite, partsOf } from './parts'
import { costsAt, doubtful, type Problem, weightsOf } from './problem'

interface Linear {
  equations: NormalEquations
  cholesky: Cholesky
}

function unit(x: number, y: number, z: number): Vector3 {
  const length = Math.sqrt(x * x + y * y + z * z)
  return [x / length, y / length, z / length]
}

/** The rotation whose first two rows are nearest to these directions. Null where they are parallel. */
function rotationFromRows(first: Float64Array, second: Float64Array, at: number): Matrix3 | null {
  const a = unit(first[at], first[at + 1], first[at + 2])
  const b = unit(second[at], second[at + 1], second[at + 2])
  const sum = unit(a[0] + b[0], a[1] + b[1], a[2] + b[2])
  const gap = unit(a[0] - b[0], a[1] - b[1], a[2] - b[2])
  const x = unit(sum[0] + gap[0], sum[1] + gap[1], sum[2] + gap[2])
  const y = unit(sum[0] - gap[0], sum[1] - gap[1], sum[2] - gap[2])
  const z = cross(x, y)
  return Number.isNaN(z[0]) ? null : [x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]]
}

/** One weight for each edge's rotation. A prior that leaves an axis free, as on a floor, gets none. */
function rotationWeights<Pose>({ space, edges, unknownOf }: Problem<Pose>): number[] {
  const { freedom, axes } = space
  const origin = unknownOf.length - 1
  const weights = edges.map(({ from, information }) => {
    if (axes === 2) return information[8]
    if (
      from === origin &&
      !isDefinite(
        [21, 22, 23, 27, 28, 29, 33, 34, 35].map((i) => information[i]),
        3,
      )
    )
      return 0
    let variance = 0
    for (let i = axes; i < freedom; i++) variance += 1 / information[i * freedom + i]
    return 3 / variance
  })
  // Where that leaves a part free to turn, one more edge holds it, which bends nothing.
  const parts = partsOf(
    unknownOf.length,
    edges.filter((_, i) => weights[i] > 0),
  )
  const held = new Set(parts.filter((_, node) => unknownOf[node] < 0))
  for (let grew = true; grew;) {
    grew = false
    edges.forEach(({ from, to }, i) => {
      if (held.has(parts[from]) === held.has(parts[to])) return
      held.add(parts[from]).add(parts[to])
      weights[i] = 1
      grew = true
    })
  }
  return weights
}

/** R_to = R_from · R_measured is linear in the rows of the matrices, once they need not be rotations. */
function solveRotations<Pose>(
  problem: Problem<Pose>,
  linear: Linear,
  poses: Pose[],
  weights: number[],
): Pose[] {
  const { space, edges, unknownOf } = problem
  const { equations, cholesky } = linear
  const { error, slopes, information } = equations
  const matrixOf = (pose: Pose): Matrix3 => toRotationMatrix(space.toPose3(pose).orientation)
  const secondRight = new Float64Array(equations.right.length)
  equations.clear()
  information.fill(0)
  slopes.fill(0)
  for (let i = 0; i < 9; i += 4) information[i] = slopes[9 + i] = 1
  edges.forEach(({ from, to, measured }, edge) => {
    const m = matrixOf(measured)
    for (let i = 0; i < 9; i++) slopes[i] = -m[i]
    // The unknown rows are taken as zero, so only fixed ends leave an error.
    const a = unknownOf[from] < 0 ? matrixOf(poses[from]) : null
    const b = unknownOf[to] < 0 ? matrixOf(poses[to]) : null
    for (let row = 0; row < 6; row += 3) {
      for (let k = 0; k < 3; k++)
        error[k] =
          (b ? b[row + k] : 0) - (a ? a[row] * m[k] + a[row + 1] * m[3 + k] + a[row + 2] * m[6 + k] : 0)
      if (row === 0) equations.add(edge, weights[edge])
      else if (a || b) equations.addRight(edge, secondRight)
    }
  })
  if (!cholesky.factorNearly(equations.matrix)) return poses
  const first = cholesky.solve(equations.right)
  const second = cholesky.solve(secondRight)
  return poses.map((pose, node) => {
    const matrix = unknownOf[node] < 0 ? null : rotationFromRows(first, second, 3 * unknownOf[node])
    if (!matrix) return pose
    return space.fromPose3({
      position: space.toPose3(pose).position,
      orientation: fromRotationMatrix(matrix),
    })
  })
}

/** With the rotations held, the errors are linear in the positions, so one step reaches the minimum. */
function solvePositions<Pose>(
  problem: Problem<Pose>,
  linear: Linear,
  poses: Pose[],
  weights: number[],
): Pose[] {
  const { space, edges, unknownOf } = problem
  const { freedom, axes } = space
  const { equations, cholesky } = linear
  const error = new Float64Array(freedom)
  const slopes = new Float64Array(2 * freedom * freedom)
  equations.clear()
  equations.information.fill(0)
  equations.slopes.fill(0)
  edges.forEach(({ from, to, measured, information }, edge) => {
    space.error(poses[from], poses[to], measured, error, slopes)
    for (let i = 0; i < axes; i++) {
      equations.error[i] = error[i]
      for (let k = 0; k < axes; k++) {
        equations.information[3 * i + k] = information[freedom * i + k]
        equations.slopes[3 * i + k] = slopes[freedom * i + k]
        equations.slopes[9 + 3 * i + k] = slopes[freedom * (freedom + i) + k]
      }
    }
    equations.add(edge, weights[edge])
  })
  if (!cholesky.factorNearly(equations.matrix)) return poses
  const steps = cholesky.solve(equations.right)
  const step = new Float64Array(freedom)
  return poses.map((pose, node) => {
    if (unknownOf[node] < 0) return pose
    for (let i = 0; i < axes; i++) step[i] = steps[3 * unknownOf[node] + i]
    return space.move(pose, step, 0)
  })
}

/** Poses near the global minimum, from two linear problems: first the rotations, then the positions. */
export function chordalStart<Pose>(problem: Problem<Pose>, given: Pose[]): Pose[] {
  const { space, edges, symbolic } = problem
  const linear = { equations: new NormalEquations(symbolic.pattern, 3), cholesky: new Cholesky(symbolic, 3) }
  const isRobust = edges.some(({ robust }) => robust)
  let poses = given

  /** Solves again under an ever stricter kernel, and returns the kernel's last weights. */
  function graduate(solve: typeof solveRotations<Pose>, base: number[], firstFreedom: number): number[] {
    let weights = edges.map(() => 1)
    for (let threshold = Infinity; ;) {
      poses = solve(
        problem,
        linear,
        poses,
        weights.map((weight, i) => weight * base[i]),
      )
      if (!isRobust) return weights
      const costs = costsAt(problem, poses, firstFreedom)
      const suspects = doubtful(problem, costs)
      const last = lenientThreshold(suspects, problem.honestCost)
      const next = tighten(threshold, suspects, last)
      // A trace of weight keeps every node attached.
      weights = weightsOf(problem, costs, next).map((weight) => Math.max(weight, 1e-6))
      if (!(next < 0.9 * threshold)) return weights
      threshold = next
    }
  }

  graduate(solvePositions, graduate(solveRotations, rotationWeights(problem), space.axes), 0)
  return poses
}
