export type Point = [x: number, y: number]

export interface Ellipse {
  major: number
  minor: number
  /** Of the major axis. */
  angle: number
}

export function distanceToSegment(x: number, y: number, [ax, ay]: Point, [bx, by]: Point): number {
  const [dx, dy] = [bx - ax, by - ay]
  const along = Math.min(1, Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0))
  return Math.hypot(x - ax - along * dx, y - ay - along * dy)
}

/** The 2σ ellipse of a position's covariance, turned by `turn`. */
export function errorEllipse(xx: number, xy: number, yy: number, turn = 0): Ellipse {
  const reach = Math.hypot((xx - yy) / 2, xy)
  const [major, minor] = [reach, -reach].map((side) => 2 * Math.sqrt(Math.max(0, (xx + yy) / 2 + side)))
  return { major, minor, angle: Math.atan2(2 * xy, xx - yy) / 2 + turn }
}
