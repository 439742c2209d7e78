import { mountRunOf } from '../../main/calibration/wheels/laser/table-run'
import type { MountInput } from '../../main/calibration/wheels/laser/types'
import { advance, anglesOf, type Arc, arcOf } from '../../main/estimation/odometry/odometry'
import { seededRandom } from '../../main/math/random'
import { between, compose, IDENTITY } from '../../main/math/se2'
import { newProfile } from '../../main/profile/store'
import { encodersOf } from '../../main/profile/wheels'

export const ROBOT = { leftRadius: 0.081, rightRadius: 0.0804, baseline: 0.43 }
export const MOUNT = { x: 0.2, y: 0.03, yaw: 0.1 }

/** An arc for each second. */
const arcs = (arc: (second: number) => Arc) => Array.from({ length: 120 }, (_, second) => arc(second))
export const DRIVES = {
  line: arcs(() => ({ distance: 0.3, turn: 0 })),
  spin: arcs((second) => ({ distance: 0, turn: second < 60 ? 0.5 : -0.5 })),
  circle: arcs(() => ({ distance: 0.3, turn: 0.3 })),
  mixed: arcs((second) => ({ distance: second % 10 < 6 ? 0.3 : 0, turn: 0.7 * Math.sin(second / 3) })),
}

/** A table of a sensor's poses, with slip, noisy motions and a nominal geometry that is 10% off. */
export function mountInput(
  drive: Arc[],
  { mount = MOUNT, outliers = 0, wiring = {}, seed = 1 } = {},
): MountInput {
  const random = seededRandom(seed)
  const encoders = { ...encodersOf(newProfile().profile), ...wiring }
  const counts = (angle: number) => Math.round((angle * encoders.ticksPerRev) / (2 * Math.PI))
  const slipped = (angle: number) =>
    angle + random.normal(0.0007 * Math.sqrt(Math.abs(angle) / ROBOT.leftRadius))
  const rows = [{ left: 0, right: 0, ...IDENTITY }]
  for (const arc of drive) {
    const { left, right } = anglesOf(arc, ROBOT)
    const base = { ...IDENTITY }
    advance(base, arcOf(slipped(left), slipped(right), ROBOT))
    const sigma = random.uniform() < outliers ? 0.05 : 0.001
    const noise = { x: random.normal(sigma), y: random.normal(sigma), yaw: random.normal(sigma) }
    const motion = compose(between(mount, compose(base, mount)), noise)
    rows.push({ left: counts(left), right: counts(right), ...compose(rows.at(-1)!, motion) })
  }
  const [left, right, x, y, yaw] = (['left', 'right', 'x', 'y', 'yaw'] as const).map((key) =>
    Float64Array.from(rows, (row) => row[key]),
  )
  const run = mountRunOf(
    { kind: 'log', name: 'drive', t: x.map((_, i) => i), left, right, x, y, yaw },
    encoders,
  )
  return {
    runs: [run],
    encoders,
    nominal: { leftRadius: 0.073, rightRadius: 0.073, baseline: 0.47 },
    nominalKnown: true,
  }
}
