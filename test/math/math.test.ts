import { describe, expect, it } from 'vitest'
import { minimise } from '../../main/math/leastSquares'
import { seededRandom } from '../../main/math/random'
import {
  mean,
  quantile,
  robustSigma,
  rootMeanSquare,
  studentT95,
  weightedMedian,
} from '../../main/math/statistics'

describe('statistics', () => {
  it.each([
    [2, 4.303],
    [4, 2.776],
    [10, 2.228],
    [120, 1.98],
  ])("matches Student's table at %i degrees", (freedom, t) => {
    expect(Math.abs(studentT95(freedom) / t - 1)).toBeLessThan(0.01)
  })

  it('interpolates quantiles and weighs medians', () => {
    expect(quantile([10, 2, 1, 3], 0.5)).toBe(2.5)
    expect(weightedMedian([3, 1, 2], [5, 1, 1])).toBe(3)
  })

  it('draws repeatable normal numbers, whose sigma survives outliers', () => {
    const random = seededRandom(7)
    const values = Array.from({ length: 20000 }, () => random.normal(2))
    expect(seededRandom(7).normal(2)).toBe(values[0])
    expect(mean(values)).toBeCloseTo(0, 1)
    expect(rootMeanSquare(values)).toBeCloseTo(2, 1)
    expect(robustSigma(values.fill(1e6, 0, 100))).toBeCloseTo(2, 1)
  })
})

describe('least squares', () => {
  it("finds the bottom of Rosenbrock's valley", () => {
    const { parameters } = minimise(
      [{ residuals: ([x, y]) => Float64Array.of(10 * (y - x * x), 1 - x) }],
      [-1.2, 1],
    )
    expect(parameters[0]).toBeCloseTo(1, 5)
    expect(parameters[1]).toBeCloseTo(1, 5)
  })

  it("ignores an outlier under Cauchy's loss", () => {
    const blocks = [0.9, 1, 1.1, 500].map((value) => ({
      residuals: ([x]: number[]) => Float64Array.of(x - value),
      outlierSquares: 1,
    }))
    expect(minimise(blocks, [0]).parameters[0]).toBeCloseTo(1, 2)
  })
})
