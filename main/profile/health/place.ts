import { basename } from 'node:path'
import type { Finding } from '../../calibration/health/types'
import { errorAt } from '../../io/formats/text'
import { lineOf, type YamlFile, type YamlPath } from '../../io/formats/yaml'

export type Placed = Pick<Finding, 'message' | 'excerpt'>

const LINES = { before: 3, after: 6, width: 200 }

/** A sentence with the file's name and a value's line before it. Without a file, it stands alone. */
export function placed(file: YamlFile | null, path: YamlPath, sentence: string): Placed {
  if (!file) return { message: sentence }
  const line = lineOf(file, path)
  const first = Math.max(1, line - LINES.before)
  const lines = file.text
    .trimEnd()
    .split(/\r?\n/, line + LINES.after)
    .slice(first - 1)
  return {
    message: errorAt(basename(file.fileName), line, sentence).message,
    excerpt: { first, line, lines: lines.map((text) => text.slice(0, LINES.width)) },
  }
}
