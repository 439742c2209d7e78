import { halfWidthOf, inUnit, type Unit } from '../../../text/estimates'
import { runDetail } from '../../../text/runs'
import { fileName } from '../../../text/format'
import type { Estimate } from '../../../calibration/wheels/types'
import { type Content, html, type Markup } from '../html'
import { pathsOf } from '../records'
import type { CalibrationRecord } from '../types'

const DAY = { day: 'numeric', month: 'short', year: 'numeric', timeZone: 'UTC' } as const

/** In UTC, since the reader may be anywhere. What is no date is given as it was typed. */
export function day(iso: string): string {
  return Number.isNaN(Date.parse(iso)) ? iso : new Date(iso).toLocaleDateString('en-GB', DAY)
}

export function moment(iso: string): string {
  return Number.isNaN(Date.parse(iso))
    ? iso
    : `${day(iso)}, ${new Date(iso).toISOString().slice(-13, -8)} UTC`
}

export function section(title: string, aside: Content, body: Content): Markup {
  return html`<section>
    <header>
      <h2>${title}</h2>
      <p class="muted">${aside}</p>
    </header>
    ${body}
  </section>`
}

export const note = (text: Content): Markup => html`<p class="note">${text}</p>`

/** A heading that starts with # is that of a column of numbers. */
export function table(headings: string[], rows: Content[][]): Markup {
  const align = (column: number): string => (headings[column].startsWith('#') ? 'number' : 'text')
  const row = ([name, ...cells]: Content[]): Markup =>
    html`<tr>
      <th scope="row">${name}</th>
      ${cells.map((cell, i) => html`<td class="${align(i + 1)}">${cell}</td>`)}
    </tr>`
  return html`<table>
    <thead>
      <tr>
        ${headings.map((heading, i) => html`<th class="${align(i)}">${heading.replace(/^#/, '')}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(row)}
    </tbody>
  </table>`
}

/** A value to as many digits as an estimate's interval supports. */
export function like(estimate: Estimate | null, value: number, unit: Unit = 'm'): string {
  return inUnit(value, unit, estimate ? halfWidthOf(estimate) : undefined)
}

export const plusMinus = (estimate: Estimate, unit: Unit = 'm'): string =>
  `± ${like(estimate, halfWidthOf(estimate), unit)}`

export function intervalText(estimate: Estimate, unit: Unit = 'm'): string {
  return `${like(estimate, estimate.low, unit).replace(/ .*/, '')} to ${like(estimate, estimate.high, unit)}`
}

export function withSign(text: string): string {
  return /^−|^[0.]*(\D*)$/.test(text) ? text : `+${text}`
}

/** What a calibration was made from. Files that need no word of their own are listed by folder. */
export function inputList({ inputs }: CalibrationRecord, missing: string[]): Markup {
  const name = (path: string, text: string): Markup =>
    html`<span class="file">${text}</span
      >${missing.includes(path) && html` <b class="warning">(missing)</b>`}`
  const folders = new Map<string, Markup[]>()
  for (const path of pathsOf(inputs.filter(({ kind }) => kind === 'file'))) {
    const folder = path.slice(0, path.lastIndexOf(fileName(path)))
    folders.set(folder, [...(folders.get(folder) ?? []), name(path, fileName(path))])
  }
  const others = inputs.filter(({ kind }) => kind !== 'file')
  return html`<h3>Measured from</h3>
    <ul class="inputs">
      ${inputs.length === 0 && html`<li>Live data, which was not recorded.</li>`}
      ${[...folders].map(
        ([folder, files]) =>
          html`<li>
            <span class="file muted">${folder}</span>
            <div class="files">${files.map((file) => html`<span>${file}</span>`)}</div>
          </li>`,
      )}
      ${others.map((run) => html`<li>${'path' in run ? name(run.path, run.path) : run.name} <span class="muted">· ${runDetail(run)}</span></li>`)}
    </ul>`
}
