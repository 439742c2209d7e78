import { bareUnit, type Column, columnOf, isUnit, parseColumnList, splitUnit } from './run-columns'
import { looksNumeric, type Row } from './table'

export interface RunLayout {
  header: Row | null
  data: Row[]
  /** By position; null for a column that is not used. */
  columns: (Column | null)[]
}

const COMMENT = /^(#(?!N\/A|VALUE|DIV|REF|NUM|NAME|#)|%|\/\/)/
const MAX_TITLE_ROWS = 200

/** Finds the header, the row of units and the data among titles and comments. */
export function findLayout(rows: Row[], columnList?: string): RunLayout {
  const isComment = (row: Row): boolean => COMMENT.test(row.cells[0])
  const numbers = (row: Row): number => row.cells.filter(looksNumeric).length
  const isData = (row: Row): boolean =>
    !isComment(row) && numbers(row) >= 3 && 2 * numbers(row) >= row.cells.filter(Boolean).length

  const firstData = rows.findIndex(isData)
  const above = rows
    .slice(0, Math.min(firstData < 0 ? rows.length : firstData, MAX_TITLE_ROWS))
    .map(uncommented)
  const isUnits = (row: Row): boolean =>
    row.cells.map(bareUnit).filter((unit) => unit && !looksNumeric(unit) && isUnit(unit)).length >= 2 &&
    row.cells.filter(columnOf).length < 3
  let at = above.map((row) => row.cells.filter(columnOf).length >= 3).lastIndexOf(true)
  if (at < 0)
    at = above.map((row) => row.cells.length >= 3 && !numbers(row) && !isUnits(row)).lastIndexOf(true)
  const header = above[at] ?? null
  const units = above[at + 1] && isUnits(above[at + 1]) ? above[at + 1] : null

  // Below a header every row must be data. Without one, the rows above the first that looks like data are titles.
  const start = header ? at + (units ? 2 : 1) : Math.max(firstData, 0)
  const data = rows
    .slice(start)
    .filter((row) => !isComment(row) && !row.cells.every((cell) => /^[-=:]*$/.test(cell)))

  const named = columnList === undefined ? (header?.cells.map(columnOf) ?? []) : parseColumnList(columnList)
  const columns = named.map((column, index) => {
    const written = splitUnit(header?.cells[index] ?? '').unit ?? bareUnit(units?.cells[index])
    // A list of columns overrides whatever the header has in brackets, unless that is plainly a unit.
    const unit = written && (columnList === undefined || isUnit(written)) ? written : null
    return column && { role: column.role, unit: column.unit ?? unit }
  })
  return { header, data, columns }
}

function uncommented({ line, cells }: Row): Row {
  if (!COMMENT.test(cells[0])) return { line, cells }
  const first = cells[0].replace(/^[#%/\s]+/, '')
  return { line, cells: first ? [first, ...cells.slice(1)] : cells.slice(1) }
}
