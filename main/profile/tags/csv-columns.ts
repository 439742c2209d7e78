import Papa from 'papaparse'
import { TAG_KINDS, type TagEntry } from '../../estimation/tags/config'
import { bareUnit, isUnit, splitUnit } from '../../io/formats/run-columns'
import { looksNumeric, type Row, splitRows } from '../../io/formats/table'
import { errorAt } from '../../io/formats/text'
import { checkTextSize } from '../../io/formats/text-size'
import { DB_TYPES } from './duckietown'

const HEADINGS = {
  id: /^(april)?(tag)?(id|no|number)$|^tag$/,
  family: /^(tag)?family$/,
  size: /^(tag)?(size|edge)$/,
  kind: /^(tag)?(kind|type)$/,
  name: /^(tag|robot|vehicle|street)?name$|^(robot|label|trafficsigntype)$/,
  frame: /^(tf)?frame(id)?$/,
  x: /^x$/,
  y: /^y$/,
  z: /^z$/,
  roll: /^roll$/,
  pitch: /^pitch$/,
  yaw: /^(yaw|theta|heading)$/,
}
export type Field = keyof typeof HEADINGS
const FIELDS = Object.keys(HEADINGS) as Field[]

export interface TagTable {
  /** Null for a column that is not read. */
  columns: ({ field: Field; unit: string | null } | null)[]
  /** Null where the rows came without one. */
  header: Row | null
  rows: Row[]
}

const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

export function kindOf(cell: string): TagEntry['kind'] {
  const word = letters(cell).replace(/tag$/, '')
  return TAG_KINDS.find((kind) => [kind, DB_TYPES[kind].type].map(letters).includes(word))
}

function columnOf(heading: string): TagTable['columns'][number] {
  const { name, unit } = splitUnit(heading.replace(/(?<=[a-z])(?=(M|Mm|Cm|Deg|Rad)$)/, '_'))
  const field = FIELDS.find((each) => HEADINGS[each].test(letters(name)))
  return field ? { field, unit } : null
}

const isHeader = (cells: string[]): boolean => cells.some((cell) => columnOf(cell.trim())?.field === 'id')

/** The header tells the delimiter: names may hold more commas and numbers than the rest of a row. */
function rowsOf(source: string, fileName: string): Row[] {
  checkTextSize(source, fileName)
  const text = source.replace(/\r\n?/g, '\n').replaceAll('\x1a', '')
  const delimiter = ['\t', ';', ',', '|'].find((each) =>
    Papa.parse<string[]>(text, { delimiter: each, preview: 20 }).data.some(
      (cells) => cells.length > 1 && isHeader(cells),
    ),
  )
  if (!delimiter) return splitRows(text, fileName)
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' })
  let next = 1
  return data.flatMap((raw, index) => {
    const line = next
    next += raw.join('').split('\n').length
    if (errors[0]?.row === index)
      throw errorAt(fileName, line, 'a quotation mark is out of place. Close or remove it.')
    const cells = raw.map((cell) => cell.trim())
    return cells.some(Boolean) ? { line, cells } : []
  })
}

/** Without a header, the id comes first and the other columns are known by what they hold. */
function guessColumns(rows: Row[], fileName: string): TagTable['columns'] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0)
  const fields = Array.from({ length: width }, (_, index): Field | null => {
    const cells = rows.flatMap((row) => row.cells[index] || [])
    if (index === 0) return 'id'
    if (cells.length === 0) return null
    if (cells.every((cell) => /^[a-z]*\d+h\d+$/i.test(cell))) return 'family'
    if (cells.some(kindOf)) return 'kind'
    return cells.every(looksNumeric) ? 'size' : 'name'
  })
  if (
    !looksNumeric(rows[0].cells[0]) ||
    fields.some((field, index) => field && fields.indexOf(field) !== index)
  ) {
    throw errorAt(
      fileName,
      rows[0].line,
      `it is not clear what the columns hold. Put a header above them, with id and any of ${FIELDS.slice(1).join(', ')}.`,
    )
  }
  return fields.map((field) => field && { field, unit: null })
}

export function tagTable(text: string, fileName: string): TagTable {
  const all = rowsOf(text, fileName)
  const isData = ({ cells }: Row): boolean => !cells[0].startsWith('#')
  const start = all.findIndex(({ cells }) => isHeader(cells) && !cells.some(looksNumeric))
  if (start < 0) {
    const rows = all.some(isData) ? all.filter(isData) : all
    return { columns: guessColumns(rows, fileName), header: null, rows }
  }
  const header = all[start]
  const columns = header.cells.map(columnOf)
  // Duckietown's database has a column for each sort of name.
  const twice = columns.find(
    (column, index) =>
      column &&
      column.field !== 'name' &&
      columns.findIndex((other) => other?.field === column.field) !== index,
  )
  if (twice) throw errorAt(fileName, header.line, `two columns are the ${twice.field}. Remove or rename one.`)
  const rows = all.slice(start + 1).filter((row) => isData(row) && row.cells.join() !== header.cells.join())
  const units = rows[0]?.cells.map(bareUnit) ?? []
  if (units.some(Boolean) && units.every((unit) => unit === null || (unit !== '1' && isUnit(unit)))) {
    rows.shift()
    columns.forEach((column, index) => column && (column.unit ??= units[index] ?? null))
  }
  return { columns, header, rows }
}
