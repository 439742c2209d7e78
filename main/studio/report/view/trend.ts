import { inUnit } from '../../../text/estimates'
import { count } from '../../../text/format'
import type { Profile } from '../../../profile/schema'
import { html, type Markup } from '../html'
import { measurementsOf, recordsOf, WHEEL_VALUES } from '../records'
import { type Change, changeBetween, shareRuns } from '../trend'
import { day, note, section, table, withSign } from './parts'
import { dot, extent, gridLines, line, linear, type Point, svg } from './plot'

type Measurements = ReturnType<typeof measurementsOf>
type Comparison = Change & { label: string; since: string }

const [WIDTH, HEIGHT, LEFT] = [218, 140, 46]
const JUDGEMENTS = {
  within: 'Within the uncertainty',
  borderline: 'Borderline',
  significant: html`<b>Significant</b>`,
}
const HOUR = 3_600_000

function trendFigure(label: string, measurements: Measurements): Markup {
  if (measurements.length === 0)
    return html`<figure><figcaption>${label} was never determined.</figcaption></figure>`
  const range = extent(measurements.flatMap(({ estimate }) => [estimate.low * 1000, estimate.high * 1000]))
  const y = linear(range, HEIGHT - 28, 12)
  const times = measurements.map(({ record }) => Date.parse(record.date))
  // Calibrations of one sitting, or with dates that make no sense, are spaced evenly.
  const places =
    times.every((time, i) => i === 0 || time - times[i - 1] > HOUR) && times[0] ? times : [...times.keys()]
  const x = linear(extent(places), LEFT + 14, WIDTH - 22)
  const points = measurements.map(({ estimate }, i): Point => [x(places[i]), y(estimate.value * 1000)])
  const [first, last] = [measurements[0], measurements.at(-1)!].map(({ record }) => day(record.date))
  return html`<figure>
    ${svg(WIDTH, HEIGHT, `${label} over time`, [
      gridLines(range, y, LEFT, WIDTH - 8),
      line(points, 'faint'),
      measurements.map(
        ({ estimate }, i) =>
          html`<path
            class="interval"
            d="M${points[i][0]} ${y(estimate.low * 1000)}V${y(estimate.high * 1000)}"
          />`,
      ),
      points.map((point) => dot(point, 'after')),
      html`<text x="${LEFT - 12}" y="${HEIGHT - 8}">${first}</text
        ><text x="${WIDTH - 8}" y="${HEIGHT - 8}" text-anchor="end">${last}</text>`,
    ])}
    <figcaption><b>${label}</b>, mm</figcaption>
  </figure>`
}

/** Against the last calibration from other runs, and against the first, where slow wear shows sooner. */
function comparisonsOf(label: string, measurements: Measurements): Comparison[] {
  const latest = measurements.at(-1)
  if (!latest) return []
  const independent = measurements.slice(0, -1).filter(({ record }) => !shareRuns(record, latest.record))
  const ends = independent.filter((_, i) => i === 0 || i === independent.length - 1).reverse()
  return ends.map(({ record, estimate }, i) => ({
    label,
    since: `${day(record.date)}${i === 1 ? ', the first' : ''}`,
    ...changeBetween(estimate, latest.estimate),
  }))
}

function conclusion(comparisons: Comparison[]): string {
  const named = (level: Change['level']): string[] => [
    ...new Set(
      comparisons
        .filter((change) => change.level === level)
        .map(
          ({ label, difference }) => `the ${label.toLowerCase()} has ${difference < 0 ? 'shrunk' : 'grown'}`,
        ),
    ),
  ]
  const list = new Intl.ListFormat('en-GB')
  const [significant, borderline] = [named('significant'), named('borderline')]
  if (significant.length) {
    const shrunk = significant.some((text) => text.endsWith('radius has shrunk'))
    const cause = shrunk
      ? 'A smaller radius fits worn or softer tyres, but another load or floor changes it too.'
      : 'Wear does not enlarge a wheel: look for other tyres, pressure, load, floor or encoder settings.'
    return `The change is significant: ${list.format(significant)} by more than the measurements’ uncertainty. ${cause}`
  }
  if (borderline.length)
    return `It may be that ${list.format(borderline)}, but among three values a change of this size can be chance. Calibrate again from new runs to tell.`
  return 'No change is significant. Wear smaller than the intervals below would not show.'
}

export function trendSection(profile: Profile): Markup {
  const calibrations = recordsOf(profile, 'wheels').length
  const aside = count(calibrations, 'wheel calibration')
  if (calibrations < 2)
    return section(
      'Trend',
      aside,
      note(
        'A trend needs a second calibration. Calibrate again from new runs after some months of use, to see whether the tyres wear.',
      ),
    )
  const series = WHEEL_VALUES.map(({ key, label }) => ({ label, measurements: measurementsOf(profile, key) }))
  const comparisons = series.flatMap(({ label, measurements }) => comparisonsOf(label, measurements))
  const rows = comparisons.map(({ label, since, difference, halfWidth, level }) => [
    label,
    since,
    withSign(inUnit(difference, 'm', halfWidth)),
    `± ${inUnit(halfWidth, 'm', halfWidth)}`,
    JUDGEMENTS[level],
  ])
  return section('Trend', aside, [
    html`<p class="verdict">
      ${rows.length ? conclusion(comparisons) : 'No value was determined twice from separate runs, so these calibrations cannot show whether the robot has changed.'}
    </p>`,
    html`<div class="figures of-3 whole">
      ${series.map(({ label, measurements }) => trendFigure(label, measurements))}
    </div>`,
    rows.length > 0 && table(['Value', 'Since', '#Change', '#95% interval', 'Judgement'], rows),
    html`<p class="muted small">
      Bars are 95% intervals. Calibrations that share a run with the latest are drawn, but not compared with
      it.
    </p>`,
  ])
}
