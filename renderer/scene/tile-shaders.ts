import { PAGE_SIZE } from './tile-set'
import type { TileLayer } from './types'

export const MOST_TAPS = 6

export const VERTEX = `
attribute vec2 corner;
uniform vec4 part;
uniform mat3 clipFromCell;
varying vec2 cell;
void main() {
  cell = mix(part.xy, part.zw, corner);
  gl_Position = vec4((clipFromCell * vec3(cell, 1.0)).xy, 0.0, 1.0);
}`

const DIFFERENCE = 'value >= WALL && valueAt(against, at) < WALL ? 1.0 : -1.0'

/** For each style: what a cell counts for (below zero is not drawn), and the colour of the highest count. */
const STYLES: Record<TileLayer['style'], [count: string, paint: string]> = {
  occupancy: ['value', 'vec4(mix(ground, ink, highest / 100.0), 1.0)'],
  cost: ['value', 'vec4(ink, 0.06 + 0.5 * highest / 100.0)'],
  'solid-difference': [DIFFERENCE, 'vec4(ink, 1.0)'],
  'striped-difference': [
    DIFFERENCE,
    'vec4(mix(ink, ground, 0.7 * step(4.0, mod(gl_FragCoord.x + gl_FragCoord.y, 6.0))), 1.0)',
  ],
}

/** A pixel that covers several cells shows the highest of them, so that thin walls survive zooming out. */
export const fragment = (style: TileLayer['style']): string => `
precision highp float;
const float WALL = 65.0;
uniform sampler2D cells, against;
uniform vec3 ink, ground;
uniform float taps, spacing;
varying vec2 cell;
float valueAt(sampler2D page, vec2 at) {
  float byte = floor(texture2D(page, at / ${PAGE_SIZE}.0).r * 255.0 + 0.5);
  return byte > 127.0 ? -1.0 : min(byte, 100.0);
}
void main() {
  float highest = -1.0;
  for (float i = 0.0; i < ${MOST_TAPS}.0; i++) {
    if (i >= taps) break;
    for (float j = 0.0; j < ${MOST_TAPS}.0; j++) {
      if (j >= taps) break;
      vec2 at = cell + (vec2(i, j) - 0.5 * (taps - 1.0)) * spacing;
      float value = valueAt(cells, at);
      highest = max(highest, ${STYLES[style][0]});
    }
  }
  if (highest < 0.0) discard;
  gl_FragColor = ${STYLES[style][1]};
}`
