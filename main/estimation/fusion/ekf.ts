import type { ResolvedFilter } from './config'
import { correct, Update } from './update'
import { type Estimate, estimateOf } from './estimate'
import { accelerate, compensate } from './inertial'
import { type Kind, loadNoise, type Measurement, type SourceList } from './measurement'
import { type AxisSet, POSE_AXES, SIZE, STATE_LENGTH } from './model'
import { type Settings, settingsOf, type Which } from './settings'

/** A constant of this module is folded by the compiler; an imported one is not. */
const N = SIZE

export type Outcome = 'used' | 'rejected' | 'tooLate' | 'invalid'

/** What one measurement did. It is reused, so copy what you keep. The first `count` of each array hold. */
export interface Correction {
  list: SourceList
  index: number
  stamp: number
  kind: Kind
  count: number
  /** Indices into AXES: the states, and the source's own axis behind each, whose sigma sets its noise. */
  axes: Int32Array
  sourceAxes: Int32Array
  measurement: Float64Array
  innovation: Float64Array
  /** The diagonals of S and R. */
  innovationVariances: Float64Array
  measurementVariances: Float64Array
  /** R over the source's own variance: 2·dt where a pose enters as an increment, otherwise 1. */
  varianceScale: number
  nis: number
  logDetS: number
  rejected: boolean
}

// After the state and its covariance: the filter's time, the axes that a map pose has set, and the
// last angular velocity with its time, from which the angular acceleration comes.
const TIME = STATE_LENGTH + N * N
const PLACED = TIME + 1
const MARK_TIME = TIME + 2
const MARK = TIME + 3
const SPIN_UP = TIME + 6
const LENGTH = TIME + 9

/** The global filter is not moved by ticks, so it crosses a silence in steps of about this many seconds. */
const GLOBAL_STEP = 0.25
const MOST_STEPS = 200
const OVERFLOW = 1e30

const measured = new Float64Array(N)
const difference = new Float64Array(N)
const backup = new Float64Array(N * N)

/** One extended Kalman filter. A class, so that thousands of reruns share their compiled code. */
export class Ekf {
  /** Everything that changes: a copy of it is a snapshot. */
  readonly memory = new Float64Array(LENGTH)
  readonly state = this.memory.subarray(0, STATE_LENGTH)
  readonly covariance = this.memory.subarray(STATE_LENGTH, TIME)
  private readonly angularAcceleration = this.memory.subarray(SPIN_UP)
  private readonly update = new Update()
  private readonly settings: Settings
  private readonly isGlobal: boolean
  private readonly dynamicNoise: boolean
  private readonly period: number
  private readonly report: Correction = {
    list: 'odom_sources',
    index: 0,
    stamp: NaN,
    kind: 'pose',
    count: 0,
    axes: this.update.axes,
    sourceAxes: new Int32Array(N),
    measurement: new Float64Array(N),
    innovation: this.update.innovation,
    innovationVariances: new Float64Array(N),
    measurementVariances: this.update.variances,
    varianceScale: NaN,
    nis: NaN,
    logDetS: NaN,
    rejected: false,
  }

  constructor(filter: ResolvedFilter, which: Which) {
    this.settings = settingsOf(filter, which)
    this.isGlobal = which === 'global'
    this.dynamicNoise = filter.dynamic_process_noise
    this.period = 1 / filter.frequency
    this.state[STATE_LENGTH - 1] = 1
    this.covariance.set(this.settings.initialCovariance)
    this.memory[TIME] = NaN
  }

  /** NaN before the first measurement. */
  get time(): number {
    return this.memory[TIME]
  }

  /** Carries the state over a jump of the clock. */
  setTime(stamp: number): void {
    if (!Number.isNaN(this.time)) this.memory[TIME] = this.memory[MARK_TIME] = stamp
  }

  /** Moves the state to `stamp`, forward or back. */
  predict(stamp: number): void {
    const { memory, state: x, covariance: p } = this
    const { model, processNoise, noisy, initialCovariance } = this.settings
    const span = stamp - memory[TIME]
    if (!(Math.abs(span) > 0)) return
    this.differentiate()
    const turning = x[9] * x[9] + x[10] * x[10] + x[11] * x[11]
    const pace = Math.max(Math.sqrt(turning) / model.longestTurn, this.isGlobal ? 1 / GLOBAL_STEP : 0)
    const steps = Math.min(Math.floor(Math.abs(span) * pace) + 1, MOST_STEPS)
    const dt = span / steps
    for (let step = 0; step < steps; step++) {
      const ofPose = this.dynamicNoise ? turning + x[6] * x[6] + x[7] * x[7] + x[8] * x[8] : 1
      model.predict(x, p, dt)
      for (let k = 0; k < noisy.length; k++) {
        const at = noisy[k]
        p[at] += processNoise[at] * Math.abs(dt) * (ofPose !== 1 && at < 6 * N && at % N < 6 ? ofPose : 1)
      }
    }
    memory[TIME] = stamp
    for (let at = 0; at < N * N; at += N + 1)
      if (!(p[at] >= 0 && p[at] < OVERFLOW)) return p.set(initialCovariance)
  }

  /** Predicts to the measurement and fuses it. One from the past is fused where the filter is now. */
  fuse(measurement: Measurement, onCorrection?: (report: Correction) => void): Outcome {
    const { memory, state: x, covariance: p, update } = this
    const { model, sources, processNoise } = this.settings
    const { stamp, kind, values } = measurement
    const source = sources[measurement.source]
    if (stamp > memory[TIME]) this.predict(stamp)
    const kept = loadNoise(measurement, source.variances, update)
    const { count, axes, innovation } = update
    if (count === 0) return values.length === 0 ? 'used' : 'invalid'

    let fused: AxisSet = 0
    for (let i = 0; i < count; i++) {
      measured[axes[i]] = values[kept[i]]
      fused |= 1 << axes[i]
    }
    if (measurement.lever || measurement.gravity > 0)
      compensate(measured, measurement, model, x, this.angularAcceleration)
    const isInput = kind === 'acceleration' && model.estimatesBias
    const isFix = kind === 'pose' && source.list === 'map_sources'
    const isFirst = Number.isNaN(memory[TIME])
    if (isFirst) memory[TIME] = memory[MARK_TIME] = stamp
    if (isFirst ? !isInput : isFix && (fused & ~memory[PLACED]) !== 0) {
      if (isFix) memory[PLACED] |= fused
      this.startFrom(fused)
      return 'used'
    }

    if (kind === 'pose') model.poseInnovation(x, measured, fused, difference)
    for (let i = 0; i < count; i++)
      innovation[i] = kind === 'pose' ? difference[axes[i]] : measured[axes[i]] - x[axes[i]]
    const gate = source.gates[kind]
    if (isInput)
      return accelerate(x, p, update, measurement.interval, processNoise, gate) ? 'used' : 'rejected'

    const { report } = this
    if (onCorrection)
      for (let i = 0; i < count; i++) {
        report.sourceAxes[i] = measurement.layout.sourceAxes[kept[i]]
        report.measurement[i] = measured[axes[i]]
        report.innovationVariances[i] = p[axes[i] * (N + 1)] + update.variances[i]
      }
    if (gate < Infinity) backup.set(p)
    correct(p, update)
    const rejected = !(update.nis < gate)
    if (!rejected) model.retract(x, update.delta)
    else p.set(gate < Infinity ? backup : this.settings.initialCovariance)
    if (rejected && isFix && source.jumps) {
      this.startFrom(fused)
      return 'used'
    }
    if (onCorrection) {
      report.list = source.list
      report.index = source.index
      report.stamp = stamp
      report.kind = kind
      report.count = count
      report.varianceScale = measurement.sigmaScale
      report.nis = update.nis
      report.logDetS = Math.log(update.determinant)
      report.rejected = rejected
      onCorrection(report)
    }
    return rejected ? 'rejected' : 'used'
  }

  estimate(): Estimate {
    return estimateOf(this.state, this.covariance, this.settings)
  }

  /** Takes the loaded measurement as the truth about its axes, with its noise as their covariance. */
  private startFrom(fused: AxisSet): void {
    const { state, covariance: p } = this
    const { count, axes, variances } = this.update
    if (fused & POSE_AXES) this.settings.model.place(state, measured, fused)
    for (let i = 0; i < count; i++) {
      const axis = axes[i]
      if (axis >= 6) state[axis] = measured[axis]
      for (let j = 0; j < N; j++) p[axis * N + j] = p[j * N + axis] = 0
      p[axis * N + axis] = variances[i]
    }
    for (let i = 0; i < 3; i++) this.memory[MARK + i] = state[9 + i]
  }

  /** Once a period, as robot_localization does for an accelerometer away from the centre. */
  private differentiate(): void {
    const { memory } = this
    const span = memory[TIME] - memory[MARK_TIME]
    if (span < this.period) return
    for (let i = 0; i < 3; i++) {
      memory[SPIN_UP + i] = (memory[9 + i] - memory[MARK + i]) / span
      memory[MARK + i] = memory[9 + i]
    }
    memory[MARK_TIME] = memory[TIME]
  }
}
