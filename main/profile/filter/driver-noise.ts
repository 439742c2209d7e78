// robot_localization has no parameter for measurement noise, so it goes to the drivers that fill in the messages.
import type { Axis, FilterSource } from '../../estimation/fusion/config'
import type { Profile } from '../schema'
import { significant } from '../wheels'
import { sameTopic } from './parameters'
import { ACCELERATION, ANGULAR_VELOCITY, diagonalMatrix, ORIENTATION, POSE, TWIST } from './variances'
import { floatText } from './write-parameters'

export interface DriverNoise {
  files: { name: string; text: string }[]
  notes: string[]
}

export const WHEEL_DIAGONALS = { pose_covariance_diagonal: POSE, twist_covariance_diagonal: TWIST }
/** For an axis without a sigma. The controller's own default, zero, would claim a perfect measurement. */
const UNKNOWN_VARIANCES = [0.001, 0.001, 0.001, 0.001, 0.001, 0.01]
const IMU_COVARIANCES = {
  static_covariance_orientation: ORIENTATION,
  static_covariance_angular_velocity: ANGULAR_VELOCITY,
  static_covariance_linear_acceleration: ACCELERATION,
}

const variance = (sigma: number): number => significant(sigma ** 2, 6)
const hasSigma = ({ sigma }: FilterSource): boolean => Object.keys(sigma).length > 0

function sigmaText({ sigma }: FilterSource): string {
  return Object.entries(sigma)
    .map(([axis, value]) => `${axis} ${value}`)
    .join(', ')
}

/** The odom source of that type which the profile's topics name, or else the first. */
function driverSource({ filter, topics }: Profile, type: 'odom' | 'imu'): FilterSource | undefined {
  const sources = (filter.odom_sources ?? []).filter((source) => source.type === type)
  const named = type === 'odom' ? topics.odometry : topics.imu
  return sources.find(({ topic }) => named !== null && sameTopic(topic, named)) ?? sources[0]
}

/** diff_drive_controller's diagonals for which the profile has a sigma. Other axes keep their `current` value. */
export function wheelDiagonals(
  profile: Profile,
  current: (key: string) => number[] | undefined = () => undefined,
): { diagonals: Record<string, number[]>; notes: string[] } {
  const source = driverSource(profile, 'odom')
  const diagonals: Record<string, number[]> = {}
  const guessed: Axis[] = []
  for (const [key, axes] of Object.entries(WHEEL_DIAGONALS)) {
    if (!source || !axes.some((axis) => source.sigma[axis])) continue
    const old = current(key)
    diagonals[key] = axes.map((axis, index) => {
      const sigma = source.sigma[axis]
      if (!sigma && !old && source.fuse.includes(axis)) guessed.push(axis)
      return sigma ? variance(sigma) : (old ?? UNKNOWN_VARIANCES)[index]
    })
  }
  const notes =
    source && hasSigma(source)
      ? [`The covariance diagonals for diff_drive_controller are those of ${source.topic}.`]
      : []
  if (guessed.length)
    notes.push(
      `The profile has no sigma for the wheels' ${guessed.join(', ')}, so a usual value is written. Check it.`,
    )
  return { diagonals, notes }
}

function driverFile(
  node: string,
  source: FilterSource,
  parameters: Record<string, number[]>,
): DriverNoise['files'][number] {
  const lines = [
    `# Measurement noise of ${JSON.stringify(source.topic)} for ros2_control's ${node}, from Wheelwright.`,
    "# Load it after the controller's own file, and use your controller's name below. The values are variances.",
    `# For another driver, the sigmas in metres, radians and seconds are: ${sigmaText(source)}`,
    ...(source.remove_gyro_bias
      ? [
          "# They hold with the gyro's bias removed: run imu_processors' imu_bias_remover with use_odom: true.",
        ]
      : []),
    `/**/${node}:`,
    '  ros__parameters:',
    ...Object.entries(parameters).map(([key, values]) => `    ${key}: [${values.map(floatText).join(', ')}]`),
  ]
  return { name: `${node}_noise.yaml`, text: `${lines.join('\n')}\n` }
}

export function exportDriverNoise(profile: Profile): DriverNoise {
  const [wheels, imu] = [driverSource(profile, 'odom'), driverSource(profile, 'imu')]
  const { diagonals, notes } = wheelDiagonals(profile)
  const files: DriverNoise['files'] = []
  if (wheels && hasSigma(wheels)) files.push(driverFile('diff_drive_controller', wheels, diagonals))
  if (imu && hasSigma(imu)) {
    const covariances: Record<string, number[]> = {}
    for (const [key, axes] of Object.entries(IMU_COVARIANCES)) {
      const largest = Math.max(...axes.map((axis) => imu.sigma[axis] ?? 0))
      if (!largest) continue
      covariances[key] = diagonalMatrix(axes.map((axis) => variance(imu.sigma[axis] ?? largest)))
      const guessed = axes.filter((axis) => imu.fuse.includes(axis) && !imu.sigma[axis])
      if (guessed.length)
        notes.push(
          `The profile has no sigma for the IMU's ${guessed.join(', ')}, so the largest of its other axes is written.`,
        )
    }
    files.push(driverFile('imu_sensor_broadcaster', imu, covariances))
  }
  const { odom_sources, map_sources } = profile.filter
  for (const source of [...(odom_sources ?? []), ...(map_sources ?? [])]) {
    if (hasSigma(source) && source !== wheels && source !== imu)
      notes.push(
        `Have the publisher of ${source.topic} put the squares of these sigmas in its covariance: ${sigmaText(source)}.`,
      )
  }
  return { files, notes }
}
