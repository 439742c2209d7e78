// Writes the difference between two sets of parameters into a file, in the file's own layout.
import { isDeepStrictEqual } from 'node:util'
import { AXES } from '../../estimation/fusion/config'
import type { YamlFile, YamlPath } from '../../io/formats/yaml'
import { editYaml, type YamlEdit } from '../../io/formats/yaml-edit'
import type { ParameterNode } from './parameters'
import type { Change, Scalar } from './types'
import { diagonalOf, isDiagonal } from './variances'

/** Every number is a double to ROS. An undefined value is a parameter that is not set. */
export type Parameters = Record<string, Scalar | Scalar[] | undefined>

export interface NodeUpdate {
  node: ParameterNode
  /** What the file means now, its package's defaults included. */
  before: Parameters
  after: Parameters
  /** The names of a list's items, for the table of changes. */
  labels(key: string): readonly string[]
}

const SIZE = AXES.length

/** With a decimal point, without which ROS 2 reads an integer and ROS 1 reads `1e-9` as text. */
export function floatText(value: number): string {
  return String(value).replace(/^(-?\d+)(?=e|$)/, '$1.0')
}

function isMatrix(value: unknown): value is number[] {
  return Array.isArray(value) && value.length === SIZE * SIZE
}

/** Masks of 15 go in rows of three and matrices in rows of 15, as the packages' own files have them. */
function listText(values: Scalar[], newLine: string): string {
  const cells = values.map((value) => (typeof value === 'number' ? floatText(value) : JSON.stringify(value)))
  const width = isMatrix(values) ? SIZE : values.length === SIZE ? 3 : values.length
  const rows = cells.flatMap((_, at) => (at % width ? [] : cells.slice(at, at + width).join(', ')))
  return `[${rows.join(`,${newLine}`)}]`
}

function summary(value: Parameters[string]): Scalar | null {
  if (isMatrix(value)) return `diagonal ${diagonalOf(value).join(', ')}`
  return Array.isArray(value) ? value.join(', ') : (value ?? null)
}

/** A new dotted name is nested or joined, as its siblings are. */
function placeOf(node: ParameterNode, key: string): YamlPath {
  const own = node.parameters.get(key)
  if (own && !own.inherited) return own.path
  const group = key.slice(0, key.lastIndexOf('.') + 1)
  const joined = [...node.parameters].some(
    ([name, { path }]) => name.startsWith(group) && path.at(-1) === name,
  )
  return [...node.path, ...(joined ? [key] : key.split('.'))]
}

export function writeParameters(file: YamlFile, updates: NodeUpdate[]): { text: string; changes: Change[] } {
  const edits: YamlEdit[] = []
  const changes: Change[] = []
  // Numbers and lists go in as markers first, since the YAML printer knows neither rows nor ROS's floats.
  const marked: (number | Scalar[])[] = []
  let marker = 'value_'
  while (file.text.includes(marker) || JSON.stringify(updates).includes(marker)) marker += '_'
  const set = (path: YamlPath, value: Parameters[string]): void => {
    const special = typeof value === 'number' || Array.isArray(value)
    edits.push({ path, value: special ? `${marker}${marked.push(value) - 1}` : value })
  }

  for (const { node, before, after, labels } of updates) {
    const prefix = updates.length > 1 ? `${node.name.slice(1)}: ` : ''
    for (const [key, value] of Object.entries(after)) {
      let [old, fresh] = [before[key], value]
      if (isDeepStrictEqual(old, fresh)) continue
      const stated = node.parameters.get(key)
      const path = fresh === undefined && stated ? stated.path : placeOf(node, key)
      const length = Array.isArray(stated?.value) ? stated.value.length : 0
      if (length === SIZE && isMatrix(old) && isMatrix(fresh) && isDiagonal(fresh))
        [old, fresh] = [diagonalOf(old), diagonalOf(fresh)]

      if (!Array.isArray(old) || !Array.isArray(fresh) || typeof fresh[0] === 'string') {
        set(path, fresh)
        changes.push({ key: prefix + key, before: summary(old), after: summary(fresh) })
        continue
      }
      const differing = [...fresh.keys()].filter((index) => old[index] !== fresh[index])
      const inPlace =
        !stated?.inherited &&
        (isMatrix(fresh) ? isMatrix(stated?.value) : differing.every((index) => index < length))
      if (!inPlace) set(path, fresh)
      for (const index of differing) {
        if (inPlace) set([...path, index], fresh[index])
        const names = isMatrix(fresh)
          ? [AXES[Math.floor(index / SIZE)], AXES[index % SIZE]]
          : [labels(key)[index]]
        changes.push({
          key: `${prefix}${key}[${[...new Set(names)].join(', ')}]`,
          before: old[index],
          after: fresh[index],
        })
      }
    }
  }

  const lineEnd = file.text.includes('\r\n') ? '\r\n' : '\n'
  const text = editYaml(file.text, file.fileName, edits).replace(
    new RegExp(`${marker}(\\d+)`, 'g'),
    (_, index: string, at: number, whole: string) => {
      const value = marked[Number(index)]
      const column = at - whole.lastIndexOf('\n', at)
      return Array.isArray(value) ? listText(value, lineEnd + ' '.repeat(column)) : floatText(value)
    },
  )
  return { text, changes }
}
