import { isRecord, type YamlFile, type YamlPath } from './yaml'

/** One `ros__parameters` section of a ROS 2 parameter file. */
export interface RosNode {
  /** With its namespace and a leading slash; it may hold the wildcards `*` and `**`. */
  name: string
  /** Of the `ros__parameters` key. */
  path: YamlPath
  /** By dotted name, whether the file nests the keys or joins them. */
  parameters: Map<string, { path: YamlPath; value: unknown }>
  /** Whether the section applies to the node of that name. */
  covers(name: string): boolean
}

export function rosNodes(file: YamlFile): RosNode[] {
  return nodesUnder(file.value, [])
}

function nodesUnder(value: unknown, path: YamlPath): RosNode[] {
  if (!isRecord(value)) return []
  return Object.entries(value).flatMap(([key, child]) => {
    if (key !== 'ros__parameters') return nodesUnder(child, [...path, key])
    const segments = segmentsOf(path.join('/'))
    const section = [...path, key]
    const leaves = isRecord(child) ? leavesUnder(child, section) : []
    return {
      name: `/${segments.join('/')}`,
      path: section,
      parameters: new Map(leaves.map((leaf) => [leaf.path.slice(section.length).join('.'), leaf])),
      covers: (name: string) => matches(segments, segmentsOf(name)),
    }
  })
}

function leavesUnder(value: unknown, path: YamlPath): { path: YamlPath; value: unknown }[] {
  if (!isRecord(value)) return [{ path, value }]
  return Object.entries(value).flatMap(([key, child]) => leavesUnder(child, [...path, key]))
}

function segmentsOf(name: string): string[] {
  return name.split('/').filter(Boolean)
}

/** `*` stands for one segment of a name, and `**` for any number of them. */
function matches(pattern: string[], name: string[]): boolean {
  let reached = [0]
  for (const segment of pattern) {
    reached =
      segment === '**'
        ? [...name.keys(), name.length].filter((index) => index >= reached[0])
        : reached.filter((index) => segment === '*' || segment === name[index]).map((index) => index + 1)
  }
  return reached.includes(name.length)
}
