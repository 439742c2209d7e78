import Papa from 'papaparse'
import { TAG_KINDS, type TagEntry } from '../../estimation/tags/config'
import { unitScale } from '../../io/formats/run-columns'
import { decimalMark, parseNumber, type Row } from '../../io/formats/table'
import { errorAt, quoted } from '../../io/formats/text'
import { significant } from '../wheels'
import { type Field, kindOf, tagTable } from './csv-columns'
import { familyOf, type ReadTags, type StatedTag, toDegrees, type WrittenTags } from './entries'

const LENGTHS = ['size', 'x', 'y', 'z'] as const
const ANGLES = ['roll', 'pitch', 'yaw'] as const
const MEASURES = [...LENGTHS, ...ANGLES]
const LARGEST_TAG = 5

/** What a spreadsheet would run or drop, and spaces that a reader would trim. An apostrophe keeps it text. */
const NEEDS_GUARD = /^['\s]*[=+\-@＝＋－＠]|^'*\s/

const guard = (text = ''): string => (NEEDS_GUARD.test(text) ? `'${text}` : text)
const unguard = (cell: string): string =>
  cell.startsWith("'") && NEEDS_GUARD.test(cell.slice(1)) ? cell.slice(1) : cell

export function readCsv(text: string, fileName: string): ReadTags {
  const { columns, header, rows } = tagTable(text, fileName)
  const indexOf = (field: Field): number => columns.findIndex((column) => column?.field === field)
  const cellOf = ({ cells }: Row, field: Field): string =>
    cells.find((cell, index) => cell && columns[index]?.field === field) ?? ''
  const mark = decimalMark(rows, MEASURES.map(indexOf))
  const notes: string[] = []

  function numberOf(row: Row, field: Field): number {
    const value = parseNumber(cellOf(row, field), mark, field === 'id')
    if (typeof value === 'string') throw errorAt(fileName, row.line, `the ${field} is ${value}.`)
    return value
  }

  const bare = ANGLES.filter((field) => columns[indexOf(field)]?.unit === null)
  const bareAngles = rows
    .flatMap((row) => bare.map((field) => Math.abs(numberOf(row, field))))
    .filter(Boolean)
  const inDegrees = bareAngles.some((angle) => angle > 6.3)
  if (bareAngles.length)
    notes.push(
      `Angles have no unit and were read as ${inDegrees ? 'degrees' : 'radians'}. A heading such as yaw_deg or yaw_rad says which.`,
    )
  const scales = MEASURES.map((field) => {
    const angle = ANGLES.some((each) => each === field)
    const unit = columns[indexOf(field)]?.unit ?? (angle && inDegrees ? 'deg' : null)
    const scale = unitScale({ role: angle ? 'theta' : 'x', unit })
    if (typeof scale === 'number') return scale
    throw errorAt(
      fileName,
      header?.line ?? 1,
      `${quoted(unit ?? '')} is not a unit for ${field}. Use ${angle ? 'deg or rad' : 'm, cm, mm or in'}.`,
    )
  })

  function tagOf(row: Row, fail: (problem: string) => Error): StatedTag {
    if (row.cells.slice(columns.length).some(Boolean))
      throw fail(
        'this row has more cells than the header. Put quotation marks around a cell that holds a comma.',
      )
    const id = numberOf(row, 'id')
    if (!Number.isSafeInteger(id) || id < 0)
      throw fail(
        `the id should be a whole number from 0, but is ${cellOf(row, 'id') ? quoted(cellOf(row, 'id')) : 'empty'}.`,
      )
    const [family, kindCell, name, frame] = (['family', 'kind', 'name', 'frame'] as const).map(
      (field) => unguard(cellOf(row, field)) || undefined,
    )
    const kind = kindCell ? kindOf(kindCell) : undefined
    if (kindCell && !kind) throw fail(`${quoted(kindCell)} is not a kind. Use ${TAG_KINDS.join(', ')}.`)
    const [size, ...pose] = MEASURES.map((field, index) => {
      const value = numberOf(row, field) * scales[index]
      if (Number.isNaN(value)) return undefined
      return index < LENGTHS.length ? significant(value, 15) : value
    })
    if (size !== undefined && (size <= 0 || size > LARGEST_TAG))
      throw fail(`a size of ${size} m is not that of a tag. For millimetres, head the column size_mm.`)
    const tag: StatedTag = { id, family: family && familyOf(family), size, kind, name, frame }
    if (pose.every((value) => value === undefined)) return tag
    const [x, y, z = 0, roll = (kind ?? 'floor') === 'floor' ? Math.PI : undefined, pitch = 0, yaw] = pose
    if (x === undefined || y === undefined || yaw === undefined || roll === undefined)
      throw fail('the pose is not whole. Give x, y and yaw, and roll too unless the tag lies on the floor.')
    return { ...tag, pose: { xyz: [x, y, z], rpy: [roll, pitch, yaw] } }
  }

  const unread = header?.cells.filter((cell, index) => cell && !columns[index]) ?? []
  if (unread.length) notes.push(`Columns that were not read: ${unread.map(quoted).join(', ')}.`)
  return {
    rows: rows.map((row) => {
      const fail = (problem: string): Error => errorAt(fileName, row.line, problem)
      return { tag: tagOf(row, fail), fail }
    }),
    notes,
  }
}

export function writeCsv(list: TagEntry[]): WrittenTags {
  const fields = 'id,family,size_m,kind,name,frame,x_m,y_m,z_m,roll_deg,pitch_deg,yaw_deg'.split(',')
  const data = list.map(({ id, family, size, kind, name, frame, pose }) => [
    ...[id, guard(family), size, kind, guard(name), guard(frame)],
    ...(pose ? [...pose.xyz, ...pose.rpy.map(toDegrees)] : []),
  ])
  // Quoted so that a spreadsheet that splits at semicolons or tabs cannot start a cell inside a name.
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t]/.test(cell)
  const text = `${Papa.unparse({ fields, data }, { quotes })}\r\n`
  // Without a byte-order mark, Excel reads UTF-8 as a code page.
  return { text: /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text, notes: [] }
}
