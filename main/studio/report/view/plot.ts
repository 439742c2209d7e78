import { fixed, roundStep } from '../../../text/format'
import { type Content, html, type Markup } from '../html'

export type Point = [x: number, y: number]
export type Scale = (value: number) => number

export function svg(width: number, height: number, label: string, body: Content): Markup {
  return html`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}">${body}</svg>`
}

/** Of the finite values; around zero where there is none. */
export function extent(values: number[]): [low: number, high: number] {
  const finite = values.filter(Number.isFinite)
  if (finite.length === 0) return [0, 0]
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))]
}

const tenths = (value: number): number => Math.round(value * 10) / 10

/** Takes the range to `from`…`to`. An empty range lands in the middle. */
export function linear([low, high]: [number, number], from: number, to: number): Scale {
  return (value) => tenths(from + (to - from) * (high > low ? (value - low) / (high - low) : 0.5))
}

/** Grid lines at round values, labelled to the left of `left`. */
export function gridLines(range: [number, number], y: Scale, left: number, right: number): Markup[] {
  const [low, high] = range
  const step = roundStep((high - low || Math.abs(low) || 1) / 2)
  const first = Math.ceil(low / step)
  const decimals = Math.min(9, Math.max(0, -Math.floor(Math.log10(step))))
  const values = Array.from({ length: 6 }, (_, i) => (first + i) * step).filter((value) => value <= high)
  return values.map(
    (value) =>
      html`<path class="grid" d="M${left} ${y(value)}H${right}" />
        <text x="${left - 5}" y="${y(value) + 3}" text-anchor="end"
          >${Math.abs(value) < 1e6 ? fixed(value, decimals) : value.toExponential(1)}</text
        >`,
  )
}

/** A point that is not finite breaks the line. */
export function line(points: Point[], style: string): Markup {
  const drawn = (point?: Point): boolean => point?.every(Number.isFinite) ?? false
  const steps = points.map((point, i) =>
    drawn(point) ? `${drawn(points[i - 1]) ? 'L' : 'M'}${point.join(' ')}` : '',
  )
  return html`<path class="line ${style}" d="${steps.join('')}" />`
}

/** A bar of a round length, at most `longest` wide on the page, that starts at x and y. */
export function scaleBar(perMetre: number, longest: number, x: number, y: number): Markup {
  const metres = Number(roundStep(longest / perMetre).toPrecision(1))
  const length = tenths(metres * perMetre)
  return html`<path class="scale" d="M${x} ${y - 4}v4h${length}v-4" /><text x="${x + length + 5}" y="${y + 1}"
      >${metres} m</text
    >`
}

/** Fits points on the floor into a frame, with one scale for both axes and room for its bar below. */
export function plan(
  points: Point[],
  width: number,
  height: number,
  margin: number,
): { place(point: Point): Point; bar: Markup } {
  const [xs, ys] = [extent(points.map(([x]) => x)), extent(points.map(([, y]) => y))]
  const [across, down] = [width - 2 * margin, height - 2 * margin - 14]
  const perMetre = Math.min(across / Math.max(xs[1] - xs[0], 0.01), down / Math.max(ys[1] - ys[0], 0.01))
  const place = ([x, y]: Point): Point => [
    tenths(width / 2 + (x - (xs[0] + xs[1]) / 2) * perMetre),
    tenths(margin + down / 2 - (y - (ys[0] + ys[1]) / 2) * perMetre),
  ]
  return { place, bar: scaleBar(perMetre, width / 4, 10, height - 9) }
}

export function legend(entries: [sample: Markup, label: string][]): Markup {
  return html`<p class="legend">
    ${entries.map(([sample, label]) => html`<span><svg viewBox="0 0 24 12" aria-hidden="true">${sample}</svg>${label}</span>`)}
  </p>`
}

export const stroke = (style: string): Markup => html`<path class="line ${style}" d="M2 6H22" />`
export const dot = ([x, y]: Point, style: string): Markup =>
  html`<circle class="dot ${style}" cx="${x}" cy="${y}" r="3.2" />`

/** Before and after on one axis, 140 wide to fit a table's cell, over a bar between two places. */
export function strip(
  label: string,
  before: number,
  after: number,
  style: string,
  [from, to]: number[],
): Markup {
  const bar = html`<path class="grid" d="M0 7H140" /><path class="${style}" d="M${from} 7H${to}" />`
  return svg(140, 14, label, [bar, dot([before, 7], 'before'), dot([after, 7], 'after')])
}
