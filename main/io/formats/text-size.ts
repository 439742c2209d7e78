import type { UserError } from '../../errors'
import { LIMITS, pastLimit } from '../../limits'
import { errorAt } from './text'

const [LF, CR, SPACE] = [0x0a, 0x0d, 0x20]
const SEPARATES = Uint8Array.from({ length: 128 }, (_, code) =>
  Number('\t\n\r ,;|'.includes(String.fromCharCode(code))),
)

/** Refuses a table or a graph that would not fit in memory once split. It takes none itself. */
export function checkTextSize(text: string, fileName: string): void {
  const { lineLength, tableLines, tableValues } = LIMITS
  let [line, lineStart, values, previous] = [1, 0, 0, LF]
  const tooLarge = (excess: string): UserError =>
    errorAt(fileName, line, `the file has ${excess}. Split it, or check that it is the right file.`)
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    const continues =
      code === LF ? previous === CR : code === SPACE && previous < 128 && SEPARATES[previous] === 1
    previous = code
    if (!continues) {
      if (line > tableLines) throw tooLarge(pastLimit(tableLines, 'lines'))
      if (code < 128 && SEPARATES[code] && ++values > tableValues)
        throw tooLarge(pastLimit(tableValues, 'values'))
    }
    if (code === LF || code === CR) {
      if (!continues) line++
      lineStart = at + 1
    } else if (at - lineStart >= lineLength) throw tooLarge(pastLimit(lineLength, 'characters in a line'))
  }
}
