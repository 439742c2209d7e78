import { isDeepStrictEqual } from 'node:util'
import { UserError } from '../../errors'
import { AXES, type Axis, type FilterSource, type ResolvedFilter } from '../../estimation/fusion/config'
import { parseYaml, type YamlFile } from '../../io/formats/yaml'
import {
  type EidosFile,
  EKF_NAME,
  IMU_PARTS,
  ODOM_PARTS,
  PLUGIN,
  STATE_ORDER,
  UNUSED_SIGMA,
} from './eidos-import'
import { type ParameterNode, sameTopic } from './parameters'
import type { FilterExport, Frames } from './types'
import { diagonalOf, fullMatrix } from './variances'
import { type Parameters, writeParameters } from './write-parameters'

export const EIDOS_HEADER = `# Filter settings for eidos_transform, from Wheelwright. Lists go roll, pitch, yaw, x, y, z.
# A source's noise is a sigma; ${UNUSED_SIGMA}.0 switches an IMU's axis off.
# Process noise is variance per second: pose, velocity, then the accelerometer's bias.
`
const NODE = '/**/eidos_transform_node'
const LISTS = ['odom_sources', 'map_sources'] as const

function labels(key: string): readonly string[] {
  const imu = IMU_PARTS.find(({ noise }) => key.endsWith(`.${noise}`))
  if (imu) return [...imu.axes, ...imu.axes]
  return ODOM_PARTS.find(({ mask, noise }) => key.endsWith(mask) || key.endsWith(noise))?.axes ?? STATE_ORDER
}

/** The values that the profile has no opinion on stay as `node` has them. */
function sourceParameters(source: FilterSource, gravity: number, node: ParameterNode): Parameters {
  const stated = (key: string): unknown => node.parameters.get(`${source.name}.${key}`)?.value
  const kept = (key: string, index: number, fallback: number): number => {
    const value = Number((stated(key) as unknown[] | undefined)?.[index])
    return Number.isFinite(value) ? value : fallback
  }
  const fused = (axis: Axis): boolean => source.fuse.includes(axis)
  const sigmaOf = (axis: Axis, old: number, fallback: number): number =>
    source.sigma[axis] ?? (old === 0 || old === UNUSED_SIGMA ? fallback : old)

  const own: Parameters = { type: source.type, topic: source.topic }
  if (source.type === 'imu') {
    own.imu_frame = source.frame ?? String(stated('imu_frame') ?? 'imu_link')
    Object.assign(own, { gravity, gravity_compensated: source.gravity_compensated })
    for (const { use, noise, axes, offset, sigma } of IMU_PARTS) {
      own[use] = axes.some(fused)
      own[noise] = [0, 1, 2, 3, 4, 5].map((index) => {
        const axis: Axis | undefined = axes[index - offset]
        const old = kept(noise, index, axis ? sigma : 1)
        if (!axis || !own[use]) return old
        return fused(axis) ? sigmaOf(axis, old, sigma) : UNUSED_SIGMA
      })
    }
  } else {
    for (const { mask, noise, axes, sigma } of ODOM_PARTS) {
      own[mask] = axes.map(fused)
      own[noise] = axes.map((axis, index) => {
        const old = kept(noise, index, sigma)
        return fused(axis) ? sigmaOf(axis, old, sigma) : old
      })
    }
  }
  return Object.fromEntries(Object.entries(own).map(([key, value]) => [`${source.name}.${key}`, value]))
}

function parametersOf(
  filter: ResolvedFilter,
  frames: Frames,
  ekfName: string,
  node: ParameterNode,
): Parameters {
  const processNoise = (world: 'local' | 'global'): number[] => {
    const diagonal = diagonalOf(
      fullMatrix(filter[world].process_noise, 'process_noise', filter.model, 'holonomic'),
    )
    return STATE_ORDER.map((axis) => diagonal[AXES.indexOf(axis)])
  }
  const parameters: Parameters = {
    tick_rate: filter.frequency,
    'frames.map': frames.map,
    'frames.odom': frames.odom,
    'frames.base_link': frames.base,
    'topics.utm_to_map': filter.utm_topic,
    'ekf.plugin': PLUGIN,
    'ekf.name': ekfName,
    [`${ekfName}.process_noise`]: processNoise('local'),
    [`${ekfName}_global.process_noise`]: processNoise('global'),
  }
  for (const list of LISTS) {
    // ROS 2 cannot load an empty list.
    parameters[list] = filter[list].length ? filter[list].map(({ name }) => name!) : undefined
    for (const source of filter[list])
      Object.assign(parameters, sourceParameters(source, filter.gravity, node))
  }
  return parameters
}

/** Each source under the name that the file has for it, or else one that nothing in the file has. */
function withNames(filter: ResolvedFilter, node: ParameterNode, old?: ResolvedFilter): ResolvedFilter {
  const groups = [...node.parameters.keys()].map((key) => key.split('.')[0])
  const taken = new Set([
    ...groups,
    ...LISTS,
    'tick_rate',
    'frames',
    'topics',
    'ekf',
    EKF_NAME,
    `${EKF_NAME}_global`,
  ])
  const claimed = new Map<string | undefined, FilterSource>()
  const [odom_sources, map_sources] = LISTS.map((list) =>
    filter[list]
      .filter(({ type }) => type === 'odom' || type === 'imu')
      .map((source) => {
        const free = (old?.[list] ?? []).filter(
          ({ name, type }) => type === source.type && isDeepStrictEqual(claimed.get(name) ?? source, source),
        )
        const alike = free.filter(({ topic }) => sameTopic(topic, source.topic))
        const known = alike.find(({ name }) => name === source.name) ?? alike[0]
        if (known) {
          claimed.set(known.name, source)
          return { ...source, name: known.name, topic: known.topic }
        }
        const stem = (source.name ?? source.topic).replace(/\W+/g, '_').replace(/^[\d_]+/, '') || source.type
        let name = stem
        for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`
        taken.add(name)
        return { ...source, name }
      }),
  )
  return { ...filter, odom_sources, map_sources }
}

export function exportEidos(
  wanted: ResolvedFilter,
  frames: Frames,
  into?: { file: YamlFile; old: EidosFile },
): FilterExport {
  const file = into?.file ?? parseYaml(`${EIDOS_HEADER}${NODE}:\n  ros__parameters:\n`, 'The export')
  const old = into?.old
  const node = old?.node ?? { name: NODE, path: [NODE, 'ros__parameters'], parameters: new Map() }
  const notes = lostInEidos(wanted)
  const filter = withNames(wanted, node, old?.filter)
  if (!filter.odom_sources.length && !filter.map_sources.length)
    throw new UserError(
      'eidos_transform takes only Odometry and Imu messages, and the profile has no such source. Add one.',
    )
  if (old?.filter.map_sources.length && !filter.map_sources.length) {
    Object.assign(filter, { map_sources: old.filter.map_sources, global: old.filter.global })
    notes.push(
      "The profile has no map sources for eidos_transform, so the file's global filter is left as it is.",
    )
  }
  const ekfName = old?.ekfName ?? EKF_NAME
  const before = old ? parametersOf(old.filter, old.frames, ekfName, node) : {}
  const after = parametersOf(filter, frames, ekfName, node)
  return { ...writeParameters(file, [{ node, before, after, labels }]), notes }
}

function lostInEidos(filter: ResolvedFilter): string[] {
  const notes: string[] = []
  const worlds = [filter.local, filter.global]
  const lacking = Object.entries({
    two_d_mode: filter.two_d_mode,
    sensor_timeout: filter.sensor_timeout !== null,
    'dynamic process noise': filter.dynamic_process_noise,
    'initial covariance': worlds.some((world) => Object.keys(world.initial_covariance).length),
    'correlated process noise': worlds.some((world) => Array.isArray(world.process_noise)),
  }).flatMap(([name, used]) => (used ? name : []))
  if (lacking.length)
    notes.push(`These settings do not carry over to eidos_transform: ${lacking.join(', ')}.`)
  if (filter.map_sources.length && !filter.global.map_sources_only)
    notes.push(
      'The global filter here also fuses the odom sources. Not every version of eidos_transform does.',
    )

  for (const source of LISTS.flatMap((list) => filter[list])) {
    const { type, topic, fuse, sigma, differential, relative, gate } = source
    if (type === 'pose' || type === 'twist') {
      notes.push(`${topic} is left out: eidos_transform takes only Odometry and Imu messages.`)
      continue
    }
    const lost = Object.entries({ differential, relative, gate: Object.keys(gate).length }).flatMap(
      ([name, used]) => (used ? name : []),
    )
    if (lost.length) notes.push(`${topic}: these do not carry over to eidos_transform: ${lost.join(', ')}.`)
    const unset = fuse.filter((axis) => sigma[axis] === undefined)
    if (unset.length)
      notes.push(
        `${topic} has no sigma for ${unset.join(', ')}, and eidos_transform does not read the messages' covariance. The file's or the package's own values stand; tune the filter to find them.`,
      )
    if (type !== 'imu') continue
    if (!source.frame) notes.push(`The profile names no frame for ${topic}. Check imu_frame.`)
    if (
      IMU_PARTS.some(({ axes }) => new Set(axes.map((axis) => fuse.includes(axis) && sigma[axis])).size > 1)
    )
      notes.push(
        `${topic}: eidos_transform applies an IMU's sigmas along the base's axes, and has no mask for it, so an axis that is not fused gets ${UNUSED_SIGMA}. If the IMU is mounted turned, reorder them.`,
      )
  }
  return [...new Set(notes)]
}
