import { errorText } from '../../../text/runs'
import { count, fileName } from '../../../text/format'
import type { Profile } from '../../../profile/schema'
import { type Content, html, type Markup } from '../html'
import { latestRecords, measurementsOf, pathsOf, WHEEL_VALUES } from '../records'
import type { CalibrationRecord, ReportData } from '../types'
import { findingTally, inputNames } from './findings'
import { day, like, moment, plusMinus, section, table } from './parts'

const tile = (label: string, value: Content, detail: Content): Markup =>
  html`<div>
    <dt>${label}</dt>
    <dd class="figure">${value}</dd>
    <dd class="muted small">${detail}</dd>
  </div>`

/** What the profile holds today, which a hand may have changed since it was measured. */
function geometryTiles(profile: Profile): Markup[] {
  return WHEEL_VALUES.map(({ key, label }) => {
    const [value, estimate] = [profile.wheels[key], measurementsOf(profile, key).at(-1)?.estimate ?? null]
    if (!estimate) return tile(label, like(null, value), 'Not measured')
    const measured = Math.abs(value - estimate.value) <= 1e-6 * value
    return tile(
      label,
      like(estimate, value),
      measured
        ? `${plusMinus(estimate)} at 95%`
        : `Set by hand; measured as ${like(estimate, estimate.value)}`,
    )
  })
}

function sourcesOf({ inputs }: CalibrationRecord): string {
  const paths = pathsOf(inputs)
  if (inputs.length === 0) return 'Live data'
  return paths.length === inputs.length && paths.length <= 2
    ? paths.map(fileName).join(', ')
    : count(inputs.length, 'run')
}

export function summary({ profile, health }: ReportData): Markup {
  const { wheels, laser, noise, tags } = latestRecords(profile)
  const errors = wheels?.errors
  const rows = Object.entries({
    Wheels: wheels,
    'Laser mount': laser,
    'Filter noise': noise,
    Tags: tags,
  }).map(([name, record]) =>
    record
      ? [name, `Calibrated on ${day(record.date)}`, sourcesOf(record)]
      : [name, html`<span class="muted">Not calibrated</span>`, null],
  )
  const checked = ['Open findings', findingTally(health), inputNames(health)]
  return html`<dl class="tiles">
      ${geometryTiles(profile)}
      ${tile('Odometry error, RMS', errorText(errors?.after ?? null), errors ? `${errorText(errors.before)} before` : 'Not measured')}
    </dl>
    <div class="summary">${table(['Subject', 'Result', 'From'], [...rows, checked])}</div>`
}

const KINDS = { wheels: 'Wheels', noise: 'Filter noise', tags: 'Tags' }

export function historySection({ calibrations }: Profile): Markup {
  const rows = [...calibrations].reverse().map((record) => [
    html`<span class="unbroken">${moment(record.date)}</span>`,
    'mount' in record ? 'Wheels and laser' : KINDS[record.kind],
    sourcesOf(record),
    ...WHEEL_VALUES.map(({ key }) => {
      const estimate = record.kind === 'wheels' && record.result[key]
      return estimate
        ? html`${like(estimate, estimate.value)}<br /><span class="muted small">${plusMinus(estimate)}</span>`
        : '–'
    }),
  ])
  return section(
    'History',
    count(rows.length, 'calibration'),
    table(['Applied', 'Subject', 'From', ...WHEEL_VALUES.map(({ label }) => `#${label}`)], rows),
  )
}
