import { html, type Markup } from '../html'
import type { RecordOf, ReportData } from '../types'
import { inputList, moment, note, section, table } from './parts'
import { extent, linear, strip } from './plot'

const threeDigits = (value: number): string =>
  value === 0 || (value >= 1e-3 && value < 1e4)
    ? String(Number(value.toPrecision(3)))
    : value.toExponential(2).replace('-', '−')

function unitOf(axis: string): string {
  const base = /roll|pitch|yaw/.test(axis) ? 'rad' : 'm'
  return axis.startsWith('v') ? `${base}/s` : axis.startsWith('a') ? `${base}/s²` : base
}

export function noiseSection(record: RecordOf<'noise'>, { missing }: ReportData): Markup {
  const decades = extent(record.result.flatMap(({ before, after }) => [before, after].map(Math.log10)))
  const scale = linear(decades, 14, 134)
  // A zero has no logarithm, and sits apart at the far left.
  const x = (value: number): number => (value > 0 ? scale(Math.log10(value)) : 4)
  const rows = record.result.map(({ subject, kind, axis, before, after }) => [
    subject,
    kind === 'sigma' ? `Sigma of ${axis}, ${unitOf(axis)}` : `Process noise of ${axis}`,
    threeDigits(before),
    html`<b>${threeDigits(after)}</b>`,
    strip('Before and after, on a logarithmic scale', x(before), x(after), 'scale', [x(before), x(after)]),
  ])
  return section('Filter noise', moment(record.date), [
    record.verdict && html`<p class="verdict">${record.verdict}</p>`,
    rows.length === 0
      ? note('No noise value was changed.')
      : html`${table(['Source or filter', 'Value', '#Before', '#After', '○ before, ● after'], rows)}
          <p class="muted small">The scale is logarithmic. Tuning gives no intervals.</p>`,
    inputList(record, missing),
  ])
}
