import type { Frame, LineFormat } from './types'

/** A label ends in a colon or an equals sign and may hold digits, as in "M1:". */
const TOKEN = /([a-z_]\w*\s*[:=])|([-+]?\d+(?:\.\d+)?)|([a-z]+|[^\s,;:|/()[\]{}<>$#])/gi
/** Any other word without a colon marks a banner or a message. */
const BARE_LABEL = /^(l|r|left|right|e|enc|t)$/i
/** Lines in a row that establish a layout, or replace one. */
const SETTLING_LINES = 4

/** Reads counts from streamed lines. Once a layout has settled, a line of another is refused. */
export function lineReader(format: LineFormat): (line: string) => Frame | null {
  let settled: string | null = null
  let latest = ''
  let repeats = 0
  return (line) => {
    const numbers: number[] = []
    let layout = ''
    for (const [, label, number, word] of line.replaceAll('"', '').matchAll(TOKEN)) {
      if (word && !BARE_LABEL.test(word)) return null
      if (number) numbers.push(Number(number))
      layout += label ?? word ?? '#'
    }
    const [left, right] = [numbers[format.leftColumn - 1], numbers[format.rightColumn - 1]]
    const time = format.timeColumn === null ? null : numbers[format.timeColumn - 1]
    if (!Number.isSafeInteger(left) || !Number.isSafeInteger(right) || time === undefined) return null

    repeats = layout === latest ? repeats + 1 : 1
    latest = layout
    if (repeats >= SETTLING_LINES) settled = layout
    if (settled !== null && layout !== settled) return null
    return { counts: [left, right], ...(time !== null && { deviceTime: time * format.secondsPerTimeUnit }) }
  }
}
