import { UserError } from '../../errors'
import { quoted } from './text'

const COLUMN_ROLES = ['t', 'left', 'right', 'x', 'y', 'theta', 'dx', 'dy', 'dtheta'] as const
export type ColumnRole = (typeof COLUMN_ROLES)[number]

export interface Column {
  role: ColumnRole
  /** As written, in lower case; null where none is given. */
  unit: string | null
}

const COUNT = '(?:wheel|enc|encoder|ticks?|counts?|pulses?|motor|delta|cum|cumulative|total)'
const SOURCE = '(?:ref|reference|gt|true|truth|groundtruth|mocap|pose|pos|position)'
const ANGLE = '(?:theta|th|yaw|heading|angle|phi|psi|orientation|θ)'
const DELTA = '(?:d|delta|δ)'
/** Matched against a name in lower case, without its unit, spaces and punctuation. */
const NAMES = Object.entries({
  t: '(?:t|time|times|timestamp|stamp|ts|elapsed|elapsedtime|seconds|secs?)',
  left: `d?${COUNT}*(?:left|l)${COUNT}*`,
  right: `d?${COUNT}*(?:right|r)${COUNT}*`,
  x: `${SOURCE}*x${SOURCE}*`,
  y: `${SOURCE}*y${SOURCE}*`,
  theta: `${SOURCE}*${ANGLE}${SOURCE}*`,
  dx: `${DELTA}x`,
  dy: `${DELTA}y`,
  dtheta: `${DELTA}${ANGLE}`,
}).map(([role, pattern]) => ({ role: role as ColumnRole, pattern: new RegExp(`^${pattern}$`) }))

type Units = [name: RegExp, toSi: number][]
const TIME: Units = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e-3],
  [/^([uµμ]s|usecs?|micros|microseconds?)$/, 1e-6],
  [/^(ns|nsecs?|nanoseconds?)$/, 1e-9],
  [/^(min|minutes?)$/, 60],
]
const LENGTH: Units = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^(in|inch|inches)$/, 0.0254],
  [/^(ft|foot|feet)$/, 0.3048],
]
const TURN: Units = [
  [/^(rads?|radians?)$/, 1],
  [/^(degs?|degrees?|°|º)$/, Math.PI / 180],
  [/^mrad$/, 0.001],
]
const COUNTS: Units = [[/^(ticks?|counts?|cnt|pulses?|steps?|cumulative|delta|#|1)$/, 1]]
const UNITS: Record<ColumnRole, [units: Units, advice: string]> = {
  t: [TIME, 's, ms, us or ns'],
  left: [COUNTS, 'counts'],
  right: [COUNTS, 'counts'],
  x: [LENGTH, 'm, cm, mm, in or ft'],
  y: [LENGTH, 'm, cm, mm, in or ft'],
  dx: [LENGTH, 'm, cm, mm, in or ft'],
  dy: [LENGTH, 'm, cm, mm, in or ft'],
  theta: [TURN, 'rad or deg'],
  dtheta: [TURN, 'rad or deg'],
}

/** The factor to SI, or a description of the problem. */
export function unitScale({ role, unit }: Column): number | string {
  if (unit === null) return 1
  const [units, advice] = UNITS[role]
  return (
    units.find(([name]) => name.test(unit))?.[1] ??
    `${quoted(unit)} is not a unit for ${role}. Use ${advice}.`
  )
}

/** The content of a cell in a row of units, such as `[mm]`. */
export function bareUnit(cell: string | undefined): string | null {
  const unit = (cell ?? '').replace(/[[\]()\s]/g, '').toLowerCase()
  return unit === '' || unit === '-' ? null : unit
}

export function isUnit(unit: string): boolean {
  return [...TIME, ...LENGTH, ...TURN, ...COUNTS].some(([name]) => name.test(unit))
}

/** Splits `X (mm)`, `x_mm`, `x/mm` or `x in mm`. */
export function splitUnit(heading: string): { name: string; unit: string | null } {
  const text = heading.slice(0, 100).toLowerCase()
  const bracketed = /^(.+?)[[(](.*)[\])]$/.exec(text)
  if (bracketed) return { name: bracketed[1], unit: bareUnit(bracketed[2]) }
  const suffixed = /^(.+?)(?: in |[\s_/,.-]+|(?=°))([^\s_/,.-]+)$/.exec(text)
  return suffixed && isUnit(suffixed[2]) && suffixed[2] !== '1'
    ? { name: suffixed[1], unit: suffixed[2] }
    : { name: text, unit: null }
}

export function columnOf(heading: string): Column | null {
  const { name, unit } = splitUnit(heading.replace(/(?<=[a-z])(?=(Mm|Cm|Ms|Us|Ns|Deg|Rad)$)/, '_'))
  const letters = name.replace(/[^\p{L}\p{N}]/gu, '')
  const role = NAMES.find(({ pattern }) => pattern.test(letters))?.role
  return role ? { role, unit } : null
}

/** Reads a list such as `t[ms],-,left,right,x,y,theta[deg]`. */
export function parseColumnList(list: string): (Column | null)[] {
  return list.split(/[,;]/).map((entry) => {
    const name = entry.trim()
    if (['-', '_', ''].includes(name)) return null
    const column = columnOf(name)
    if (!column) {
      throw new UserError(
        `${quoted(name)} is not a column. Use ${COLUMN_ROLES.join(', ')}, or - to skip a column.`,
      )
    }
    const scale = unitScale(column)
    if (typeof scale === 'string') throw new UserError(`In the list of columns, ${scale}`)
    return column
  })
}

/** Why these columns do not make a run; null where they do. */
export function columnsProblem(columns: (Column | null)[]): string | null {
  const roles = columns.flatMap((column) => column?.role ?? [])
  const twice = roles.find((role, index) => roles.indexOf(role) !== index)
  if (twice) return `two columns are ${twice}`
  const relative = roles.some((role) => role.startsWith('d'))
  if (relative && roles.some((role) => ['x', 'y', 'theta'].includes(role))) {
    return 'the reference is given both as x, y, theta and as dx, dy, dtheta'
  }
  const needed: ColumnRole[] = [
    't',
    'left',
    'right',
    ...(relative ? (['dx', 'dy', 'dtheta'] as const) : (['x', 'y'] as const)),
  ]
  const missing = needed.filter((role) => !roles.includes(role))
  return missing.length ? `there is no column for ${missing.join(', ')}` : null
}
