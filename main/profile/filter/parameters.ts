// Finds a node's parameters in either ROS layout, and reads them as ROS does.
import { z } from 'zod'
import { type RosNode, rosNodes } from '../../io/formats/ros-parameters'
import { describeIssue, isRecord, yamlError, type YamlFile, type YamlPath } from '../../io/formats/yaml'

export interface ParameterNode {
  name: string
  /** Of the node's own section. */
  path: YamlPath
  /** With those that it gets from wildcard sections. `inherited` ones can be overridden in its own. */
  parameters: Map<string, { path: YamlPath; value: unknown; inherited?: boolean }>
}

/** The nodes that have a parameter which `marks` them, in a ROS 2 file or a ROS 1 one. */
export function findNodes(file: YamlFile, marks: RegExp): ParameterNode[] {
  const sections = rosNodes(file)
  if (!sections.length) return ros1Nodes(file.value, [], marks)
  const sets = (section: RosNode, pattern: RegExp): boolean =>
    [...section.parameters.keys()].some((key) => pattern.test(key))
  const covering = (node: RosNode): RosNode[] => sections.filter((section) => section.covers(node.name))
  const marked = sections.filter(
    (node) =>
      sets(node, marks) ||
      (sets(node, /^world_frame$/) && covering(node).some((other) => sets(other, marks))),
  )
  return marked
    .filter((node, index) =>
      marked.every((other, at) => (other.name === node.name ? at <= index : !node.covers(other.name))),
    )
    .map((node) => ({
      name: node.name,
      path: node.path,
      parameters: new Map(
        covering(node).flatMap((section) => {
          const inherited = section.name !== node.name && sections.indexOf(section) < sections.indexOf(node)
          return [...section.parameters].map(([key, leaf]) => [key, { ...leaf, inherited }] as const)
        }),
      ),
    }))
}

function ros1Nodes(value: unknown, path: YamlPath, marks: RegExp): ParameterNode[] {
  if (!isRecord(value)) return []
  const entries = Object.entries(value)
  if (!entries.some(([key]) => marks.test(key)))
    return entries.flatMap(([key, child]) => ros1Nodes(child, [...path, key], marks))
  const parameters = new Map(entries.map(([key, child]) => [key, { path: [...path, key], value: child }]))
  return [{ name: `/${path.join('/')}`, path, parameters }]
}

/** ROS reads YAML 1.1, which has more words for a switch. */
export const flag = z.preprocess((value) => {
  if (/^(true|yes|y|on|1)$/i.test(String(value))) return true
  return /^(false|no|n|off|0)$/i.test(String(value)) ? false : value
}, z.boolean())

/** Tools that rewrite a file as YAML 1.1 put `1e-3` in quotes. */
export function numeric(schema: z.ZodNumber): z.ZodType<number> {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^[-+]?[\d.]+e[-+]?\d+$/i.test(value) ? Number(value) : value),
    schema,
  )
}

export const word = z.string().min(1)
export const positive = numeric(z.number().positive())
export const rate = numeric(z.number().positive().max(1000))

export interface ParameterReader {
  get<T>(key: string, schema: z.ZodType<T>): T | undefined
  list<T>(key: string, item: z.ZodType<T>, lengths: number[]): T[] | undefined
  /** On the parameter's line, or on that of one of its items. */
  error(key: string, problem: string, index?: number): Error
  /** The names that were never asked for. */
  unread(): string[]
}

export function parameterReader(file: YamlFile, node: ParameterNode): ParameterReader {
  const asked = new Set<string>()
  const error: ParameterReader['error'] = (key, problem, index) => {
    const path = node.parameters.get(key)?.path ?? node.path
    return yamlError(file, index === undefined ? path : [...path, index], problem)
  }
  const get: ParameterReader['get'] = (key, schema) => {
    asked.add(key)
    const parameter = node.parameters.get(key)
    if (!parameter) return undefined
    const { value } = parameter
    const result = schema.safeParse(value)
    if (result.success) return result.data
    const [issue] = result.error.issues
    const [index] = issue.path as number[]
    if (index === undefined) throw error(key, describeIssue(issue, [key], value))
    const item: unknown = (value as unknown[])[index]
    if (typeof item === 'string' && /^\S+\s+\S+$/.test(item))
      throw error(key, `${key} has two values with no comma between them. Add the comma.`, index)
    throw error(key, describeIssue(issue, [key, index], item), index)
  }
  return {
    get,
    error,
    list(key, item, lengths) {
      const values = get(key, z.array(item))
      if (!values || lengths.includes(values.length)) return values
      throw error(
        key,
        `${key} has ${values.length} values, but needs ${lengths.join(' or ')}. Correct the list.`,
      )
    },
    unread: () => [...node.parameters.keys()].filter((key) => !asked.has(key)),
  }
}

/** A file's relative topic is the same as that topic in any namespace. */
export function sameTopic(a: string, b: string): boolean {
  return a === b || a.endsWith(`/${b}`) || b.endsWith(`/${a}`)
}
