import { messageOf, UserError } from '../../errors'
import type { Finding, HealthResult } from '../../calibration/health/types'
import { AXES, type FilterSource } from '../../estimation/fusion/config'
import { rosNodes } from '../../io/formats/ros-parameters'
import { valueAt, type YamlFile, type YamlPath } from '../../io/formats/yaml'
import { EIDOS_KEY, readEidos } from '../filter/eidos-import'
import { readLocalization } from '../filter/localization-import'
import { SOURCE_TYPES } from '../filter/localization-node'
import { findNodes, flag, type ParameterNode } from '../filter/parameters'
import { doubleAbsolute, type FilterSources, type PlacedSource } from './absolute'
import { judgeList, judgeMixture, type ListProblem, type ListRule } from './lists'
import { placed } from './place'

const STATES = AXES.join(', ')
const rule = (holds: ListRule['holds'], lengths: number[], layout: string): ListRule => ({
  holds,
  lengths,
  layout,
})
type Rules = [name: RegExp, rule: ListRule][]

const LOCALIZATION: Rules = [
  [/^(odom|pose|twist|imu)\d+_config$/, rule('switches', [15], `true or false for each of ${STATES}`)],
  [
    /^(process_noise|initial_estimate)_covariance$/,
    rule('variances', [15, 225], '15 rows of 15 numbers in one list, or the 15 of the diagonal'),
  ],
  [/^initial_state$/, rule('numbers', [15], `a number for each of ${STATES}`)],
]
/** Read only with `use_control`. */
const CONTROL: Rules = [
  [/^control_config$/, rule('switches', [6], 'true or false for each of the six velocities')],
  [/^(ac|de)celeration_(limits|gains)$/, rule('numbers', [6], 'a number for each of the six velocities')],
]
const EIDOS: Rules = [
  [
    /\.(pose|twist)_mask$/,
    rule('switches', [6], 'true or false for three rotations, then three translations'),
  ],
  [
    /\.(pose|twist|linear_velocity)_noise$/,
    rule('variances', [6], 'a sigma for three rotations, then three translations'),
  ],
  [/\.(orientation|angular_velocity)_noise$/, rule('variances', [3, 6], 'six sigmas, rotations first')],
  [/\.process_noise$/, rule('variances', [15], 'a variance for each of the 15 states')],
]
const CONTROLLERS: Rules = [
  [
    /^(pose|twist)_covariance_diagonal$/,
    rule('variances', [6], 'a variance for x, y, z, roll, pitch and yaw'),
  ],
  [
    /^static_covariance_(orientation|angular_velocity|linear_acceleration)$/,
    rule('numbers', [9], '3 rows of 3 numbers in one list'),
  ],
]
const LOCALIZATION_KEY = /^(odom|pose|twist|imu)\d+(_config)?$|^process_noise_covariance$/
const CONTROLLER_KEY = /^(wheel_separation|(pose|twist)_covariance_diagonal|static_covariance_\w+)$/

const isOn = (node: ParameterNode, key: string): boolean =>
  flag.safeParse(node.parameters.get(key)?.value).data === true

/** A controller's source declares its parameters under the same names, each with a default value. */
const isDeclaration = ({ parameters }: ParameterNode): boolean =>
  [...parameters.values()].some(({ value }) => valueAt(value, ['default_value']) !== undefined)

/** As robot_localization numbers them: from 0 up to the first that is missing. */
function sourceNames(node: ParameterNode): { name: string; type: FilterSource['type'] }[] {
  return (Object.keys(SOURCE_TYPES) as FilterSource['type'][]).flatMap((type) => {
    const names = []
    while (node.parameters.has(type + names.length)) names.push({ name: type + names.length, type })
    return names
  })
}

function localizationSources(node: ParameterNode, name: string): FilterSources {
  const sources = sourceNames(node).flatMap(({ name, type }): PlacedSource[] => {
    const parameter = node.parameters.get(`${name}_config`)
    const mask = flag.array().length(AXES.length).safeParse(parameter?.value).data
    if (!parameter || !mask) return []
    return [
      {
        label: name,
        path: parameter.path,
        fuse: SOURCE_TYPES[type].axes.filter((axis) => mask[AXES.indexOf(axis)]),
        differential: isOn(node, `${name}_differential`),
        relative: isOn(node, `${name}_relative`),
        sigma: {},
      },
    ]
  })
  return { name, twoD: isOn(node, 'two_d_mode'), sources, hasDifferential: true }
}

function eidosSources(file: YamlFile): FilterSources[] {
  const found = readEidos(file)
  if (!found) return []
  return (['odom_sources', 'map_sources'] as const).map((list) => ({
    name: list,
    twoD: false,
    hasDifferential: false,
    sources: found.filter[list].map((source) => ({
      ...source,
      label: source.name ?? source.topic,
      path: found.node.parameters.get(`${source.name}.topic`)?.path ?? found.node.path,
    })),
  }))
}

function shapeFindings(file: YamlFile, known: [ParameterNode, Rules][]): Finding[] {
  const sections = rosNodes(file)
  // By place, as several nodes may share a wildcard section.
  const findings = new Map<string, Finding>()
  function add(key: string, path: YamlPath, found: ListProblem | null): void {
    const place = JSON.stringify(path)
    if (!found || findings.has(place)) return
    const { problem, fix, index } = found
    findings.set(place, {
      code: 'config-shape',
      severity: 'error',
      subject: key,
      ...placed(file, index === undefined ? path : [...path, index], `${key} ${problem}`),
      fix,
      concerns: ['filter'],
    })
  }
  for (const [node, rules] of known) {
    for (const [key, { path }] of node.parameters) {
      const match = rules.find(([name]) => name.test(key))
      if (match) add(key, path, judgeList(file, path, match[1], sections.length > 0))
    }
    for (const { name } of sourceNames(node).filter(({ name }) => !node.parameters.has(`${name}_config`))) {
      const problem = `has no ${name}_config, so nothing of it is fused.`
      add(name, node.parameters.get(name)!.path, {
        problem,
        fix: `Add ${name}_config, with ${LOCALIZATION[0][1].layout}.`,
      })
    }
  }
  for (const [key, { path, value }] of sections.flatMap(({ parameters }) => [...parameters]))
    if (Array.isArray(value)) add(key, path, judgeMixture(file, path))
  return [...findings.values()]
}

/** Null where the file is no ROS parameter file. */
export function checkRosConfig(file: YamlFile): Pick<HealthResult, 'findings' | 'unchecked'> | null {
  const [filters, eidos, controllers] = [LOCALIZATION_KEY, EIDOS_KEY, CONTROLLER_KEY].map((key) =>
    findNodes(file, key).filter((node) => !isDeclaration(node)),
  )
  const known = [
    ...filters.map((node) => [
      node,
      isOn(node, 'use_control') ? [...LOCALIZATION, ...CONTROL] : LOCALIZATION,
    ]),
    ...eidos.map((node) => [node, EIDOS]),
    ...controllers.map((node) => [node, CONTROLLERS]),
  ] as [ParameterNode, Rules][]
  if (known.length === 0 && rosNodes(file).length === 0) return null

  const findings = shapeFindings(file, known)
  const unchecked: string[] = []
  if (known.length === 0)
    unchecked.push(
      'The lengths of its lists: it sets up no robot_localization, eidos_transform or diff-drive node.',
    )
  if (eidos.length > 1) unchecked.push(`Absolute sources of any eidos_transform node after ${eidos[0].name}.`)
  const sets = filters.map((node) => localizationSources(node, filters.length > 1 ? node.name : ''))
  try {
    sets.push(...eidosSources(file))
    readLocalization(file)
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    unchecked.push(
      findings.length
        ? 'Whether a source with a faulty list is fused as absolute beside another. Correct it and check again.'
        : `The filter’s other settings, as it cannot be imported. ${messageOf(error)}`,
    )
  }
  return { findings: [...findings, ...sets.flatMap((set) => doubleAbsolute(file, set))], unchecked }
}
