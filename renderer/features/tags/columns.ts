import type { Placement } from '../../../main/estimation/tags/config'
import type { TagChange } from '../../../main/profile/tags/changes'
import { clock, count, degrees, fixed, grouped, millimetres } from '../../../main/text/format'
import { ANGLE_UNITS, LENGTH_UNITS, parseQuantity } from '../../lib/quantity'
import { FAMILIES } from './pictures'
import { KIND_LABELS, type Kind, type TagRow } from './rows'

type Values = Omit<TagChange, 'id'>

export interface Column {
  label: string
  /** In pixels; the column without one takes the rest. */
  width?: number
  numeric?: boolean
  choices?: string[]
  text(row: TagRow): string
  /** What typing this in the cell sets, or why it cannot be taken. */
  read?(typed: string, row: Values): Values | string
}

export const FLAT_ON_FLOOR: Placement = { xyz: [0, 0, 0], rpy: [Math.PI, 0, 0] }

function poseColumn(label: string, part: keyof Placement, axis: number): Column {
  const [unit, units, scale, decimals] =
    part === 'xyz' ? ['m', LENGTH_UNITS, 1, 3] : ['°', ANGLE_UNITS, 180 / Math.PI, 1]
  return {
    label,
    width: 60,
    numeric: true,
    text: ({ pose }) => (pose ? fixed(pose[part][axis] * scale, decimals) : ''),
    read: (typed, { kind, pose }) => {
      if (!typed) return { pose: null }
      if (kind === 'robot') return 'A robot’s tag moves, so it has no surveyed pose.'
      if (!pose && kind && kind !== 'floor') return 'An upright tag needs its whole pose. Use Edit.'
      const parsed = parseQuantity(typed, unit, units)
      if ('problem' in parsed) return parsed.problem
      const old = pose ?? FLAT_ON_FLOOR
      return { pose: { ...old, [part]: old[part].map((value, at) => (at === axis ? parsed.value : value)) } }
    },
  }
}

function readSize(typed: string): Values | string {
  if (!typed) return { size: null }
  const parsed = parseQuantity(typed, 'mm', LENGTH_UNITS)
  if ('problem' in parsed) return parsed.problem
  return parsed.value >= 0.001
    ? { size: parsed.value }
    : 'Type the size in millimetres, or with its unit, as in 0.065 m.'
}

function readKind(typed: string): Values | string {
  if (!typed) return { kind: null }
  const word = typed.toLowerCase().replace('-', ' ')
  const kind = (Object.keys(KIND_LABELS) as Kind[]).find((each) =>
    KIND_LABELS[each].toLowerCase().startsWith(word),
  )
  return kind ? { kind } : `Type one of: ${Object.values(KIND_LABELS).join(', ')}.`
}

function readFamily(typed: string): Values | string {
  const family = FAMILIES.find((each) =>
    [each.toLowerCase(), each.slice(3).toLowerCase()].includes(typed.toLowerCase()),
  )
  return family ? { family } : 'Type a family, such as 36h11.'
}

function seenBy({ evidence }: TagRow): string {
  if (!evidence) return ''
  return evidence.observers.length === 1
    ? evidence.observers[0].name
    : count(evidence.observers.length, 'camera')
}

export const COLUMNS: Column[] = [
  { label: 'Id', width: 96, text: ({ id }) => String(id) },
  {
    label: 'Family',
    width: 60,
    choices: FAMILIES.map((family) => family.slice(3)),
    text: ({ family, listed }) => (listed ? family.replace(/^tag/, '') : ''),
    read: readFamily,
  },
  {
    label: 'Size, mm',
    width: 68,
    numeric: true,
    text: ({ size }) => (size ? String(Number((size * 1000).toPrecision(7))) : ''),
    read: readSize,
  },
  {
    label: 'Kind',
    width: 92,
    choices: Object.values(KIND_LABELS),
    text: ({ kind }) => (kind ? KIND_LABELS[kind] : ''),
    read: readKind,
  },
  { label: 'Name', text: ({ name }) => name ?? '', read: (typed) => ({ name: typed || null }) },
  poseColumn('x, m', 'xyz', 0),
  poseColumn('y, m', 'xyz', 1),
  poseColumn('Yaw, °', 'rpy', 2),
  { label: 'Seen by', width: 106, text: seenBy },
  {
    label: 'Times',
    width: 54,
    numeric: true,
    text: ({ evidence }) => (evidence ? grouped(evidence.count) : ''),
  },
  { label: 'Last', width: 46, numeric: true, text: ({ evidence }) => (evidence ? clock(evidence.last) : '') },
  {
    label: 'Residual',
    width: 104,
    numeric: true,
    text: ({ evidence }) =>
      evidence?.residual
        ? `${millimetres(evidence.residual.distance, 0)} ${degrees(evidence.residual.angle)}`
        : '',
  },
]

/** A block of cells laid over `rows` from a column on. Nothing is taken unless all of it can be. */
export function cellChanges(rows: TagRow[], column: number, cells: string[][]): TagChange[] | string {
  if (cells.length > rows.length)
    return `There are ${count(cells.length, 'row')} to paste, and room for ${rows.length}.`
  const changes: TagChange[] = []
  for (const [at, line] of cells.entries()) {
    const change: TagChange = { id: rows[at].id }
    for (const [offset, cell] of line.entries()) {
      const target = COLUMNS.at(column + offset)
      // A rounded figure that comes back as it was shown keeps its digits.
      if (!target?.read || cell.trim() === target.text(rows[at])) continue
      const values = target.read(cell.trim(), { ...rows[at], ...change })
      if (typeof values === 'string') return `Tag ${change.id}, ${target.label}: ${values}`
      Object.assign(change, values)
    }
    if (Object.keys(change).length > 1) changes.push(change)
  }
  return changes
}
