/** The size of each unit in metres or radians. */
export const LENGTH_UNITS = { mm: 0.001, cm: 0.01, in: 0.0254, m: 1 }
export const ANGLE_UNITS = { '°': Math.PI / 180, rad: 1 }
export type LengthUnit = keyof typeof LENGTH_UNITS

const SPELLINGS = new Map([
  ['"', 'in'],
  ['″', 'in'],
  ['inch', 'in'],
  ['inches', 'in'],
  ['deg', '°'],
])

const FRACTION = /^(?:(\d+)[ -]+)?(\d+)\/(\d+)/
const DECIMAL = /^(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?/

/**
 * Reads a number as people type it: `12,5`, `3 1/4 in`, `−2 cm`. A unit after it overrides `unit`.
 * Gives SI units, or the reason why the text cannot be read.
 */
export function parseQuantity(
  typed: string,
  unit = '',
  units: Record<string, number> = {},
): { value: number } | { problem: string } {
  const text = typed.trim().toLowerCase().replace(/^[−–]/, '-')
  const unsigned = text.replace(/^[+-]\s*/, '')
  const fraction = FRACTION.exec(unsigned)
  const digits = (fraction ?? DECIMAL.exec(unsigned))?.[0]
  if (!digits) return { problem: 'Type a number.' }
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    return {
      problem: `Type ${digits.replace(',', '')} or ${digits.replace(',', '.')}: the comma could mean either.`,
    }
  }

  const suffix = unsigned.slice(digits.length).trim()
  const named = SPELLINGS.get(suffix) ?? (suffix || unit)
  const known = Object.hasOwn(units, named)
  if (!known && suffix && suffix !== unit.toLowerCase()) {
    const choices = Object.keys(units).join(', ')
    return { problem: choices ? `Type one number, in ${choices}.` : 'Type one plain number.' }
  }

  const size = fraction
    ? Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3])
    : Number(digits.replace(',', '.'))
  if (!Number.isFinite(size)) return { problem: 'Type a finite number.' }
  // Twelve digits drop the binary residue of the conversion, which would clutter the profile.
  const value = Number((size * (known ? units[named] : 1)).toPrecision(12))
  return { value: text.startsWith('-') ? -value : value }
}
