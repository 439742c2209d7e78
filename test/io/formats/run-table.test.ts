import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { advance } from '../../../main/estimation/odometry/odometry'
import { parseRunTable, previewRunTable, readRunTable } from '../../../main/io/formats/run-table'
import { between, compose } from '../../../main/math/se2'
import { realData, scratchFolder } from '../../support/files'
import { csv, drive, endsOnly, totals } from '../../support/run-tables'

const rows = drive()
const clean = csv(rows)
const DEGREES = 180 / Math.PI
const parse = (text, options?) => parseRunTable(text, 'run.csv', options)
const changed = (change) => rows.map((row) => ({ ...row, ...change(row) }))
const scaled = changed((r) => ({ t: r.t * 1000, x: r.x * 1000, y: r.y * 100, theta: r.theta * DEGREES }))
const wrapped = (modulus, low = 0) =>
  totals(rows, modulus - 5000).map((r) => ({
    ...r,
    left: (r.left % modulus) + low,
    right: (r.right % modulus) + low,
  }))

function expectRun(table, truth = rows) {
  for (const [key, name] of Object.entries({
    t: 't',
    left: 'left',
    right: 'right',
    x: 'x',
    y: 'y',
    yaw: 'theta',
  })) {
    expect(table[key]).toHaveLength(truth.length)
    expect(Math.max(...truth.map((row, i) => Math.abs(table[key][i] - row[name]))), key).toBeLessThan(1e-6)
  }
}

function saved(content) {
  const path = join(scratchFolder(), 'run.csv')
  writeFileSync(path, content)
  return path
}

describe('gives the clean result for', () => {
  test.each(
    Object.entries({
      'the clean file': clean,
      'a byte-order mark': `\uFEFF${clean}`,
      'UTF-16': Buffer.from(`\uFEFF${clean}`, 'utf16le'),
      'UTF-16 big-endian without a mark': Buffer.from(clean, 'utf16le').swap16(),
      'Latin-1 and units in the header': Buffer.from(
        csv(scaled, 'Time (ms),L,R,x_mm,Y [cm],Heading (°)'),
        'latin1',
      ),
      'a row of units': csv(scaled, 't,left,right,x,y,theta\nms,ticks,ticks,mm,cm,deg'),
      'semicolons and decimal commas': clean.replaceAll(',', ';').replaceAll('.', ','),
      'quoted decimal commas': clean.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
      'tabs and CRLF': clean.replaceAll(',', '\t').replaceAll('\n', '\r\n'),
      'spaces and a commented header': `# ${clean.replaceAll(',', '   ')}`,
      'titles and empty rows': `Run 3, hall B\nticks,4096\n\n${clean.replaceAll('\n', '\n,,,\n')}`,
      synonyms: csv(rows, 'TIMESTAMP,leftTicks,enc_right,gt_x,pos.y,Yaw'),
      'a column of notes': csv(changed(() => ({ note: '"a, b"' }))),
      'running totals': csv(totals(rows, 1e6)),
      'totals with thousands separators': csv(
        totals(rows).map((r) => ({ ...r, left: `"${r.left.toLocaleString('en')}"` })),
      ),
      'a 16-bit counter': csv(wrapped(2 ** 16)),
      'a signed 32-bit counter': csv(wrapped(2 ** 32, -(2 ** 31))),
      'a 12-bit counter': csv(
        wrapped(2 ** 13).map((r) => ({ ...r, left: r.left % 4096, right: r.right % 4096 })),
      ),
      'unmarked degrees': csv(changed((r) => ({ theta: r.theta * DEGREES }))),
      'nanoseconds since 1970': csv(
        changed((r) => ({ t: 1700000000000000000n + BigInt(Math.round(r.t * 1e9)) })),
      ),
      'clock times': csv(changed((r) => ({ t: `14:05:${r.t.toFixed(2).padStart(5, '0')}` }))),
    }),
  )('%s', async (_, content) => expectRun(await readRunTable(saved(content))))

  test('a list of columns with units and skips', () => {
    const text = csv(
      scaled.map((row) => ({ id: 7, ...row })),
      '',
    )
    expectRun(parse(text, { columns: '-,t[ms],left,right,x[mm],y[cm],theta[deg]' }))
  })

  test('a counter with a given modulus', () => expectRun(parse(csv(wrapped(10000)), { modulus: 10000 })))

  test('motions since the previous row', () => {
    const motions = rows.map(({ t, left, right, x, y, theta }, i) => {
      const from = rows[Math.max(i - 1, 0)]
      const [c, s, ex, ey] = [Math.cos(from.theta), Math.sin(from.theta), x - from.x, y - from.y]
      return { t, left, right, dx: c * ex + s * ey, dy: c * ey - s * ex, dtheta: theta - from.theta }
    })
    const table = parse(csv(motions))
    expectRun(table)
    expect(table.relative).toBe(true)
  })
})

test.each([
  ['a word', clean.replace('\n0.1,', '\nabc,'), /line 4: t is "abc", which is not a number/],
  ['an empty count', csv(changed((r) => (r.t === 1 ? { left: '' } : {}))), /line 22: left is empty/],
  ['half a position', csv(changed((r) => (r.t === 1 ? { y: '' } : {}))), /line 22: only one of x and y/],
  ['no header', csv(rows, ''), /line 2: there is no header/],
  ['a missing column', csv(rows, 't,left,speed,x,y,theta'), /line 1: there is no column for right/],
  ['a repeated column', csv(rows, 't,left,left,x,y,theta'), /line 1: two columns are left/],
  ['wheel speeds', csv(rows, 't,left (rpm),right,x,y,theta'), /line 1: "rpm" is not a unit for left/],
  ['decimal commas between commas', clean.replaceAll('.', ','), /line 3: there are 10 values for 6 columns/],
  ['mixed decimal marks', clean.replace('\n0.1,', '\n"0,1",'), /line 4: t is "0,1"/],
  ['two runs in one file', clean + csv(rows, ''), /line 403: time goes backwards/],
  ['an open quote', clean.replace('\n0.1,', '\n"0.1,'), /line 4: a quotation mark/],
  ['a wrap at an unknown value', csv(wrapped(10000)), /line \d+: a counter wraps.*--modulus/],
  ['counts of either kind', 't,left,right,x,y\n0,0,0,0,0\n1,500,500,,\n2,900,900,1,0', /--counts/],
  [
    'a few headings like degrees',
    't,left,right,x,y,theta\n0,0,0,0,0,0\n9,-500,500,0,0,90',
    /line 3: theta may be in degrees/,
  ],
  ['an empty file', '\n', /is empty/],
  ['a workbook', 'PK\x03\x04', /workbook/],
])('refuses %s', async (_, text, message) => {
  await expect(readRunTable(saved(text))).rejects.toThrow(message)
})

test.each([
  ['a steady speed', () => [100, 100]],
  ['a steady spin', () => [-80, 80]],
  ['a square at steady speeds', (i) => (i % 100 < 80 ? [100, 100] : [-60, 60])],
])('tells the kind of counts for %s', (_, counts) => {
  for (const thin of [(run) => run, endsOnly]) {
    expect(parse(csv(thin(drive(counts)))).counts).toBe('delta')
    expect(parse(csv(thin(totals(drive(counts), 1e6)))).counts).toBe('cumulative')
  }
})

test('tells totals from a sensor far off the axle that faces sideways, in rows a second apart', () => {
  const legs = [
    [0.3, 0],
    [0, 0.6],
    [0.2, -0.4],
    [-0.2, 0],
    [0.25, 0.3],
    [0, -0.7],
  ]
  const mount = { x: 0.7, y: -0.4, yaw: -Math.PI / 2 }
  let [left, right] = [5000, -777]
  const table = Array.from({ length: 300 }, (_, t) => {
    const [distance, turn] = legs[Math.floor(t / 3) % legs.length]
    const base = { x: 0, y: 0, yaw: 0 }
    advance(base, { distance, turn })
    const { x, y, yaw } = between(mount, compose(base, mount))
    left += Math.round(8000 * (distance - 0.2 * turn))
    right += Math.round(8000 * (distance + 0.2 * turn))
    return { t, left, right, dx: x, dy: y, dtheta: yaw }
  })
  expect(parse(csv(table)).counts).toBe('cumulative')
})

test('does not take smooth speeds for totals when only the end pose is known', () => {
  const text = csv(endsOnly(rows))
  expect(() => parse(text)).toThrow(/--counts/)
  expect(parse(csv(endsOnly(totals(rows)))).counts).toBe('cumulative')
})

test('tells counts and angle units on every real run', (context) => {
  const folder = realData(context, 'wheels/optiodom')
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.csv'))
  expect(files).toHaveLength(29)
  for (const file of files) {
    const run = readFileSync(join(folder, file), 'utf8')
      .trim()
      .split('\n')
      .map((line) => {
        const [t, x, y, theta, right, left] = line.split(',').map(Number)
        return { t, x, y, theta, right, left }
      })
    for (const thinned of [run, endsOnly(run)]) {
      expect(parse(csv(thinned)), file).toMatchObject({ counts: 'delta', notes: [] })
      expect(parse(csv(totals(thinned))).counts, file).toBe('cumulative')
    }
    const degrees = parse(csv(run.map((row) => ({ ...row, theta: row.theta * DEGREES }))))
    expect(degrees.yaw.at(-1), file).toBeCloseTo(run.at(-1).theta, 9)
  }
}, 60_000)

test('reads real scan-matched motions', async (context) => {
  const table = await readRunTable(realData(context, 'wheels/censi/lstraight.csv'))
  expect(table).toMatchObject({ counts: 'delta', relative: true, notes: [] })
})

test('a preview shows a file that cannot be read yet', async () => {
  const path = saved(csv(rows, 't,a,b,x,y,theta'))
  const preview = await previewRunTable(path)
  expect(preview).toMatchObject({
    rowCount: 400,
    columns: ['t', null, null, 'x', 'y', 'theta'],
    counts: null,
  })
  expect(preview.rows).toHaveLength(8)
  expect(preview.problem).toMatch(/no column for left, right/)
  expect(await previewRunTable(path, { columns: 't,left,right,x,y,theta' })).toMatchObject({
    counts: 'delta',
    problem: null,
  })
})
