import { createHash } from 'node:crypto'
import font from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline'
import { version } from '../../../../package.json'
import { html, trusted } from '../html'
import { latestRecords } from '../records'
import type { ReportData } from '../types'
import { findingSection } from './findings'
import { laserSection } from './laser'
import { mapSection } from './map'
import { noiseSection } from './noise'
import { moment, note } from './parts'
import rules from './report.css?raw'
import { historySection, summary } from './summary'
import { tagSection } from './tags'
import { trendSection } from './trend'
import { wheelSection } from './wheels'

/** A browser hashes the sheet with plain line ends, whatever the checkout had. */
const STYLE = `@font-face{font-family:Inter;font-weight:100 900;src:url(${font})}\n${rules.replaceAll('\r', '')}`

export function reportPage(data: ReportData): string {
  const { profile, profileFile, made } = data
  const { wheels, laser, noise, tags } = latestRecords(profile)
  const hash = createHash('sha256').update(STYLE).digest('base64')
  const policy = `default-src 'none'; style-src 'sha256-${hash}'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'`
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${profile.name}: calibration report</title>
        ${trusted(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          <header>
            <p class="eyebrow">Calibration report</p>
            <h1>${profile.name}</h1>
            <p class="muted">
              ${moment(made)} · ${profileFile ?? 'A profile that is not saved'} · Wheelwright ${version}
            </p>
          </header>
          ${summary(data)}
          ${profile.calibrations.length === 0 && note('No calibration has been applied to this robot. The values above are the profile’s settings.')}
          ${wheels && wheelSection(wheels, data)} ${laser && laserSection(laser, data)}
          ${wheels && trendSection(profile)} ${noise && noiseSection(noise, data)}
          ${tags && tagSection(tags, data)} ${mapSection(data.map)} ${findingSection(data)}
          ${profile.calibrations.length > 1 && historySection(profile)}
        </main>
      </body>
    </html>`.source
}
