import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The files that a start of the application names. Linux file managers may give them as URLs. */
export function pathsInArguments(argv: string[], unpackaged: boolean): string[] {
  const words = argv.slice(1).filter((word) => !word.startsWith('-'))
  // Unpackaged, the first word names the application itself.
  return words.slice(unpackaged ? 1 : 0).map(toPath)
}

function toPath(word: string): string {
  try {
    return word.startsWith('file://') ? fileURLToPath(word) : resolve(word)
  } catch {
    // On another host; the page will say that it cannot be opened.
    return word
  }
}
