// The start of the fit, after Censi, Franchi, Marchionni and Oriolo (2013). It needs no guess.
import { Matrix, solve } from 'ml-matrix'
import type { WheelGeometry } from '../../../estimation/odometry/types'
import { seededRandom } from '../../../math/random'
import type { Pose2 } from '../../../math/se2'
import { dot, sum } from '../../../math/statistics'
import { thinned } from '../track'
import { baseMotion, type Robot, sensorMotion, totalsOf } from './model'

export interface Pair {
  steps: Float64Array
  motion: Pose2
}

const DRAWS = 150
const DRAWN = 4
const MOST_JUDGES = 300
/** A pair agrees with a robot that misses it by less than this, in metres or radians plus a share of it. */
const AGREEMENT = { position: 0.008, yaw: 0.01, share: 0.04 }

/** The closed form on the pairs that agree with the best of many small draws, so that outliers cannot lead it. */
export function robustStart(pairs: Pair[], nominal: WheelGeometry): Robot {
  const judges = thinned(pairs, MOST_JUDGES)
  const random = seededRandom(1)
  const draw = (): Pair[] =>
    Array.from({ length: DRAWN }, () => judges[Math.floor(random.uniform(0, judges.length))])
  const best = (robots: Robot[]): Robot => {
    const costs = robots.map((robot) => sum(judges.map((pair) => Math.min(1, missOf(pair, robot)))))
    return robots[costs.indexOf(Math.min(...costs))]
  }
  const drawn = best([judges, ...Array.from({ length: DRAWS }, draw)].map((few) => closedForm(few, nominal)))
  const agreeing = pairs.filter((pair) => missOf(pair, drawn) < 1)
  return best([closedForm(agreeing, nominal), drawn])
}

function missOf({ steps, motion }: Pair, robot: Robot): number {
  const { x, y, yaw } = sensorMotion(steps, robot)
  const position = AGREEMENT.position + AGREEMENT.share * Math.hypot(motion.x, motion.y)
  const turn = AGREEMENT.yaw + AGREEMENT.share * Math.abs(motion.yaw)
  const miss = (Math.hypot(x - motion.x, y - motion.y) / position) ** 2 + ((yaw - motion.yaw) / turn) ** 2
  return Number.isNaN(miss) ? Infinity : miss
}

/** The turn is linear in each radius over the baseline. What the pairs leave open stays nominal. */
function closedForm(pairs: Pair[], nominal: WheelGeometry): Robot {
  const totals = pairs.map(({ steps }) => totalsOf(steps))
  const [left, right] = [nominal.leftRadius / nominal.baseline, nominal.rightRadius / nominal.baseline]
  const [[moreLeft, moreRight]] = regress(
    [totals.map((total) => -total.left), totals.map((total) => total.right)],
    [pairs.map(({ motion }, i) => motion.yaw + left * totals[i].left - right * totals[i].right)],
  )
  return withProportions(pairs, { leftRadius: left + moreLeft, rightRadius: right + moreRight, baseline: 1 })
}

/**
 * Scales a geometry and places the sensor. mount ∘ sensor's motion = base's motion ∘ mount is linear in the
 * scale, x, y, cos yaw and sin yaw. Eliminating the first three leaves a quadratic form on the unit circle.
 */
export function withProportions(pairs: Pair[], shape: WheelGeometry): Robot {
  const base = pairs.map(({ steps }) => baseMotion(steps, shape))
  const columns = [
    base.flatMap(({ x, y }) => [x, y]),
    base.flatMap(({ yaw }) => [Math.cos(yaw) - 1, Math.sin(yaw)]),
    base.flatMap(({ yaw }) => [-Math.sin(yaw), Math.cos(yaw) - 1]),
  ]
  const targets = [
    pairs.flatMap(({ motion }) => [motion.x, motion.y]),
    pairs.flatMap(({ motion }) => [-motion.y, motion.x]),
  ]
  const [ofCos, ofSin] = regress(columns, targets)
  const [c, s] = [ofCos, ofSin].map((factors, k) =>
    targets[k].map((value, row) => value - sum(columns.map((column, j) => factors[j] * column[row]))),
  )
  const least = Math.atan2(-2 * dot(c, s), dot(s, s) - dot(c, c)) / 2
  const solution = (yaw: number): number[] =>
    ofCos.map((factor, j) => factor * Math.cos(yaw) + ofSin[j] * Math.sin(yaw))
  // Half a turn further fits as well, with every length negated.
  const yaw = solution(least)[0] >= 0 ? least : least + Math.PI
  const [scale, x, y] = solution(yaw)
  return {
    leftRadius: scale * shape.leftRadius,
    rightRadius: scale * shape.rightRadius,
    baseline: scale * shape.baseline,
    baseFromSensor: { x, y, yaw },
  }
}

/** For each target, its least-squares factors of the columns; zero along what they do not span. */
function regress(columns: number[][], targets: number[][]): number[][] {
  const normal = new Matrix(columns.map((a) => columns.map((b) => dot(a, b))))
  normal.add(Matrix.eye(columns.length, columns.length, 1e-9 * normal.trace() + 1e-18))
  const sides = new Matrix(columns.map((column) => targets.map((target) => dot(column, target))))
  return solve(normal, sides).transpose().to2DArray()
}
