import { radiansPerCount } from '../../estimation/odometry/counter'
import { advance, anglesOf, arcOf, type Arc } from '../../estimation/odometry/odometry'
import type { Encoders, WheelGeometry } from '../../estimation/odometry/types'
import type { Random } from '../../math/random'
import { IDENTITY, wrapAngle } from '../../math/se2'
import type { LoggedRun } from './types'

/** It steers by `nominal` and moves by `truth`. Its encoders are wired plainly. */
export interface SimulatedRobot {
  nominal: WheelGeometry
  truth: WheelGeometry
  encoders: Encoders
}

export interface DriveNoise {
  /** Metres per √metre of each wheel's travel. */
  slipSigma: number
  /** Of the reference. */
  positionSigma: number
  yawSigma: number
}

const ROW_SECONDS = 0.05
const WHEEL_SPEED = 0.3

/** A log of the robot driving `plan` by its own odometry, under a dense reference. */
export function simulateRun(
  name: string,
  plan: Arc[],
  { nominal, truth, encoders }: SimulatedRobot,
  noise: DriveNoise,
  random: Random,
): LoggedRun {
  const pose = { ...IDENTITY }
  const scale = radiansPerCount(encoders)
  const rows: number[][] = []
  const record = (left: number, right: number): void => {
    const x = pose.x + random.normal(noise.positionSigma)
    const y = pose.y + random.normal(noise.positionSigma)
    rows.push([
      rows.length * ROW_SECONDS,
      left,
      right,
      x,
      y,
      wrapAngle(pose.yaw + random.normal(noise.yawSigma)),
    ])
  }
  const slipped = (angle: number, radius: number): number =>
    angle + random.normal(noise.slipSigma * Math.sqrt(Math.abs(angle) / radius))
  const counted = (total: number, angle: number): number =>
    Math.round((total + angle) / scale) - Math.round(total / scale)

  record(0, 0)
  const total = { left: 0, right: 0 }
  for (const arc of plan) {
    const travel = Math.abs(arc.distance) + (Math.abs(arc.turn) * nominal.baseline) / 2
    const count = Math.ceil(travel / (WHEEL_SPEED * ROW_SECONDS))
    const { left, right } = anglesOf({ distance: arc.distance / count, turn: arc.turn / count }, nominal)
    for (let i = 0; i < count; i++) {
      advance(pose, arcOf(slipped(left, truth.leftRadius), slipped(right, truth.rightRadius), truth))
      record(counted(total.left, left), counted(total.right, right))
      total.left += left
      total.right += right
    }
  }
  const [t, left, right, x, y, yaw] = rows[0].map((_, k) => new Float64Array(rows.map((row) => row[k])))
  return { kind: 'log', name, t, left, right, x, y, yaw }
}
