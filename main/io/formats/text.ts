import { isUtf8 } from 'node:buffer'
import { createReadStream } from 'node:fs'
import { readFile, stat } from 'node:fs/promises'
import { UserError } from '../../errors'
import { inMegabytes, LIMITS } from '../../limits'
import { fileError } from '../files'

export { MEGABYTE } from '../../limits'

export interface TextOptions {
  maxBytes?: number
  /** Names and comments matter, as in a file that is saved again: refuse a code page that would garble them. */
  exact?: boolean
}

/** Reads a text file however it was saved. Line ends are left as they are. */
export async function readText(
  path: string,
  { maxBytes = LIMITS.textBytes, exact = false }: TextOptions = {},
): Promise<string> {
  try {
    const info = await stat(path)
    if (info.isCharacterDevice() || info.isBlockDevice()) {
      throw new UserError(`Cannot read ${path}: it is a device. Name a file.`)
    }
    const tooLarge = (size: string): UserError =>
      new UserError(
        `${path} is ${size}, and the limit is ${inMegabytes(maxBytes)}. Check that it is the right file.`,
      )
    if (info.size > maxBytes) throw tooLarge(inMegabytes(info.size))
    if (info.isFile()) return decodeText(await readFile(path), path, exact)
    // A pipe tells no size.
    const pieces: Buffer[] = []
    let size = 0
    for await (const piece of createReadStream(path)) {
      if ((size += piece.length) > maxBytes) throw tooLarge('too long')
      pieces.push(piece)
    }
    return decodeText(Buffer.concat(pieces), path, exact)
  } catch (error) {
    throw fileError(error, 'read', path)
  }
}

function decodeText(bytes: Uint8Array, fileName: string, exact = false): string {
  const text = (decodeUnicode(bytes) ?? decodeLegacy(bytes, fileName, exact)).replace(/^\uFEFF+/, '')
  // eslint-disable-next-line no-control-regex -- these characters are what marks a binary file
  const binary = text.search(/[\x00-\x08\x0e-\x19]/)
  if (binary < 0) return text
  if (text.startsWith('PK') || (bytes[0] === 0xd0 && bytes[1] === 0xcf)) {
    throw new UserError(`${fileName} is a workbook or an archive, not text. Save it as CSV, or unpack it.`)
  }
  throw errorAt(fileName, lineAt(text, binary), 'this is binary data, not text. Save the file as UTF-8 text.')
}

function decodeUnicode(bytes: Uint8Array): string | null {
  const wide = utf16Encoding(bytes)
  if (wide) return new TextDecoder(wide).decode(bytes)
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : null
}

/** Western text has its accents one or two at a time. Longer runs are another script, and these pairs are UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]|[\x81\x83\x8d\x8f\x90\x9d]/

/** Legacy code pages agree on digits and punctuation, so a wrong guess can touch only names and comments. */
function decodeLegacy(bytes: Uint8Array, fileName: string, exact: boolean): string {
  // Unless it streams, Node 20 decodes this code page as Latin-1.
  const text = new TextDecoder('windows-1252').decode(bytes, { stream: true })
  const foreign = exact ? Buffer.from(bytes).toString('latin1').search(NOT_WESTERN) : -1
  if (foreign < 0) return text
  throw errorAt(
    fileName,
    lineAt(text, foreign),
    'the encoding of this text is not known. Save the file as UTF-8.',
  )
}

/** Without a byte-order mark, UTF-16 shows by the zero in every other byte of Latin text. */
function utf16Encoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const sample = bytes.subarray(0, 4096)
  const zeros = [0, 0]
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0))
  if (Math.max(...zeros) <= sample.length / 4 || Math.min(...zeros) > sample.length / 20) return null
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be'
}

/** The line, counted from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1
  for (let at = 0; at < offset; at++)
    if (text[at] === '\r' || (text[at] === '\n' && text[at - 1] !== '\r')) line++
  return line
}

export function errorAt(fileName: string, line: number, problem: string): UserError {
  return new UserError(`${fileName}, line ${line}: ${problem}`)
}

/** A piece of the user's file, short enough for a message and safe for a terminal. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text)
}
