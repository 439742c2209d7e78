// One robot_localization node: its parameters as settings, and back.
import { z } from 'zod'
import { AXES, type Axis, type FilterConfig, type FilterSource } from '../../estimation/fusion/config'
import { plainSource } from '../../estimation/fusion/resolve'
import type { YamlFile } from '../../io/formats/yaml'
import {
  flag,
  numeric,
  type ParameterNode,
  parameterReader,
  type ParameterReader,
  positive,
  rate,
  word,
} from './parameters'
import type { Frames } from './types'
import {
  ACCELERATION,
  ANGULAR_VELOCITY,
  compactVariances,
  diagonalMatrix,
  diagonalOf,
  ORIENTATION,
  POSE,
  TWIST,
  type Variances,
} from './variances'
import type { Parameters } from './write-parameters'

export const SOURCE_KEY = /^(odom|pose|twist|imu)\d+$/
export const SHARED_SETTINGS = [
  'frequency',
  'sensor_timeout',
  'two_d_mode',
  'dynamic_process_noise',
  'gravity',
] as const
export const DEFAULT_FRAMES: Frames = { map: 'map', odom: 'odom', base: 'base_link' }

export interface LocalizationNode {
  node: ParameterNode
  world: 'local' | 'global'
  settings: Pick<FilterConfig, (typeof SHARED_SETTINGS)[number]>
  frames: Partial<Frames>
  noise: FilterConfig['local']
  /** Also those that fuse nothing. */
  sources: FilterSource[]
  notModelled: string[]
  notes: string[]
}

type Gate = keyof FilterSource['gate']
export const SOURCE_TYPES: Record<
  FilterSource['type'],
  { axes: Axis[]; gates: Partial<Record<Gate, string>> }
> = {
  odom: { axes: [...POSE, ...TWIST], gates: { pose: 'pose_', twist: 'twist_' } },
  pose: { axes: POSE, gates: { pose: '' } },
  twist: { axes: TWIST, gates: { twist: '' } },
  imu: {
    axes: [...ORIENTATION, ...ANGULAR_VELOCITY, ...ACCELERATION],
    gates: { pose: 'pose_', twist: 'twist_', acceleration: 'linear_acceleration_' },
  },
}
const FRAME_KEYS = { map: 'map_frame', odom: 'odom_frame', base: 'base_link_frame' }

/** Logging and transport, which leave the estimate as it is. */
const PLUMBING =
  /^(use_sim_time|debug|debug_out_file|print_diagnostics|publish_tf|publish_acceleration)$|_(queue_size|nodelay)$/
const OFF_BY_DEFAULT =
  /^(use_control|stamped_control|smooth_lagged_data|history_length|predict_to_current_time|permit_corrected_publication|reset_on_time_jump|disabled_at_startup|transform_time(out|_offset))$|_pose_use_child_frame$/

export function readNode(file: YamlFile, node: ParameterNode): LocalizationNode {
  const read = parameterReader(file, node)
  const notes: string[] = []
  const frames: Partial<Frames> = Object.fromEntries(
    Object.entries(FRAME_KEYS).flatMap(([role, key]) => {
      const frame = read.get(key, word)
      return frame === undefined ? [] : [[role, frame]]
    }),
  )
  const { map, odom } = { ...DEFAULT_FRAMES, ...frames }
  const world = read.get('world_frame', word) ?? odom
  if (world !== odom && world !== map)
    throw read.error(
      'world_frame',
      `world_frame is ${world}. Set it to the odom_frame (${odom}) or the map_frame (${map}).`,
    )

  const settings = {
    frequency: read.get('frequency', rate) ?? 30,
    sensor_timeout: read.get('sensor_timeout', numeric(z.number().min(0))) || null,
    two_d_mode: read.get('two_d_mode', flag) ?? false,
    dynamic_process_noise: read.get('dynamic_process_noise_covariance', flag) ?? false,
    gravity: read.get('gravitational_acceleration', positive) ?? 9.80665,
  }
  const noise = {
    process_noise: readMatrix(read, 'process_noise_covariance', 'process_noise'),
    initial_covariance: readMatrix(read, 'initial_estimate_covariance', 'initial_covariance'),
  }
  const sources: FilterSource[] = []
  for (const type of Object.keys(SOURCE_TYPES) as FilterSource['type'][]) {
    for (let index = 0; node.parameters.has(type + index); index++)
      sources.push(readSource(read, type, type + index, notes))
  }
  const unread = read.unread()
  for (const key of unread.filter((name) => SOURCE_KEY.test(name)))
    notes.push(
      `${key} is left out, as robot_localization stops at the first number that is missing. Number the sources from 0.`,
    )
  const isOff = (key: string): boolean => flag.safeParse(node.parameters.get(key)?.value).data === false
  const notModelled = unread.filter((key) => !PLUMBING.test(key) && !(OFF_BY_DEFAULT.test(key) && isOff(key)))
  if (node.parameters.get('sensor_timeout')?.value === 0) notModelled.push('sensor_timeout')
  return {
    node,
    world: world === odom ? 'local' : 'global',
    settings,
    frames,
    noise,
    sources,
    notModelled,
    notes,
  }
}

function readMatrix(read: ParameterReader, key: string, kind: keyof FilterConfig['local']): Variances {
  const values = read.list(key, numeric(z.number()), [15, 225])
  if (!values) return {}
  const matrix = values.length === 15 ? diagonalMatrix(values) : values
  const negative = diagonalOf(matrix).findIndex((value) => value < 0)
  if (negative < 0) return compactVariances(matrix, 'robot_localization', kind)
  const problem = `${key} has a negative variance for ${AXES[negative]}. Make it zero or more.`
  throw read.error(key, problem, values.length === 15 ? negative : negative * 16)
}

function readSource(
  read: ParameterReader,
  type: FilterSource['type'],
  name: string,
  notes: string[],
): FilterSource {
  const { axes, gates } = SOURCE_TYPES[type]
  const topic = read.get(name, word)!
  const mask = read.list(`${name}_config`, flag, [15])
  if (!mask) throw read.error(name, `${name} has no ${name}_config. Add its 15 values of true or false.`)
  const asked = AXES.filter((_, index) => mask[index])
  const absent = asked.filter((axis) => !axes.includes(axis))
  if (absent.length)
    notes.push(`${name}_config asks for ${absent.join(', ')}, which such a message does not hold.`)

  const source = {
    name,
    ...plainSource(
      type,
      topic,
      asked.filter((axis) => axes.includes(axis)),
    ),
  }
  if (!source.fuse.length) notes.push(`${name} (${topic}) fuses nothing, and is left out.`)
  const [differential, relative] = ['differential', 'relative'].map(
    (key) => read.get(`${name}_${key}`, flag) ?? false,
  )
  if (type !== 'twist') Object.assign(source, { differential, relative: relative && !differential })
  if (differential && relative)
    notes.push(`${name} is both differential and relative. As in robot_localization, differential wins.`)
  if (type === 'imu')
    source.gravity_compensated = !read.get(`${name}_remove_gravitational_acceleration`, flag)
  for (const [gate, infix] of Object.entries(gates)) {
    const limit = z.preprocess((value) => (value === Infinity ? undefined : value), positive.optional())
    const threshold = read.get(`${name}_${infix}rejection_threshold`, limit)
    if (threshold !== undefined) source.gate[gate as Gate] = threshold
  }
  return source
}

export function settingParameters(settings: LocalizationNode['settings']): Parameters {
  return {
    frequency: settings.frequency,
    sensor_timeout: settings.sensor_timeout ?? undefined,
    two_d_mode: settings.two_d_mode,
    dynamic_process_noise_covariance: settings.dynamic_process_noise,
    gravitational_acceleration: settings.gravity,
  }
}

export function frameParameters(frames: Frames): Parameters {
  return { map_frame: frames.map, odom_frame: frames.odom, base_link_frame: frames.base }
}

export function sourceParameters(sources: FilterSource[]): Parameters {
  const parameters: Parameters = {}
  for (const { name, type, topic, fuse, differential, relative, gravity_compensated, gate } of sources) {
    parameters[name!] = topic
    parameters[`${name}_config`] = AXES.map((axis) => fuse.includes(axis))
    if (type !== 'twist') {
      parameters[`${name}_differential`] = differential
      parameters[`${name}_relative`] = relative
    }
    if (type === 'imu') parameters[`${name}_remove_gravitational_acceleration`] = !gravity_compensated
    for (const [part, infix] of Object.entries(SOURCE_TYPES[type].gates))
      parameters[`${name}_${infix}rejection_threshold`] = gate[part as Gate]
  }
  return parameters
}
