// eidos_transform lists rotation before translation, gives a source's noise as a sigma and process noise as variance per second.
import { z } from 'zod'
import { AXES, type Axis, filterSchema, type FilterSource } from '../../estimation/fusion/config'
import { plainSource } from '../../estimation/fusion/resolve'
import type { YamlFile } from '../../io/formats/yaml'
import {
  findNodes,
  flag,
  numeric,
  type ParameterNode,
  parameterReader,
  type ParameterReader,
  positive,
  rate,
  word,
} from './parameters'
import type { Frames, ImportedFilter } from './types'
import {
  ACCELERATION,
  ANGULAR_VELOCITY,
  compactVariances,
  diagonalMatrix,
  ORIENTATION,
  type Variances,
} from './variances'

export const EIDOS_KEY = /^(odom|map)_sources$/
export const PLUGIN = 'eidos_transform::HolonomicEKF'
export const EKF_NAME = 'holonomic_ekf'
/** The sigma that stands for an IMU axis which is not fused, as the package has no mask for an IMU. */
export const UNUSED_SIGMA = 1000

export const ODOM_PARTS: { mask: string; noise: string; axes: Axis[]; sigma: number }[] = [
  { mask: 'pose_mask', noise: 'pose_noise', axes: [...ORIENTATION, 'x', 'y', 'z'], sigma: 1e-2 },
  { mask: 'twist_mask', noise: 'twist_noise', axes: [...ANGULAR_VELOCITY, 'vx', 'vy', 'vz'], sigma: 1e-2 },
]
/** Of each list of six, the package uses the three from `offset`. */
export const IMU_PARTS = [
  { use: 'use_orientation', on: true, noise: 'orientation_noise', axes: ORIENTATION, offset: 0, sigma: 1e-2 },
  {
    use: 'use_angular_velocity',
    on: true,
    noise: 'angular_velocity_noise',
    axes: ANGULAR_VELOCITY,
    offset: 0,
    sigma: 1e-4,
  },
  {
    use: 'use_linear_acceleration',
    on: false,
    noise: 'linear_velocity_noise',
    axes: ACCELERATION,
    offset: 3,
    sigma: 1e-1,
  },
]
export const STATE_ORDER = [...ODOM_PARTS.flatMap(({ axes }) => axes), ...ACCELERATION]

const PLUMBING = /^(use_sim_time|topics\.(odom|predict_service))$/
const nonNegative = numeric(z.number().min(0))

export interface EidosFile extends ImportedFilter {
  frames: Frames
  node: ParameterNode
  ekfName: string
}

/** Null where the file sets up no such node. */
export function readEidos(file: YamlFile): EidosFile | null {
  const [node, ...others] = findNodes(file, EIDOS_KEY).filter(({ path }) => path.at(-1) === 'ros__parameters')
  if (!node) return null
  const read = parameterReader(file, node)
  const notes = others.map(
    ({ name }) => `The node ${name} is left out. To use it, put it in a file of its own.`,
  )
  const gravities: number[] = []
  const [odom_sources, map_sources] = ['odom_sources', 'map_sources'].map((list) =>
    (read.get(list, z.array(z.string()).nullable()) ?? []).filter(Boolean).flatMap((name) => {
      const topic = read.get(`${name}.topic`, z.string())
      if (!topic) {
        notes.push(`${name} has no topic, and is left out, as eidos_transform leaves it out.`)
        return []
      }
      const type = read.get(`${name}.type`, z.enum(['odom', 'imu'])) ?? 'odom'
      if (type === 'imu') gravities.push(read.get(`${name}.gravity`, positive) ?? 9.80511)
      return readSource(read, name, plainSource(type, topic, []))
    }),
  )
  if (new Set(gravities).size > 1) notes.push(`The IMUs differ in gravity. All use ${gravities[0]} here.`)
  if (map_sources.length)
    notes.push(
      'The global filter fuses the map sources alone. If your eidos_transform also feeds it the odom sources, turn map_sources_only off.',
    )

  const ekfName = read.get('ekf.name', word) ?? EKF_NAME
  const filter = filterSchema.parse({
    model: 'holonomic',
    two_d_mode: false,
    frequency: read.get('tick_rate', rate) ?? 200,
    gravity: gravities[0],
    local: { process_noise: readProcessNoise(read, ekfName) },
    global: { process_noise: readProcessNoise(read, `${ekfName}_global`), map_sources_only: true },
    utm_topic: read.get('topics.utm_to_map', z.string()) || undefined,
  })
  const frames = {
    map: read.get('frames.map', word) ?? 'map',
    odom: read.get('frames.odom', word) ?? 'odom',
    base: read.get('frames.base_link', word) ?? 'base_footprint',
  }
  const unusual = Object.entries({ 'ekf.plugin': PLUGIN, 'frames.utm': 'utm' })
    .filter(([key, usual]) => (read.get(key, word) ?? usual) !== usual)
    .map(([key]) => key)
  const notModelled = [...unusual, ...read.unread().filter((key) => !PLUMBING.test(key))]
  return {
    format: 'eidos',
    filter: { ...filter, odom_sources, map_sources },
    frames,
    notModelled,
    notes,
    node,
    ekfName,
  }
}

function readProcessNoise(read: ParameterReader, name: string): Variances {
  const values = read.list(`${name}.process_noise`, nonNegative, [15])
  if (!values) return {}
  const diagonal = AXES.map((axis) => values[STATE_ORDER.indexOf(axis)])
  return compactVariances(diagonalMatrix(diagonal), 'holonomic', 'process_noise')
}

function readSource(read: ParameterReader, name: string, plain: FilterSource): FilterSource {
  const source = { name, ...plain }
  const sigmas = new Map<Axis, number>()
  const fuse = (axis: Axis, sigma: number, key: string, index: number): void => {
    if (sigma === 0)
      throw read.error(
        key,
        `${key} has a sigma of zero for ${axis}, which is fused. Make it more than zero.`,
        index,
      )
    sigmas.set(axis, sigma)
  }
  if (source.type === 'imu') {
    source.frame = read.get(`${name}.imu_frame`, word) ?? 'imu_link'
    source.gravity_compensated = read.get(`${name}.gravity_compensated`, flag) ?? false
    for (const { use, on, noise, axes, offset, sigma } of IMU_PARTS) {
      const values = read.list(`${name}.${noise}`, nonNegative, offset ? [6] : [3, 6])
      if (!(read.get(`${name}.${use}`, flag) ?? on)) continue
      axes.forEach((axis, index) => {
        const value = values?.[offset + index] ?? sigma
        if (value !== UNUSED_SIGMA) fuse(axis, value, `${name}.${noise}`, offset + index)
      })
    }
  } else {
    for (const { mask, noise, axes, sigma } of ODOM_PARTS) {
      const fused = read.list(`${name}.${mask}`, flag, [6])
      const values = read.list(`${name}.${noise}`, nonNegative, [6])
      axes.forEach(
        (axis, index) => fused?.[index] && fuse(axis, values?.[index] ?? sigma, `${name}.${noise}`, index),
      )
    }
  }
  source.fuse = AXES.filter((axis) => sigmas.has(axis))
  source.sigma = Object.fromEntries(source.fuse.map((axis) => [axis, sigmas.get(axis)]))
  return source
}
