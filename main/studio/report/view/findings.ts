import { isAbsolute } from 'node:path'
import { count, fileName, fixed } from '../../../text/format'
import type { EvidencePlot, Finding, HealthResult, Severity } from '../../../calibration/health/types'
import { type Content, html, type Markup } from '../html'
import type { ReportData } from '../types'
import { note, section } from './parts'
import { extent, gridLines, legend, line, linear, type Point, stroke, svg } from './plot'

const SEVERITIES: Record<Severity, string> = { error: 'Error', warning: 'Warning', info: 'Note' }
const STYLES = ['after', 'before']
const [WIDTH, HEIGHT, LEFT] = [590, 96, 46]

const MOST_NAMED = 4

const inputName = (input: string): string => (isAbsolute(input) ? fileName(input) : input)

export function inputNames(health: HealthResult[]): string {
  const names = health.map(({ input }) => inputName(input))
  if (names.length <= MOST_NAMED) return names.join(', ')
  return `${names.slice(0, 2).join(', ')} and ${names.length - 2} more`
}

/** As in "1 error, 2 warnings". */
export function findingTally(health: HealthResult[]): string {
  const all = health.flatMap(({ findings }) => findings)
  const tallies = Object.entries(SEVERITIES).flatMap(([severity, name]) => {
    const found = all.filter((finding) => finding.severity === severity).length
    return found ? [count(found, name.toLowerCase())] : []
  })
  return tallies.join(', ') || 'None found'
}

function evidence({ t, series, unit }: EvidencePlot, { start, end = start }: Finding): Markup {
  const [times, range] = [
    extent(t),
    extent(series.flatMap(({ values }) => values.map((value) => value ?? NaN))),
  ]
  const [x, y] = [linear(times, LEFT, WIDTH - 8), linear(range, HEIGHT - 22, 8)]
  const within = (time: number): number => x(Math.min(times[1], Math.max(times[0], time)))
  return html`${legend(series.map(({ label }, i) => [stroke(STYLES[i % 2]), unit ? `${label}, ${unit}` : label]))}
    <figure>
      ${svg(WIDTH, HEIGHT, 'The evidence over time', [
        start !== undefined &&
          html`<rect
            class="span"
            x="${within(start)}"
            width="${Math.max(2, within(end!) - within(start))}"
            height="${HEIGHT - 18}"
          />`,
        gridLines(range, y, LEFT, WIDTH - 8),
        series.map(({ values }, i) =>
          line(
            values.map((value, k): Point => [x(t[k]), value === null ? NaN : y(value)]),
            STYLES[i % 2],
          ),
        ),
        html`<text x="${LEFT}" y="${HEIGHT - 6}">${fixed(times[0], 1)} s</text
          ><text x="${WIDTH - 8}" y="${HEIGHT - 6}" text-anchor="end">${fixed(times[1], 1)} s</text>`,
      ])}
    </figure>`
}

function findingItem(finding: Finding): Markup {
  const { severity, code, subject, message, fix, start, end, plot } = finding
  const span =
    start !== undefined &&
    ` · ${fixed(start, 1)}${end !== undefined && end > start ? ` to ${fixed(end, 1)}` : ''} s`
  return html`<article class="finding whole">
    <span class="badge ${severity}">${SEVERITIES[severity]}</span>
    <div>
      <p><b>${subject}</b> <span class="muted">· ${code}${span}</span></p>
      <p>${message}</p>
      <p><b>Fix:</b> ${fix}</p>
      ${plot && plot.t.length > 1 && evidence(plot, finding)}
    </div>
  </article>`
}

function resultBlock({ input, findings }: HealthResult): Content {
  const rank = ({ severity }: Finding): number => Object.keys(SEVERITIES).indexOf(severity)
  const sorted = [...findings].sort((a, b) => rank(a) - rank(b))
  return (
    findings.length > 0 &&
    html`<h3>${inputName(input)}</h3>
      ${sorted.map(findingItem)}`
  )
}

/** One line for each gap in the checks, however many files share it. */
function gapList(health: HealthResult[]): Content {
  const gaps = [...new Set(health.flatMap(({ unchecked }) => unchecked))].map((gap) => {
    const inputs = health.filter(({ unchecked }) => unchecked.includes(gap))
    return html`<li>${gap} <span class="muted">· ${inputNames(inputs)}</span></li>`
  })
  return (
    gaps.length > 0 &&
    html`<h3>What could not be checked</h3>
      <ul class="inputs">
        ${gaps}
      </ul>`
  )
}

export function findingSection({ health, notChecked }: ReportData): Markup {
  const sound = health.filter(({ findings }) => findings.length === 0)
  return section('Open findings', findingTally(health), [
    health.map(resultBlock),
    sound.length > 0 && html`<p><b>No fault found:</b> ${inputNames(sound)}.</p>`,
    gapList(health),
    notChecked.map(note),
  ])
}
