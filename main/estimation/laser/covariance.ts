import type { Pose2 } from '../../math/se2'

/** 3 × 3 over (x, y, yaw), row-major. */
export type Matrix = number[]

export function diagonal(x: number, y: number, yaw: number): Matrix {
  return [x, 0, 0, 0, y, 0, 0, 0, yaw]
}

export function plus(a: Matrix, b: Matrix): Matrix {
  return a.map((value, i) => value + b[i])
}

export function times(m: Matrix, [x, y, z]: number[]): number[] {
  return [m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z]
}

/** J · M · Jᵀ, for a symmetric M. */
export function sandwich(j: Matrix, m: Matrix): Matrix {
  const row = (at: number): number[] => times(j, times(m, [j[at], j[at + 1], j[at + 2]]))
  return [...row(0), ...row(3), ...row(6)]
}

export function invert([a, b, c, , d, e, , , f]: Matrix): Matrix {
  const [xx, xy, xz] = [d * f - e * e, c * e - b * f, b * e - c * d]
  const [yy, yz, zz] = [a * f - c * c, b * c - a * e, a * d - b * b]
  const determinant = a * xx + b * xy + c * xz
  return [xx, xy, xz, xy, yy, yz, xz, yz, zz].map((value) => value / determinant)
}

/** The covariance in a frame in which the present one has this yaw. */
export function turned(covariance: Matrix, yaw: number): Matrix {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)]
  return sandwich([cos, -sin, 0, sin, cos, 0, 0, 0, 1], covariance)
}

/** The covariance of a pose at `to` that is rigidly joined to an uncertain one at `from`. */
export function carried(covariance: Matrix, from: Pose2, to: Pose2): Matrix {
  return sandwich([1, 0, from.y - to.y, 0, 1, to.x - from.x, 0, 0, 1], covariance)
}
