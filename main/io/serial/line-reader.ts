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
    const labels: string[] = []
    let layout = ''
    for (const [, label, number, word] of line.replaceAll('"', '').matchAll(TOKEN)) {
      if (word && !BARE_LABEL.test(word)) return null
      if (number) numbers.push(Number(number))
      else labels[numbers.length] = label ?? word
      layout += label ?? word ?? '#'
    }
    const [left, right] = [numbers[format.leftColumn - 1], numbers[format.rightColumn - 1]]
    const time = format.timeColumn === null ? null : numbers[format.timeColumn - 1]
    if (!Number.isSafeInteger(left) || !Number.isSafeInteger(right) || time === undefined) return null

    repeats = layout === latest ? repeats + 1 : 1
    latest = layout
    if (repeats >= SETTLING_LINES) settled = layout
    if (settled !== null && layout !== settled) return null
    const doubt = repeats === SETTLING_LINES && doubtAbout(format, labels, numbers.length)
    return {
      counts: [left, right],
      ...(time !== null && { deviceTime: time * format.secondsPerTimeUnit }),
      ...(doubt && { doubt }),
    }
  }
}

function doubtAbout(
  { leftColumn, rightColumn, timeColumn }: LineFormat,
  labels: string[],
  count: number,
): string | null {
  const labelled = (name: RegExp): number => labels.findIndex((label) => name.test(label ?? '')) + 1
  const [left, right] = [labelled(/^l(eft)?\b/i), labelled(/^r(ight)?\b/i)]
  const used = `Numbers ${leftColumn} and ${rightColumn} of each line are read as the left and right counts`
  const fix = 'Check serial.lines.left_column and right_column in the profile.'
  if (left && right) {
    const agree = left === leftColumn && right === rightColumn
    return agree ? null : `${used}, but the labels say ${left} and ${right}. ${fix}`
  }
  const unset = leftColumn === 1 && rightColumn === 2 && timeColumn === null
  return unset && count > 2 ? `${used}, but it holds ${count} numbers. ${fix}` : null
}
