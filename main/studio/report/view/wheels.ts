import { errorText } from '../../../text/runs'
import { count, fixed, signed } from '../../../text/format'
import type { Estimate, Exclusion, RunResult } from '../../../calibration/wheels/types'
import type { WheelRecord } from '../../../profile/schema'
import { type Content, html, type Markup } from '../html'
import { WHEEL_VALUES } from '../records'
import type { ReportData } from '../types'
import { inputList, intervalText, like, moment, note, section, table } from './parts'
import { dot, extent, legend, line, linear, plan, strip, stroke, svg } from './plot'

const MOST_DRAWN = 6
const MOST_EXCLUSIONS = 8
/** Metres. A run that stays within this is a turn on the spot, whose path is only noise. */
const ON_THE_SPOT = 0.05

/** Each row has a scale of its own: it shows how many intervals the old value lay away. */
function intervalPlot(before: number, estimate: Estimate): Markup {
  const x = linear(extent([before, estimate.low, estimate.high]), 6, 134)
  const ends = [estimate.low, estimate.high].map(x)
  return strip('The earlier value beside the interval', x(before), x(estimate.value), 'interval', ends)
}

function valueTable({ before, result }: WheelRecord): Markup {
  const rows = WHEEL_VALUES.map(({ key, label }) => {
    const [old, estimate] = [before[key], result[key]]
    if (!estimate) return [label, like(null, old), 'Not determined', '–', '–', 'The earlier value was kept.']
    return [
      label,
      like(estimate, old),
      html`<b>${like(estimate, estimate.value)}</b>`,
      intervalText(estimate),
      `${signed((estimate.value / old - 1) * 100, 2)}%`,
      intervalPlot(old, estimate),
    ]
  })
  return table(['Value', '#Before', '#After', '#95% interval', '#Change', '○ before, ● after'], rows)
}

function errorTable({ before, after, held_out }: NonNullable<WheelRecord['errors']>): Markup {
  const row = (label: string, part: 'rms' | 'max'): Content[] => [
    label,
    errorText(before, 'm', part),
    html`<b>${errorText(after, 'm', part)}</b>`,
    held_out ? errorText(held_out, 'm', part) : 'Too few runs',
  ]
  return table(
    ['Odometry against the reference', '#Before', '#After', '#On runs left out of the fit'],
    [row('RMS position error', 'rms'), row('Largest position error', 'max')],
  )
}

function pathFigure({ name, paths, before, after, unit }: RunResult, [width, height]: number[]): Markup {
  const { place, bar } = plan([...paths.reference, ...paths.before, ...paths.after], width, height, 12)
  const reference = paths.reference.map(place)
  const drawing = [
    paths.denseReference ? line(reference, 'reference') : reference.map((point) => dot(point, 'reference')),
    line(paths.before.map(place), 'before'),
    line(paths.after.map(place), 'after'),
    bar,
  ]
  return html`<figure>
    ${svg(width, height, `The paths of ${name}`, drawing)}
    <figcaption>
      <span class="file">${name}</span><br />RMS ${errorText(before, unit)} → <b>${errorText(after, unit)}</b>
    </figcaption>
  </figure>`
}

/** Of many runs, those drawn span the remaining error from the largest to the smallest, so that none is picked to flatter. */
function pathFigures(runs: RunResult[]): Content {
  const ranked = runs
    .filter(({ used, paths }) => used && paths.after.some(([x, y]) => Math.hypot(x, y) > ON_THE_SPOT))
    .sort((a, b) => b.after.rms - a.after.rms)
  if (ranked.length === 0) return null
  const some = ranked.length > MOST_DRAWN
  const drawn = some
    ? Array.from(
        { length: MOST_DRAWN },
        (_, i) => ranked[Math.round((i * (ranked.length - 1)) / (MOST_DRAWN - 1))],
      )
    : ranked
  const columns = drawn.length === 4 ? 2 : Math.min(3, drawn.length)
  const size = [
    [680, 300],
    [334, 220],
    [218, 170],
  ][columns - 1]
  return html`<div class="whole">
    ${legend([
      [stroke('reference'), 'Reference'],
      [stroke('before'), 'Odometry before'],
      [stroke('after'), 'Odometry after'],
    ])}
    <div class="figures of-${columns}">${drawn.map((run) => pathFigure(run, size))}</div>
    ${some && html`<p class="muted small">${MOST_DRAWN} of ${ranked.length} runs that leave the spot, evenly from the largest remaining error to the smallest.</p>`}
  </div>`
}

function exclusionList(excluded: Exclusion[]): Content {
  const more = excluded.length - MOST_EXCLUSIONS
  const item = ({ input, start, end, reason }: Exclusion): Markup =>
    html`<li>
      <span class="file">${input}</span>
      <span class="muted">· ${fixed(start, 1)} to ${fixed(end, 1)} s · ${reason}</span>
    </li>`
  return (
    excluded.length > 0 &&
    html`<h3>Left out of the fit</h3>
      <ul class="inputs">
        ${excluded.slice(0, MOST_EXCLUSIONS).map(item)}${more > 0 && html`<li class="muted">And ${count(more, 'more part')}.</li>`}
      </ul>`
  )
}

export function wheelSection(record: WheelRecord, { refit, missing }: ReportData): Markup {
  const simulated = record.inputs.some(({ kind }) => kind === 'example')
  return section('Wheels', moment(record.date), [
    simulated && note('This calibration used simulated drives, so it describes no real robot.'),
    record.verdict && html`<p class="verdict">${record.verdict}</p>`,
    'whyNot' in refit ? note(refit.whyNot) : pathFigures(refit.runs),
    valueTable(record),
    record.errors && errorTable(record.errors),
    inputList(record, missing),
    'excluded' in refit && exclusionList(refit.excluded),
  ])
}
