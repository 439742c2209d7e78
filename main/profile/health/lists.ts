// Judges a list in a ROS parameter file as ROS reads it, which is stricter than YAML.
import { isAlias, isMap, isScalar, isSeq } from 'yaml'
import { quoted } from '../../io/formats/text'
import { pairOf, type YamlFile, type YamlPath } from '../../io/formats/yaml'

export interface ListRule {
  holds: 'switches' | 'numbers' | 'variances'
  lengths: number[]
  /** Completes "Give it …". */
  layout: string
}

export interface ListProblem {
  /** Completes a sentence that starts with the parameter's name. */
  problem: string
  fix: string
  /** The item at fault. */
  index?: number
}

interface Item {
  type: 'switch' | 'integer' | 'float' | 'text' | 'other'
  text: string
}

const SWITCH = /^([YyNn]|[Yy]es|YES|[Nn]o|NO|[Tt]rue|TRUE|[Ff]alse|FALSE|[Oo]n|ON|[Oo]ff|OFF)$/
const INTEGER = /^[-+]?(\d+|0x[\da-f]+)$/i
const FLOAT = /^[-+]?((\d+(?:\.\d*)?|\.\d+)(e[-+]?\d+)?|\.?(inf|nan))$/i

function itemOf(node: unknown): Item {
  if (!isScalar(node)) return { type: 'other', text: '' }
  const text = node.source ?? String(node.value)
  if (node.type !== 'PLAIN') return { type: 'text', text }
  if (SWITCH.test(text)) return { type: 'switch', text }
  return { type: INTEGER.test(text) ? 'integer' : FLOAT.test(text) ? 'float' : 'text', text }
}

/** Null where the value is no list. */
function itemsAt(file: YamlFile, path: YamlPath): Item[] | null {
  const resolved = (node: unknown): unknown => (isAlias(node) ? node.resolve(file.document) : node)
  const child = (node: unknown, key: string | number): unknown => {
    if (isSeq(node)) return node.items.map((item) => child(resolved(item), key)).find(Boolean)
    if (!isMap(node)) return undefined
    const merged = node.items.find((pair) => isScalar(pair.key) && pair.key.source === '<<')
    return resolved(pairOf(node, key)?.value) ?? child(resolved(merged?.value), key)
  }
  const node = path.reduce<unknown>(child, file.document.contents)
  return isSeq(node) ? node.items.map((item) => itemOf(resolved(item))) : null
}

function strayItem(items: Item[], index: number, wanted: string, fix: string): ListProblem {
  const { type, text } = items[index]
  if (type === 'other')
    return { problem: 'has a list inside its list.', fix: 'Write all values in one flat list.', index }
  if (/^\S+\s+\S+$/.test(text))
    return { problem: `has no comma between two values, in ${quoted(text)}.`, fix: 'Add the comma.', index }
  const found = type === 'text' ? `the text ${quoted(text)}` : text
  return { problem: `has ${found} as value ${index + 1}, where ${wanted} belongs.`, fix, index }
}

function wholeNumbers(items: Item[]): ListProblem | null {
  const index = items.findIndex(({ type }) => type === 'integer')
  if (index < 0) return null
  const { text } = items[index]
  const problem = items.some(({ type }) => type === 'float')
    ? `mixes whole numbers, such as ${text}, with decimals. ROS 2 refuses the whole file.`
    : 'holds whole numbers only. ROS 2 reads it as a list of integers, and the node refuses that.'
  return { problem, fix: `Give every number in the list a decimal point: ${text}.0 for ${text}.`, index }
}

function typeProblem(items: Item[], { holds }: ListRule, ros2: boolean): ListProblem | null {
  if (holds === 'switches') {
    const stray = items.findIndex(({ type }) => type !== 'switch')
    return stray < 0 ? null : strayItem(items, stray, 'true or false', 'Write true or false, without quotes.')
  }
  // Under ROS 1, robot_localization converts each value from its text.
  const isNumber = ({ type, text }: Item): boolean =>
    (!ros2 || type !== 'text') && Number.isFinite(Number(text || NaN))
  const stray = items.findIndex((item) => !isNumber(item))
  if (stray >= 0)
    return strayItem(items, stray, 'a number', 'Write a finite number with a decimal point and no quotes.')
  return ros2 ? wholeNumbers(items) : null
}

function negativeVariance(items: Item[]): ListProblem | null {
  const side = Math.sqrt(items.length)
  const stride = Number.isInteger(side) ? side + 1 : 1
  const index = items.findIndex(({ text }, at) => at % stride === 0 && Number(text) < 0)
  if (index < 0) return null
  const problem = `has the negative variance ${items[index].text} as value ${index + 1}.`
  return { problem, fix: 'Make it zero or more.', index }
}

/** The first thing wrong with a list whose meaning is known. */
export function judgeList(file: YamlFile, path: YamlPath, rule: ListRule, ros2: boolean): ListProblem | null {
  const items = itemsAt(file, path)
  const fix = `Give it ${rule.layout}.`
  if (!items) return { problem: 'is not a list in square brackets.', fix }
  // A missing comma also shortens the list, and is the better thing to point at.
  const wrongType = typeProblem(items, rule, ros2)
  if (wrongType && items[wrongType.index ?? 0].type !== 'integer') return wrongType
  if (!rule.lengths.includes(items.length)) {
    const problem = `has ${items.length} ${items.length === 1 ? 'value' : 'values'}, but needs ${rule.lengths.join(' or ')}.`
    return { problem, fix: wrongType ? `${fix} ${wrongType.fix}` : fix }
  }
  return wrongType ?? (rule.holds === 'variances' ? negativeVariance(items) : null)
}

/** ROS 2 refuses a file in which any list mixes types, whatever node it is for. */
export function judgeMixture(file: YamlFile, path: YamlPath): ListProblem | null {
  const items = itemsAt(file, path) ?? []
  const stray = items.findIndex(({ type }) => type !== items[0].type)
  if (stray < 0) return null
  if (items.every(({ type }) => type === 'integer' || type === 'float')) return wholeNumbers(items)
  return {
    problem: `mixes values of different types, from value ${stray + 1}. ROS 2 refuses the whole file.`,
    fix: 'Make them all decimals, all whole numbers, all true or false, or all text in quotes.',
    index: stray,
  }
}
