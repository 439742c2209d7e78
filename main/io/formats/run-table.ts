import { UserError } from '../../errors'
import { type ColumnRole, columnsProblem, unitScale } from './run-columns'
import { type CountKind, countSteps, detectCounts, unexplainedWrap, type Wheels } from './run-counts'
import { findLayout, type RunLayout } from './run-layout'
import { chainMotions, headingUnit, type Reference } from './run-reference'
import { decimalMark, parseNumber, splitRows } from './table'
import { errorAt, readText } from './text'

export type { ColumnRole, CountKind }

export interface RunTableOptions {
  /** As for --columns. Without it the header decides. */
  columns?: string
  counts?: CountKind
  modulus?: number | null
}

/** One run in SI units. `left` and `right` are counts since the previous row, and `t` starts at zero. */
export interface RunTable extends Reference {
  t: Float64Array
  left: Float64Array
  right: Float64Array
  /** How the file gave the counts. */
  counts: CountKind
  /** The poses were chained from dx, dy and dtheta, so their errors add up. */
  relative: boolean
  /** What was assumed that the user would not expect. */
  notes: string[]
}

export interface RunTablePreview {
  header: string[] | null
  rows: string[][]
  rowCount: number
  columns: (ColumnRole | null)[]
  counts: CountKind | null
  /** Why the file cannot be used with these options. */
  problem: string | null
}

const PREVIEW_ROWS = 8
const NAME_THEM = 'Name the columns in order, as in --columns t,x,y,theta,left,right, with - for one to skip.'

export async function readRunTable(path: string, options: RunTableOptions = {}): Promise<RunTable> {
  return parseRunTable(await readText(path), path, options)
}

export function parseRunTable(text: string, fileName: string, options: RunTableOptions = {}): RunTable {
  return interpret(findLayout(splitRows(text, fileName), options.columns), fileName, options)
}

/** As much as can be shown of a file; what is wrong with it comes back as `problem`. */
export async function previewRunTable(path: string, options: RunTableOptions = {}): Promise<RunTablePreview> {
  const preview: RunTablePreview = {
    header: null,
    rows: [],
    rowCount: 0,
    columns: [],
    counts: null,
    problem: null,
  }
  try {
    const layout = findLayout(splitRows(await readText(path), path), options.columns)
    const { header, data, columns } = layout
    const width = data.reduce((most, row) => Math.max(most, row.cells.length), header?.cells.length ?? 0)
    const padded = (cells: string[]): string[] =>
      Array.from({ length: width }, (_, index) => cells[index] ?? '')
    preview.header = header && padded(header.cells)
    preview.rows = data.slice(0, PREVIEW_ROWS).map((row) => padded(row.cells))
    preview.rowCount = data.length
    preview.columns = padded([]).map((_, index) => columns[index]?.role ?? null)
    preview.counts = options.counts ?? null
    preview.counts = interpret(layout, path, options).counts
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    preview.problem = error.message
  }
  return preview
}

function interpret(layout: RunLayout, fileName: string, options: RunTableOptions): RunTable {
  checkLayout(layout, fileName, options)
  const { data, columns } = layout
  const fail = (row: number, problem: string): UserError => errorAt(fileName, data[row].line, problem)
  const read = columnReader(layout, fileName)
  const hasUnit = (role: ColumnRole): boolean =>
    columns.some((column) => column?.role === role && column.unit !== null)
  const filled = (role: ColumnRole, firstRow = 0): Float64Array => {
    const values = read(role)
    const empty = values.findIndex((value, row) => row >= firstRow && Number.isNaN(value))
    if (empty >= 0) throw fail(empty, `${role} is empty. Fill it in, or remove the row.`)
    return values
  }

  const t = elapsed(filled('t'), hasUnit('t'), fail)
  const relative = columns.some((column) => column?.role === 'dx')
  let reference = relative
    ? { x: filled('dx', 1), y: filled('dy', 1), yaw: filled('dtheta', 1) }
    : { x: read('x'), y: read('y'), yaw: read('theta') }
  const half = reference.x.findIndex((x, row) => Number.isNaN(x) !== Number.isNaN(reference.y[row]))
  if (half >= 0) throw fail(half, 'only one of x and y is given. Give both, or neither.')
  if (!relative && reference.x.filter((x) => !Number.isNaN(x)).length < 2) {
    throw new UserError(
      `${fileName} has fewer than two reference positions. Give x and y at least at the start and the end.`,
    )
  }

  const notes: string[] = []
  if (data.length === 2) {
    notes.push(
      `${fileName} has only two rows, so it is read as one line, arc or spin. For a square, add a row of counts at each end of each leg.`,
    )
  }
  const heading = relative ? 'dtheta' : 'theta'
  const unit = hasUnit(heading) ? 'rad' : headingUnit(t, reference, relative)
  if (unit === null) {
    const row = reference.yaw.findIndex((angle) => Math.abs(angle) >= 45)
    throw fail(
      row,
      `${heading} may be in degrees. Name its unit in the header or the columns: ${heading}[deg] or ${heading}[rad].`,
    )
  }
  if (unit === 'deg') {
    reference.yaw = reference.yaw.map((angle) => (angle * Math.PI) / 180)
    notes.push(`${fileName}: ${heading} is read as degrees, since radians do not fit the motion.`)
  }
  if (relative) reference = chainMotions(reference)

  const modulus = options.modulus ?? null
  const wheels: Wheels = [filled('left', 1), filled('right', 1)]
  // Only counts since the previous row can be absent from the first.
  const startsEmpty = Number.isNaN(wheels[0][0] + wheels[1][0])
  const counts = options.counts ?? (startsEmpty ? 'delta' : detectCounts(wheels, reference, modulus))
  if (counts === null) {
    throw new UserError(
      `${fileName} does not show whether its counts are running totals or counts per row. Say which with --counts cumulative or --counts delta.`,
    )
  }
  if (counts === 'cumulative') {
    if (startsEmpty) throw fail(0, 'a count is empty. Fill it in, or remove the row.')
    const wrap = modulus === null ? Math.max(...wheels.map(unexplainedWrap)) : -1
    if (wrap >= 0)
      throw fail(wrap, 'a counter wraps round here. Give the value at which it does with --modulus.')
  }
  const [left, right] = wheels.map((values) => countSteps(values, counts, modulus))
  return { t, left, right, ...reference, counts, relative, notes }
}

function checkLayout({ header, data, columns }: RunLayout, fileName: string, options: RunTableOptions): void {
  if (data.length < 2)
    throw new UserError(`${fileName} has fewer than two rows of data. Check that it is a run table.`)
  const listed = options.columns !== undefined
  if (!listed && !header) throw errorAt(fileName, data[0].line, `there is no header. ${NAME_THEM}`)
  const problem = columnsProblem(columns)
  if (problem && listed) throw new UserError(`In the columns given for ${fileName}, ${problem}. ${NAME_THEM}`)
  if (problem) throw errorAt(fileName, header!.line, `${problem}. ${NAME_THEM}`)

  const width = Math.max(columns.length, header?.cells.length ?? 0)
  const long = data.find((row) => row.cells.length > width)
  if (long) {
    throw errorAt(
      fileName,
      long.line,
      `there are ${long.cells.length} values for ${width} columns. Name every column (- skips one), and check for decimal commas between commas.`,
    )
  }
}

/** Reads a column into SI units; NaN for its empty cells, and throughout if the file lacks it. */
function columnReader(
  { header, data, columns }: RunLayout,
  fileName: string,
): (role: ColumnRole) => Float64Array {
  const mark = decimalMark(
    data,
    columns.flatMap((column, index) => (column ? [index] : [])),
  )
  return (role) => {
    const values = new Float64Array(data.length).fill(NaN)
    const index = columns.findIndex((column) => column?.role === role)
    if (index < 0) return values
    const scale = unitScale(columns[index]!)
    if (typeof scale === 'string') throw errorAt(fileName, (header ?? data[0]).line, scale)
    const whole = role === 'left' || role === 'right'
    data.forEach(({ line, cells }, row) => {
      const cell = cells[index] ?? ''
      const value = (role === 't' ? clockSeconds(cell) : null) ?? parseNumber(cell, mark, whole)
      if (typeof value === 'string') throw errorAt(fileName, line, `${role} is ${value}.`)
      values[row] = value * scale
    })
    return values
  }
}

/** Reads 14:05:09.25, with or without an ISO date before it. */
function clockSeconds(cell: string): number | null {
  const match =
    cell.includes(':') &&
    /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d+):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?$/.exec(cell)
  if (!match) return null
  const [, date, hours, minutes, seconds] = match
  return (
    (date ? Date.parse(date) / 1000 : 0) +
    3600 * Number(hours) +
    60 * Number(minutes) +
    Number(seconds.replace(',', '.'))
  )
}

/** Stamps may jitter backwards by this many seconds; more means that rows are out of order. */
const STAMP_JITTER = 0.25

function elapsed(
  stamps: Float64Array,
  hasUnit: boolean,
  fail: (row: number, problem: string) => UserError,
): Float64Array {
  // Time since 1970 shows its unit by its size.
  const scale = hasUnit ? 1 : ([1e-9, 1e-6, 1e-3].find((unit) => stamps[0] * unit > 1e8) ?? 1)
  let latest = 0
  return stamps.map((stamp, row) => {
    const time = (stamp - stamps[0]) * scale
    if (time < latest - STAMP_JITTER)
      throw fail(row, 'time goes backwards. Sort the rows by time, and keep one run in a file.')
    return (latest = Math.max(latest, time))
  })
}
