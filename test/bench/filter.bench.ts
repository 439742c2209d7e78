import { existsSync } from 'node:fs'
import { Matrix } from 'ml-matrix'
import { prepareRun, rerun } from '../../main/estimation/fusion/batch'
import { Ekf } from '../../main/estimation/fusion/ekf'
import { layoutOf, type Measurement } from '../../main/estimation/fusion/measurement'
import { denseCorrect, DENSE_MODELS, densePropagate, numericalJacobian } from '../support/dense-filter'
import { distanceFromTum, filterOf, FRAMES, fuseAll, HUSKY, messagesOf } from '../support/fusion'
import { cpuSeconds, printTable, type Row } from './table'

const DATA = '../shared/data/ekf'
const DT = 0.01

/** Three axes at a time, in turn: velocity, orientation, angular velocity and acceleration. */
const layouts = [6, 3, 9, 12].map((axis) => {
  const first = axis - (axis % 6)
  return layoutOf(0b111 << axis, first, first, [1, 0, 0, 0, 1, 0, 0, 0, 1], 0)
})
const measurements = Array.from({ length: 400 }, (_, k): Measurement => {
  const layout = layouts[k % 4]
  // prettier-ignore
  return {
    source: 0, serial: k, stamp: 0.5, kind: (['twist', 'pose', 'twist', 'acceleration'] as const)[k % 4], layout,
    values: layout.axes.map((axis) => 0.2 * Math.sin((k * Math.PI) / 200 + axis)),
    variances: Array.from({ length: 6 }, () => 0.01),
    covariance: null, sigmaScale: 1, lever: null, gravity: 0, interval: DT,
  }
})

function microsecondsPerStep(model: string) {
  const filter = filterOf({
    model,
    two_d_mode: false,
    odom_sources: [{ type: 'odom', topic: '/a', fuse: [] }],
  })
  const steps = 100_000
  const run = () => {
    const ekf = new Ekf(filter, 'local')
    for (let k = 0; k < steps; k++) {
      const measurement = measurements[k % 400]
      measurement.stamp = 1 + k * DT
      ekf.fuse(measurement)
    }
  }
  return (cpuSeconds(run, 7) / steps) * 1e6
}

/** The matrix algebra alone: its Jacobian is given. */
function denseMicroseconds() {
  const F = numericalJacobian(DENSE_MODELS.robot_localization, Array(15).fill(0.1), DT)
  const [Q, R, steps] = [Matrix.eye(15).mul(0.02), Matrix.eye(3).mul(0.01), 400]
  const run = () => {
    let P = Matrix.eye(15)
    for (const { layout, values } of measurements)
      P = denseCorrect(densePropagate(P, F, Q, DT), layout.axes, values, R).P
  }
  return (cpuSeconds(run) / steps) * 1e6
}

async function huskyRows(): Promise<Row[]> {
  if (!existsSync(`${DATA}/husky.bag`)) return [{ measure: 'Husky', value: `skipped: needs ${DATA}` }]
  const messages = await messagesOf(`${DATA}/husky.bag`)
  const prepared = prepareRun(messages, HUSKY, FRAMES)
  const timed = (measure: string, listeners: object): Row => {
    const ms = 1000 * cpuSeconds(() => rerun(prepared, HUSKY, { which: 'local', ...listeners }), 10)
    return { measure, value: `${ms.toFixed(0)} ms`, target: 'under 100 ms', met: ms < 100 }
  }
  const cm = 100 * distanceFromTum(fuseAll(messages, HUSKY).ticks, `${DATA}/husky.reference.tum`)
  return [
    timed('Husky rerun, every correction reported', { onCorrection() {} }),
    timed('Husky rerun, every pose reported', { onState() {} }),
    { measure: 'Husky, RMS from the real node', value: `${cm.toFixed(2)} cm`, target: '5 cm', met: cm < 5 },
  ]
}

async function main() {
  const ours = microsecondsPerStep('robot_localization')
  const husky = await huskyRows()
  const [holonomic, dense] = [microsecondsPerStep('holonomic'), denseMicroseconds()]
  const row = (model: string, value: number): Row => ({
    measure: `Predict and correct, ${model}`,
    value: `${value.toFixed(2)} µs`,
    target: `dense ml-matrix: ${dense.toFixed(0)} µs`,
    met: value < dense,
  })
  printTable('Filter', [row('robot_localization', ours), row('holonomic', holonomic), ...husky])
}

void main()
