import type { Pose3 } from '../../math/se3'

/** One line of a TUM trajectory: `stamp x y z qx qy qz qw`. */
export function tumLine(stamp: number, { position, orientation }: Pose3): string {
  const place = [stamp, ...position].map((value) => value.toFixed(6))
  const turn = orientation.map((value) => value.toFixed(9))
  return `${[...place, ...turn].join(' ')}\n`
}
