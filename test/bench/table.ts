export interface Row {
  measure: string
  value: string
  /** A number to reach, or the peer or baseline that the value stands beside. */
  target?: string
  met?: boolean
}

/** A missed target makes the process exit with 1. */
export function printTable(title: string, rows: Row[]) {
  const cells = [
    ['Measure', 'Value', 'Target', ''],
    ...rows.map(({ measure, value, target = '', met }) => [
      measure,
      value,
      target,
      met === undefined ? '' : met ? 'met' : 'MISSED',
    ]),
  ]
  const widths = cells[0].map((_, k) => Math.max(...cells.map((row) => row[k].length)))
  const lines = cells.map((row) =>
    row
      .map((cell, k) => cell.padEnd(widths[k]))
      .join('  ')
      .trimEnd(),
  )
  console.log(`\n${title}\n${lines.join('\n')}`)
  if (rows.some(({ met }) => met === false)) process.exitCode = 1
}

/** The least CPU time of several tries, which other work on the machine disturbs least. */
export function cpuSeconds(work: () => unknown, tries = 3) {
  const times = Array.from({ length: tries }, () => {
    const start = process.cpuUsage()
    work()
    const { user, system } = process.cpuUsage(start)
    return (user + system) / 1e6
  })
  return Math.min(...times)
}
