// Tells running totals from counts per row, and undoes the wrap of a counter.
import { counterStep } from '../../estimation/odometry/counter'
import { between, type Pose2, wrapAngle } from '../../math/se2'
import { quantile, sum } from '../../math/statistics'
import { type Reference, referenceWindows } from './run-reference'

export type CountKind = 'cumulative' | 'delta'
export type Wheels = [left: Float64Array, right: Float64Array]

/** Counts since the previous row. The first row has no previous one, so it gets none. */
export function countSteps(values: Float64Array, kind: CountKind, modulus: number | null): Float64Array {
  const wrap = modulus ?? (kind === 'cumulative' ? binaryModulus(values) : null)
  return values.map((value, row) => {
    if (row === 0) return 0
    const previous = kind === 'cumulative' ? values[row - 1] : 0
    return wrap === null ? value - previous : counterStep(previous, value, wrap)
  })
}

function span(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b))
}

/** The rows at which a counter jumps across most of its range, far faster than it otherwise moves. */
function jumps(values: Float64Array): { rows: number[]; fastest: number } {
  const half = span(values) / 2
  const rows: number[] = []
  let fastest = 0
  for (let row = 1; row < values.length; row++) {
    const step = Math.abs(values[row] - values[row - 1])
    if (step > half) rows.push(row)
    else fastest = Math.max(fastest, step)
  }
  return { rows: fastest > 0 && fastest < half / 2 && rows.length < values.length / 4 ? rows : [], fastest }
}

/** The power of two that turns jumps into ordinary steps, if there is one. */
function binaryModulus(values: Float64Array): number | null {
  const modulus = 2 ** Math.ceil(Math.log2(span(values) + 1))
  const { rows, fastest } = jumps(values)
  const mended = (row: number): boolean =>
    Math.abs(counterStep(values[row - 1], values[row], modulus)) <= 2 * fastest
  return modulus >= 256 && rows.length && rows.every(mended) ? modulus : null
}

/** The first row of a counter that wraps again and again at a value other than a power of two; −1 if it does not. */
export function unexplainedWrap(values: Float64Array): number {
  if (binaryModulus(values)) return -1
  const { rows, fastest } = jumps(values)
  const range = span(values)
  const steps = rows.map((row) => values[row] - values[row - 1])
  const full = steps.every((step) => Math.abs(step) >= range - 2 * fastest)
  return full && Math.abs(sum(steps.map(Math.sign))) >= 2 ? rows[0] : -1
}

/** Null where the data allow both readings. */
export function detectCounts(wheels: Wheels, reference: Reference, modulus: number | null): CountKind | null {
  // Two rows are a start and an end: the counter before and after, or zero and the total.
  if (wheels[0].length === 2) return 'cumulative'
  const [cumulative, delta] = (['cumulative', 'delta'] as const).map(
    (kind) => wheels.map((values) => countSteps(values, kind, modulus)) as Wheels,
  )
  const windows = referenceWindows(reference)
  if (windows.length >= 5) {
    const [asCumulative, asDelta] = [cumulative, delta].map((steps) => misfit(steps, reference, windows))
    if (asCumulative < 0.1 && asDelta > 3 * asCumulative + 0.01) return 'cumulative'
    if (asDelta < 0.1 && asCumulative > 3 * asDelta + 0.01) return 'delta'
  }
  return kindByShape(wheels, cumulative)
}

/** The share of the reference's motion that no linear function of the two wheels' steps explains. */
function misfit(steps: Wheels, reference: Reference, windows: [number, number][]): number {
  const samples = windows.map(([from, to]) => {
    const [left, right] = steps.map((values) => sum(values.subarray(from + 1, to + 1)))
    const { x, y, yaw } = ownMotion(reference, from, to)
    // The weight makes a radian count like the 0.2 m that a wheel of a small robot rolls for it.
    return [left, right, x, y, 0.2 * yaw]
  })
  const dot = (i: number, j: number): number => sum(samples.map((sample) => sample[i] * sample[j]))
  // On a straight line the two wheels agree; the ridge keeps the equations solvable.
  const ridge = 1e-9 * (dot(0, 0) + dot(1, 1)) + 1e-12
  const [ll, lr, rr] = [dot(0, 0) + ridge, dot(0, 1), dot(1, 1) + ridge]
  const explained = (k: number): number =>
    (rr * dot(0, k) ** 2 - 2 * lr * dot(0, k) * dot(1, k) + ll * dot(1, k) ** 2) / (ll * rr - lr * lr)
  const axes = [2, 3, 4]
  return 1 - sum(axes.map(explained)) / sum(axes.map((k) => dot(k, k)))
}

/** Each step in the sensor's frame at that moment, added up: linear in the wheels, whatever the mount and the path. */
function ownMotion({ x, y, yaw }: Reference, from: number, to: number): Pose2 {
  const total = { x: 0, y: 0, yaw: 0 }
  for (let last = from, row = from + 1; row <= to; row++) {
    if (Number.isNaN(x[row] + yaw[row])) continue
    const turn = wrapAngle(yaw[row] - yaw[last])
    const step = between(
      { x: x[last], y: y[last], yaw: yaw[last] + turn / 2 },
      { x: x[row], y: y[row], yaw: 0 },
    )
    total.x += step.x
    total.y += step.y
    total.yaw += turn
    last = row
  }
  return total
}

/** A total keeps moving one way for long stretches. A count per row goes up and down, or holds a speed. */
function kindByShape(wheels: Wheels, changes: Wheels): CountKind | null {
  const rows = wheels[0].length
  if (rows < 12) return null
  const moves = changes.map((steps) => steps.filter((step) => step !== 0))
  const count = moves[0].length + moves[1].length
  if (count <= 8 && count < rows / 3) return 'delta'

  let [turning, all] = [0, 0]
  for (const steps of moves) {
    for (let i = 1; i < steps.length; i++) {
      // The smaller of two steps, so that neither a glitch nor the flicker of a standing wheel weighs much.
      const weight = Math.sqrt(Math.min(Math.abs(steps[i]), Math.abs(steps[i - 1])))
      all += weight
      if (steps[i] * steps[i - 1] < 0) turning += weight
    }
  }
  const advances = (steps: Float64Array): boolean => Math.abs(sum(steps)) > 0.6 * sum(steps.map(Math.abs))
  if (turning > 0.15 * all) return moves.some(advances) ? null : 'delta'
  // Speeds that rise and fall smoothly look like the totals of a robot that shuttles to and fro.
  return moves.map(withoutJumps).some(advances) ? 'cumulative' : null
}

function withoutJumps(steps: Float64Array): Float64Array {
  const limit = steps.length ? 10 * quantile(steps.map(Math.abs), 0.9) : 0
  return steps.filter((step) => Math.abs(step) <= limit)
}
