import { determinant, inverse, Matrix } from 'ml-matrix'
import { wrapAngle } from '../../main/math/se2'
import { between, compose, exp, fromRollPitchYaw, log, toRollPitchYaw, type Twist } from '../../main/math/se3'
import { rotate } from '../../main/math/quaternion'

// Both models as a textbook gives them: dense matrices, and Jacobians by differences.
// A state is 15 numbers with Euler angles.

export const poseOf = (x) => ({ position: x.slice(0, 3), orientation: fromRollPitchYaw(x[3], x[4], x[5]) })
const moved = (x, twist) => {
  const { position, orientation } = compose(poseOf(x), exp(twist as Twist))
  return [...position, ...toRollPitchYaw(orientation)]
}
const add = (a, b, scale = 1) => a.map((value, i) => value + scale * b[i])

export const DENSE_MODELS = {
  robot_localization: {
    plus: add,
    minus: (a, b) => add(a, b, -1).map((value, i) => (i >= 3 && i < 6 ? wrapAngle(value) : value)),
    step(x, dt) {
      const [roll, pitch] = x.slice(3)
      const [p, q, r] = x.slice(9)
      const [v, a] = [x.slice(6, 9), x.slice(12)]
      const turn = q * Math.sin(roll) + r * Math.cos(roll)
      const rates = [
        p + turn * Math.tan(pitch),
        q * Math.cos(roll) - r * Math.sin(roll),
        turn / Math.cos(pitch),
      ]
      return add(
        x,
        [...rotate(poseOf(x).orientation, add(v, a, dt / 2)), ...rates, ...a, 0, 0, 0, 0, 0, 0],
        dt,
      )
    },
  },
  holonomic: {
    plus: (x, delta) => [...moved(x, delta.slice(0, 6)), ...add(x, delta).slice(6)],
    minus: (a, b) => [...log(between(poseOf(b), poseOf(a))), ...add(a, b, -1).slice(6)],
    step: (x, dt) => [
      ...moved(
        x,
        x.slice(6, 12).map((value) => value * dt),
      ),
      ...x.slice(6),
    ],
  },
}
type DenseModel = (typeof DENSE_MODELS)[keyof typeof DENSE_MODELS]

export function numericalJacobian({ plus, minus, step }: DenseModel, x: number[], dt: number) {
  const [h, centre] = [1e-5, step(x, dt)]
  const nudged = (axis, by) =>
    minus(
      step(
        plus(
          x,
          x.map((_, i) => (i === axis ? by : 0)),
        ),
        dt,
      ),
      centre,
    )
  return new Matrix(x.map((_, axis) => add(nudged(axis, h), nudged(axis, -h), -1))).transpose().div(2 * h)
}

export const densePropagate = (P: Matrix, F: Matrix, Q: Matrix, dt: number) =>
  F.mmul(P).mmul(F.transpose()).add(Matrix.mul(Q, dt))

/** Joseph form. */
export function denseCorrect(P: Matrix, axes: number[], innovation: number[], R: Matrix) {
  const H = Matrix.eye(15).subMatrixRow(axes)
  const S = H.mmul(P).mmul(H.transpose()).add(R)
  const [weight, y] = [inverse(S), Matrix.columnVector(innovation)]
  const K = P.mmul(H.transpose()).mmul(weight)
  const rest = Matrix.eye(15).sub(K.mmul(H))
  return {
    delta: K.mmul(y).to1DArray(),
    P: rest.mmul(P).mmul(rest.transpose()).add(K.mmul(R).mmul(K.transpose())),
    nis: y.transpose().mmul(weight).mmul(y).get(0, 0),
    logDetS: Math.log(determinant(S)),
  }
}
