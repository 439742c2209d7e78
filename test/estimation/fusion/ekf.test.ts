import { Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { correct, Update } from '../../../main/estimation/fusion/update'
import { Ekf } from '../../../main/estimation/fusion/ekf'
import { layoutOf, readNoise } from '../../../main/estimation/fusion/measurement'
import { MODELS } from '../../../main/estimation/fusion/settings'
import { toRollPitchYaw } from '../../../main/math/se3'
import { denseCorrect, DENSE_MODELS, densePropagate, numericalJacobian } from '../../support/dense-filter'
import { filterOf } from '../../support/fusion'

const UPRIGHT = [1, 0, 0, 0, 1, 0, 0, 0, 1]
const wave = (k, length) => Array.from({ length }, (_, i) => Math.sin(k * 12.9 + i * i * 7.3 + i))
const spd = (k, size, scale) => {
  const root = Matrix.from1DArray(size, size, wave(k, size * size))
  return root.mmul(root.transpose()).add(Matrix.eye(size)).mul(scale)
}
const gap = (a, b) => Math.max(...Array.from(a as number[], (value, i) => Math.abs(value - b[i])))
const stateOf = (ekf) => [
  ...ekf.state.slice(0, 3),
  ...toRollPitchYaw(ekf.estimate().pose.orientation),
  ...ekf.state.slice(6, 15),
]

describe.each(['robot_localization', 'holonomic'] as const)('%s', (model) => {
  const dense = DENSE_MODELS[model]

  function start(x, P, Q, more = {}) {
    const local = { process_noise: Q.to1DArray(), initial_covariance: P.to1DArray() }
    const odom_sources = [{ type: 'odom', topic: '/odom', fuse: [] }]
    const ekf = new Ekf(filterOf({ model, two_d_mode: false, local, odom_sources, ...more }), 'local')
    ekf.fuse(measurementOf(0, 1, 6, [x[6]], Matrix.eye(6)))
    ekf.state.set(x)
    MODELS[model].place(ekf.state, Float64Array.from(x), 0b111111)
    ekf.covariance.set(P.to1DArray())
    return ekf
  }

  function measurementOf(stamp, mask, first, values, R) {
    const layout = layoutOf(mask << first, first, first, UPRIGHT, 0)
    const kind = first === 0 ? 'pose' : 'twist'
    const rest = { source: 0, serial: 0, sigmaScale: 1, lever: null, gravity: 0, interval: 0 }
    return { stamp, kind, layout, values, ...readNoise(R.to1DArray(), 6), ...rest }
  }

  test.each([0.001, 0.05, 0.7])('carries the covariance by the numerical Jacobian over %f s', (dt) => {
    for (let k = 0; k < 10; k++) {
      const [x, P, Q] = [wave(k, 15), spd(k, 15, 0.1), spd(k + 1, 15, 0.01)]
      const ekf = start(x, P, Q)
      ekf.predict(dt)
      expect(gap(dense.minus(stateOf(ekf), dense.step(x, dt)), Array(15).fill(0))).toBeLessThan(1e-9)
      const expected = densePropagate(P, numericalJacobian(dense, x, dt), Q, dt)
      expect(gap(ekf.covariance, expected.to1DArray())).toBeLessThan(1e-7)
    }
  })

  test('scales the noise of the pose by the squared speed when it is dynamic', () => {
    const x = Array(15).fill(0).fill(3, 6, 7).fill(4, 11, 12)
    const ekf = start(x, Matrix.zeros(15, 15), Matrix.eye(15), { dynamic_process_noise: true })
    ekf.predict(0.1)
    expect(ekf.covariance[0]).toBeCloseTo(2.5, 12)
    expect(ekf.covariance[6 * 16]).toBeCloseTo(0.1, 12)
  })

  test('follows a dense Joseph-form filter, with plain and with correlated noise', () => {
    const Q = spd(1, 15, 0.001)
    let [x, P] = [wave(3, 15).map((value) => value / 3), spd(2, 15, 0.01)]
    const ekf = start(x, P, Q)
    for (let k = 1; k <= 60; k++) {
      P = densePropagate(P, numericalJacobian(dense, x, 0.05), Q, 0.05)
      x = dense.step(x, 0.05)
      const [first, mask] = k % 3 ? [6, (k * 11) % 63 || 1] : [0, [0b111111, 0b111000, 0b000111][(k / 3) % 3]]
      const rows = [0, 1, 2, 3, 4, 5].filter((i) => (mask >> i) & 1)
      const axes = rows.map((i) => first + i)
      const z = x.map((value, i) => (axes.includes(i) ? value + 0.05 * wave(k, 15)[i] : value))
      const R = k % 2 ? spd(k, 6, 0.002) : Matrix.diag(spd(k, 6, 0.002).diag())
      const innovation = axes.map((axis) => dense.minus(z, x)[axis])
      const expected = denseCorrect(P, axes, innovation, R.selection(rows, rows))
      ;[x, P] = [dense.plus(x, expected.delta), expected.P]

      let report
      const values = axes.map((axis) => z[axis])
      ekf.fuse(measurementOf(k * 0.05, mask, first, values, R), (given) => (report = given))
      expect(gap(report.innovation.slice(0, report.count), innovation)).toBeLessThan(1e-7)
      expect(report.nis).toBeCloseTo(expected.nis, 6)
      expect(report.logDetS).toBeCloseTo(expected.logDetS, 6)
      expect(gap(dense.minus(stateOf(ekf), x), Array(15).fill(0))).toBeLessThan(1e-7)
      expect(gap(ekf.covariance, P.to1DArray())).toBeLessThan(1e-7)
    }
  })
})

test('keeps the variance of a sensor that is 1e18 times surer than the filter', () => {
  const p = Float64Array.from(spd(1, 15, 1e8).to1DArray())
  const update = new Update()
  update.count = 3
  update.axes.set([0, 5, 6])
  update.variances.fill(1e-9)
  correct(p, update)
  for (const axis of [0, 5, 6]) expect(p[axis * 16] / 1e-9).toBeCloseTo(1, 9)
  expect(Math.abs(p[5])).toBeLessThan(1e-15)
})
