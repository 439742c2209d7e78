/** With a true minus sign, and none before a rounded zero. */
export function fixed(value: number, decimals: number): string {
  const text = Math.abs(value).toFixed(decimals)
  return value < 0 && Number(text) !== 0 ? `−${text}` : text
}

export function signed(value: number, decimals: number): string {
  const text = fixed(value, decimals)
  return value > 0 && Number(text) !== 0 ? `+${text}` : text
}

export const millimetres = (metres: number, decimals = 1): string => `${fixed(metres * 1000, decimals)} mm`
export const degrees = (radians: number, decimals = 1): string =>
  `${fixed((radians * 180) / Math.PI, decimals)}°`

export function distance(metres: number): string {
  return Math.abs(metres) < 1 ? millimetres(metres) : `${fixed(metres, 2)} m`
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`
}

export function dateTime(iso: string): string {
  const date = new Date(iso)
  return Number.isNaN(date.getTime())
    ? iso
    : date.toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })
}

/** The last part of a path of any system: the studio may run on another computer than the page. */
export function fileName(path: string): string {
  return path.split(/[\\/]/).filter(Boolean).at(-1) ?? path
}

/** The largest of 1, 2, 5, 10, 20 … that is at most `limit`. */
export function roundStep(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit))
  return decade * ([5, 2].find((factor) => factor * decade <= limit) ?? 1)
}

/** m:ss, or h:mm:ss. */
export function clock(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds))
  const two = (value: number): string => String(value % 60).padStart(2, '0')
  const minutes = Math.floor(whole / 60)
  return minutes < 60
    ? `${minutes}:${two(whole)}`
    : `${Math.floor(minutes / 60)}:${two(minutes)}:${two(whole)}`
}

export const grouped = (value: number): string =>
  (Math.round(value) || 0).toLocaleString('en').replace('-', '−')
