import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import { seededRandom } from '../../main/math/random'
import { Cholesky } from '../../main/math/sparse/cholesky'
import { zeroMatrix } from '../../main/math/sparse/matrix'
import { SeriesSolver } from '../../main/math/sparse/solver'
import { analyse } from '../../main/math/sparse/symbolic'
import { dot } from '../../main/math/statistics'

const patternOf = (size, pairs) => ({
  size,
  first: Int32Array.from(pairs, ([a]) => a),
  second: Int32Array.from(pairs, ([, b]) => b),
})

/** One positive definite system, both sparse and dense. Its pairs repeat, and some are unused. */
function randomSystem(seed, size, pairCount, block) {
  const random = seededRandom(seed)
  const pick = () => Math.floor(random.uniform(-1, size))
  const pairs = Array.from({ length: pairCount }, () => [pick(), pick()]).filter(([a, b]) => a !== b)
  const sparse = zeroMatrix(patternOf(size, pairs), block)
  const dense = Matrix.eye(size * block)
  const add = (i, k, value) => dense.set(i, k, dense.get(i, k) + value)
  sparse.pairs.forEach((_, at) => {
    const value = (sparse.pairs[at] = random.normal())
    const [a, b] = pairs[Math.floor(at / block ** 2)]
    if (a < 0 || b < 0) return
    const [i, k] = [a * block + (Math.floor(at / block) % block), b * block + (at % block)]
    for (const row of [i, k]) {
      add(row, i + k - row, value)
      add(row, row, Math.abs(value))
    }
  })
  for (let row = 0; row < size * block; row++)
    sparse.diagonal[row * block + (row % block)] = dense.get(row, row)
  const right = Float64Array.from({ length: size * block }, () => random.normal())
  const expected = () => new CholeskyDecomposition(dense).solve(Matrix.columnVector([...right])).to1DArray()
  return { sparse, dense, right, expected }
}

test.each([
  [1, 0, 3],
  [30, 20, 3],
  [40, 120, 3],
  [25, 50, 6],
  [12, 200, 6],
])('solves as ml-matrix does: %i nodes, %i pairs, blocks of %i', (size, pairs, block) => {
  const { sparse, dense, right, expected } = randomSystem(size, size, pairs, block)
  const cholesky = new Cholesky(analyse(sparse.pattern), block)
  for (const damping of [0, 0.5]) {
    dense.diag().forEach((value, i) => dense.set(i, i, value * (1 + damping)))
    expect(cholesky.factor(sparse, damping)).toBe(true)
    const x = expected()
    cholesky.solve(right).forEach((value, i) => expect(value).toBeCloseTo(x[i], 10))
    const half = cholesky.solveHalf(right)
    expect(dot(half, half)).toBeCloseTo(dot(right, x), 9)
  }
})

test('refuses a matrix that is not positive definite', () => {
  const { sparse } = randomSystem(1, 10, 20, 3)
  sparse.pairs.forEach((value, i) => (sparse.pairs[i] = 100 * value))
  expect(new Cholesky(analyse(sparse.pattern), 3).factor(sparse, 0)).toBe(false)
})

test('a changed matrix is solved to 1% from the last factor', () => {
  const { sparse, dense, right, expected } = randomSystem(2, 70, 250, 6)
  const solver = new SeriesSolver(analyse(sparse.pattern), 6)
  solver.solve(sparse, 0, right)
  for (let row = 0; row < right.length; row += 2)
    dense.set(row, row, (sparse.diagonal[row * 6 + (row % 6)] *= 1.2))
  const x = expected()
  const error = solver.solve(sparse, 0, right).map((value, i) => value - x[i])
  expect(Math.sqrt(dot(error, error) / dot(x, x))).toBeLessThan(0.01)
})

test('a tree gets no fill, and a grid far less than its band', () => {
  const tree = Array.from({ length: 999 }, (_, i) => [i >> 1, i + 1])
  const { supernodes } = analyse(patternOf(1000, tree))
  expect(Math.max(...supernodes.map(({ rows, columns }) => rows.length - columns))).toBe(1)
  const grid = Array.from({ length: 2500 }, (_, i) => [
    [i, i % 50 < 49 ? i + 1 : -1],
    [i, i < 2450 ? i + 50 : -1],
  ]).flat()
  expect(analyse(patternOf(2500, grid)).blocks).toBeLessThan((2500 * 50) / 2.5)
})
