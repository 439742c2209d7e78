import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Pair, type YAMLMap } from 'yaml'
import type { z } from 'zod'
import { messageOf, UserError } from '../../errors'
import { LIMITS, pastLimit } from '../../limits'
import { errorAt, lineAt, quoted, readText } from './text'
import { documentOf } from './yaml-document'

export type YamlPath = (string | number)[]

export interface YamlFile {
  fileName: string
  text: string
  document: Document.Parsed
  /** The content as plain data; null for an empty file. */
  value: unknown
}

export function readYamlText(path: string): Promise<string> {
  return readText(path, { maxBytes: LIMITS.yamlBytes, exact: true })
}

/** Without `uniqueKeys`, the last of a repeated key counts, as it does for ROS. */
export function parseYaml(source: string, fileName: string, { uniqueKeys = true } = {}): YamlFile {
  // The parser does not know the lone carriage return of old Mac files.
  const text = source.replace(/\r(?!\n)/g, '\n')
  const document = documentOf(text, fileName, uniqueKeys)
  try {
    const value: unknown = document.toJS({ maxAliasCount: LIMITS.yamlCopies })
    checkExpanded(value)
    return { fileName, text, document, value }
  } catch (cause) {
    const reason = messageOf(cause).replace(
      /^Excessive alias count.*/,
      `its aliases make ${pastLimit(LIMITS.yamlCopies, 'copies of a value')}`,
    )
    throw new UserError(`${fileName} cannot be read as YAML (${reason}). Write its values out plainly.`)
  }
}

/** Aliases can make a small text deep or vast, and one can contain itself. */
function checkExpanded(root: unknown): void {
  let values = 0
  function visit(value: unknown, depth: number): void {
    if (depth > LIMITS.yamlDepth) throw new Error(`it has ${pastLimit(LIMITS.yamlDepth, 'nested levels')}`)
    if (++values > LIMITS.yamlTokens)
      throw new Error(`its aliases make ${pastLimit(LIMITS.yamlTokens, 'values')}`)
    if (typeof value === 'object' && value) for (const child of Object.values(value)) visit(child, depth + 1)
  }
  visit(root, 0)
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function valueAt(root: unknown, path: YamlPath): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    root,
  )
}

export function pairOf(map: YAMLMap, key: string | number): Pair | undefined {
  return map.items.filter((pair) => isScalar(pair.key) && String(pair.key.value) === String(key)).at(-1)
}

/** As in `wheel_runs[2].side`. */
export function pathText(path: YamlPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join('')
}

/** The line of a value, or of the nearest thing above it that the file has. */
export function lineOf(file: YamlFile, path: YamlPath): number {
  let node: unknown = file.document.contents
  let offset = 0
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(file.document)
    const pair = isMap(node) ? pairOf(node, key) : undefined
    node = isSeq(node) ? node.items[Number(key)] : pair?.value
    const marker = pair?.key ?? node
    if (isNode(marker)) offset = marker.range?.[0] ?? offset
  }
  return lineAt(file.text, offset)
}

export function yamlError(file: YamlFile, path: YamlPath, problem: string): UserError {
  return errorAt(file.fileName, lineOf(file, path), problem)
}

/** The value at `path`, checked against a schema. */
export function validateYaml<Schema extends z.ZodType>(
  file: YamlFile,
  schema: Schema,
  path: YamlPath = [],
): z.output<Schema> {
  const result = schema.safeParse(valueAt(file.value, path))
  if (result.success) return result.data
  const [issue] = result.error.issues
  const place = [...path, ...(issue.path as YamlPath)]
  throw yamlError(file, place, describeIssue(issue, place, valueAt(file.value, place)))
}

export function describeIssue(issue: z.core.$ZodIssue, path: YamlPath, found: unknown): string {
  const subject = pathText(path) || 'the file'
  if (issue.code === 'custom') return `${subject} ${issue.message}.`
  const expected = expectation(issue)
  if (found === undefined) return `${subject} is missing. It should be ${expected}.`
  const numeric = expected.includes('number') && typeof found === 'string' && /\d/.test(found)
  const hint = numeric ? ' Write it with a decimal point, and without quotes or a unit.' : ''
  return `${subject} should be ${expected}, but is ${describeValue(found)}.${hint}`
}

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of "key: value" lines',
  record: 'a set of "key: value" lines',
}

function expectation(issue: z.core.$ZodIssue): string {
  const bound = (origin: string, relation: string, limit: number | bigint): string =>
    origin === 'number' || origin === 'int'
      ? `a number ${relation} ${limit}`
      : `${TYPE_NAMES[origin] ?? origin} with a length ${relation} ${limit}`
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? issue.expected
    case 'too_small':
      return bound(issue.origin, issue.inclusive ? 'of at least' : 'above', issue.minimum)
    case 'too_big':
      return bound(issue.origin, issue.inclusive ? 'of at most' : 'below', issue.maximum)
    case 'invalid_value':
      return issue.values.map(String).join(' or ')
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options)
        ? issue.options.join(' or ')
        : 'of another kind'
    default:
      return `valid (${issue.message})`
  }
}

function describeValue(value: unknown): string {
  if (value === null) return 'empty'
  if (typeof value === 'string') return quoted(value)
  return typeof value === 'object' ? TYPE_NAMES[Array.isArray(value) ? 'array' : 'object'] : String(value)
}
