import Papa from 'papaparse'
import { UserError } from '../../errors'
import { errorAt, quoted } from './text'
import { checkTextSize } from './text-size'

export interface Row {
  line: number
  /** Trimmed, and without empty cells at the end. */
  cells: string[]
}

/** In order of preference: a decimal comma or a space inside a number must not split it. */
const DELIMITERS = ['\t', ';', '|', ',', ' ']
const SAMPLE_LINES = 200

/** Splits delimited text into its rows, without the empty ones. */
export function splitRows(source: string, fileName: string): Row[] {
  checkTextSize(source, fileName)
  // DOS programs end a file with Ctrl-Z.
  const text = source.replace(/\r\n?/g, '\n').replaceAll('\x1a', '')
  const sample = text.split('\n', SAMPLE_LINES).join('\n')
  const scores = DELIMITERS.map(
    (delimiter) =>
      split(sample, delimiter)
        .data.flat()
        .filter((cell) => looksNumeric(cell.trim())).length,
  )
  const delimiter = DELIMITERS[scores.findIndex((score) => score >= 0.6 * Math.max(...scores))]
  const { data, errors } = split(text, delimiter)

  const rows: Row[] = []
  let line = 1
  for (const [index, raw] of data.entries()) {
    if (errors[0]?.row === index)
      throw errorAt(fileName, line, 'a quotation mark is not closed. Close or remove it.')
    const cells = raw.map((cell) => cell.trim())
    while (cells.at(-1) === '') cells.pop()
    if (cells.length) rows.push({ line, cells })
    line++
    for (const cell of raw) if (cell.includes('\n')) line += cell.split('\n').length - 1
  }
  if (!rows.length) throw new UserError(`${fileName} is empty. Check that it is the right file.`)
  return rows
}

function split(text: string, delimiter: string): Papa.ParseResult<string[]> {
  // Columns lined up with spaces; a unit in brackets stays with its name.
  const aligned = (): string =>
    text
      .replace(/^ +/gm, '')
      .replace(/[ \t]+/g, ' ')
      .replace(/(?<=[a-z]) (?=[[(])/gi, '')
  return Papa.parse<string[]>(delimiter === ' ' ? aligned() : text, { delimiter, newline: '\n' })
}

export function looksNumeric(cell: string): boolean {
  return /^'?[-+−]?[.,]?\d+(?:[.,'’\s]\d+)*\.?(?:e[-+−]?\d+)?$/i.test(cell)
}

const BLANK = /^(?:|-|–|—|nan|-nan|na|n\/a|#n\/a|null|none)$/i
const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i
/** A number whose mark could as well separate thousands: 1,234 or 1.234. */
const GROUPED = {
  ',': /^[-+−]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/,
  '.': /^[-+−]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/,
}
const SPACED = /^[-+]?\d{1,3}(?:['’\s]\d{3})+(?:[.,]\d*)?$/

export type DecimalMark = '.' | ','

/** The mark that the first telling number in these columns uses; null where none tells. */
export function decimalMark(rows: Row[], columns: number[]): DecimalMark | null {
  for (const { cells } of rows) {
    for (const column of columns) {
      const cell = cells[column] ?? ''
      if (!looksNumeric(cell)) continue
      for (const mark of ['.', ','] as const)
        if (cell.includes(mark) && !GROUPED[mark].test(cell)) return mark
    }
  }
  return null
}

/**
 * NaN for an empty cell, and a description of the problem for one that is not a number.
 * Only a column of `whole` numbers may hold a bare 1,234 as a thousand and more.
 */
export function parseNumber(cell: string, mark: DecimalMark | null, whole: boolean): number | string {
  let text = cell
  if (mark === ',' || !PLAIN.test(text)) {
    if (BLANK.test(text)) return NaN
    text = text.replace(/^'/, '').replaceAll('−', '-')
    if (SPACED.test(text)) text = text.replace(/['’\s]/g, '')
    const group = mark === ',' ? '.' : ','
    if (text.includes(group) && looksNumeric(text)) {
      if (!GROUPED[group].test(text) || !(whole || (mark && text.includes(mark)))) {
        return `${quoted(cell)}, whose "${group}" is not clearly a decimal mark. Use one decimal mark throughout, and no thousands separators`
      }
      text = text.replaceAll(group, '')
    }
    text = text.replace(',', '.')
    if (!PLAIN.test(text)) return `${quoted(cell)}, which is not a number. Correct it, or remove the row`
  }
  const value = Number(text)
  return Number.isFinite(value) ? value : `${quoted(cell)}, which is too large. Correct it`
}
