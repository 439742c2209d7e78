// Drives and dead reckoning for tests of files and commands. They share no code with the product.

export const ROBOT = { leftRadius: 0.0492, rightRadius: 0.0503, baseline: 0.31, ticksPerRev: 4096 }

/** Moves [x, y, yaw] along the arc that two wheels' counts describe. */
export function advance([x, y, yaw], left, right, robot) {
  const metres = (counts, radius) => (2 * Math.PI * radius * counts) / robot.ticksPerRev
  const [l, r] = [metres(left, robot.leftRadius), metres(right, robot.rightRadius)]
  const turn = (r - l) / robot.baseline
  const chord = ((l + r) / 2) * (turn === 0 ? 1 : Math.sin(turn / 2) / (turn / 2))
  return [x + chord * Math.cos(yaw + turn / 2), y + chord * Math.sin(yaw + turn / 2), yaw + turn]
}

export const weave = (i) => [
  Math.round(200 + 150 * Math.sin(i / 25)),
  Math.round(200 + 150 * Math.cos(i / 40)),
]

/** Rows at 20 Hz with counts per row and true poses. */
export function drive(counts = weave, length = 400) {
  const rows = [{ t: 0, left: 0, right: 0, x: 0, y: 0, theta: 0 }]
  for (let i = 1; i < length; i++) {
    const [left, right] = counts(i)
    const last = rows[i - 1]
    const [x, y, theta] = advance([last.x, last.y, last.theta], left, right, ROBOT)
    rows.push({ t: i / 20, left, right, x, y, theta })
  }
  return rows
}

export function totals(rows, start = 0) {
  let [left, right] = [start, start]
  return rows.map((row) => ({ ...row, left: (left += row.left), right: (right += row.right) }))
}

export function endsOnly(rows) {
  return rows.map((row, i) => (i === 0 || i === rows.length - 1 ? row : { ...row, x: '', y: '', theta: '' }))
}

export function csv(rows, header = Object.keys(rows[0]).join(',')) {
  return `${[header, ...rows.map((row) => Object.values(row).join(','))].join('\n')}\n`
}
