import { fixed, grouped } from '../../../text/format'
import { html, type Markup } from '../html'
import type { ReportData } from '../types'
import { note, section } from './parts'
import { legend, scaleBar, svg } from './plot'

const [WIDTH, TALLEST, BAR] = [680, 440, 26]

export function mapSection(map: ReportData['map']): Markup {
  if ('whyNot' in map) return section('Map', null, note(map.whyNot))
  const perMetre = Math.min(WIDTH / map.width, TALLEST / map.height)
  const [width, height] = [map.width * perMetre, map.height * perMetre]
  const swatch = (style: string): Markup =>
    html`<rect class="swatch ${style}" x="9" y="0.5" width="14" height="11" />`
  const free = map.cells.free * map.resolution ** 2
  return section(
    'Map',
    html`<span class="file">${map.file}</span>`,
    html`<div class="whole">
      ${legend([
        [swatch('occupied'), 'Occupied'],
        [swatch('free'), 'Free'],
        [swatch('unknown'), 'Unknown'],
      ])}
      <figure>
        ${svg(WIDTH, height + BAR, 'The map', [
          html`<rect class="unknown" width="${WIDTH}" height="${height}" />
            <image
              x="${(WIDTH - width) / 2}"
              width="${width}"
              height="${height}"
              href="data:image/png;base64,${map.png}"
            />`,
          scaleBar(perMetre, WIDTH / 4, 10, height + BAR - 9),
        ])}
        <figcaption>
          ${fixed(map.width, 1)} × ${fixed(map.height, 1)} m in cells of
          ${Number(map.resolution.toPrecision(4))} m, with ${grouped(free)} m² free.
          ${map.step > 1 && `A pixel shows the most occupied of ${map.step} × ${map.step} cells.`}
        </figcaption>
      </figure>
    </div>`,
  )
}
