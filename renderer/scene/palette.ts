import type { Colour } from './types'

export interface Palette {
  css(colour: Colour): string
  rgb(colour: Colour): [number, number, number]
}

/** The colours of the theme that is showing. Make a new one when the theme changes. */
export function readPalette(): Palette {
  const known = new Map<Colour, string>()
  // A canvas gives any opaque colour back as #rrggbb, however the style sheet spelled it.
  const speller = document.createElement('canvas').getContext('2d')!
  function css(colour: Colour): string {
    if (!known.has(colour)) {
      speller.fillStyle = getComputedStyle(document.documentElement).getPropertyValue(`--${colour}`)
      known.set(colour, speller.fillStyle)
    }
    return known.get(colour)!
  }
  const channel = (colour: Colour, at: number): number => parseInt(css(colour).slice(at, at + 2), 16) / 255
  return { css, rgb: (colour) => [channel(colour, 1), channel(colour, 3), channel(colour, 5)] }
}
