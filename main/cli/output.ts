/** File names and cells come from users' files, and must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '?')
}

/** Prints a command's result: one JSON object with --json, else the lines for people. */
export function printResult(json: boolean | undefined, result: object, lines: () => string[]): void {
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : printable(lines().join('\n'))}\n`)
}

export function warn(message: string): void {
  process.stderr.write(`${printable(message)}\n`)
}

/** Lines up rows of cells in columns. */
export function table(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0))
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  )
}
