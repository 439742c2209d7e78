import { count, fixed } from '../../../text/format'
import { html, type Markup } from '../html'
import type { RecordOf, ReportData } from '../types'
import { inputList, moment, section, table } from './parts'
import { dot, legend, plan, type Point, svg } from './plot'

const [WIDTH, HEIGHT] = [680, 300]
/** More names than this would cover each other. */
const MOST_LABELS = 40

const square = ([x, y]: Point): Markup =>
  html`<rect class="tag" x="${x - 3}" y="${y - 3}" width="6" height="6" />`

export function tagSection(record: RecordOf<'tags'>, { profile, missing }: ReportData): Markup {
  const { robots, watchtowers, placed } = record.result
  const towers = watchtowers.map(({ name, x, y }) => ({ name, at: [x, y] as Point }))
  const tags = profile.tags.list.flatMap(({ id, pose }) =>
    pose ? [{ name: id, at: pose.xyz.slice(0, 2) as Point }] : [],
  )
  const all = [...towers, ...tags]
  const { place, bar } = plan(
    all.map(({ at }) => at),
    WIDTH,
    HEIGHT,
    24,
  )
  const labels = (marks: typeof all, down: number): Markup[] =>
    (marks.length > MOST_LABELS ? [] : marks).map(({ name, at }) => {
      const [x, y] = place(at)
      return html`<text x="${x}" y="${y + down}" text-anchor="middle">${name}</text>`
    })
  const drawing = [
    tags.map(({ at }) => square(place(at))),
    towers.map(({ at }) => dot(place(at), 'after')),
    labels(towers, -7),
    labels(tags, 13),
    bar,
  ]
  return section('Tags', moment(record.date), [
    record.verdict && html`<p class="verdict">${record.verdict}</p>`,
    html`<p>
      ${robots.length ? `Robots followed: ${robots.join(', ')}.` : 'No robot was followed.'}
      ${count(watchtowers.length, 'watchtower')} and ${count(placed.length, 'tag')} were placed. The solver
      gives no intervals.
    </p>`,
    all.length > 0 &&
      html`<div class="whole">
        ${legend([
          [dot([12, 6], 'after'), 'Watchtower'],
          [square([12, 6]), 'Tag, as listed today'],
        ])}
        <figure>${svg(WIDTH, HEIGHT, 'Watchtowers and tags from above', drawing)}</figure>
      </div>`,
    watchtowers.length > 0 &&
      table(
        ['Watchtower', '#x, m', '#y, m', '#z, m'],
        watchtowers.map(({ name, x, y, z }) => [name, ...[x, y, z].map((value) => fixed(value, 3))]),
      ),
    inputList(record, missing),
  ])
}
