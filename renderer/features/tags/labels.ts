import type { Label, Layer } from '../../scene/types'

/** In pixels, roughly. */
const LETTER = 7
const LINE = 14
const MARKER = 12
const MOST_LABELS = 300

interface Box {
  x: number
  y: number
  width: number
}

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < LINE

/** Moves each label to a free side of its point, the last drawn first. One with no room waits for a closer zoom. */
export function withoutOverlaps(layers: Layer[], scale: number): Layer[] {
  const taken = layers.flatMap((layer): Box[] =>
    layer.kind === 'marker' ? [{ x: layer.x * scale, y: -layer.y * scale, width: MARKER }] : [],
  )
  const labels = layers.filter((layer) => layer.kind === 'label').reverse()
  const placed = labels.slice(0, MOST_LABELS).flatMap((label): Label[] => {
    const width = (label.text.length + 1) * LETTER
    const [across, up] = [width / 2 + MARKER, LINE + 4]
    const sides: [number, number][] = [
      [0, -up],
      [0, up],
      [across, 0],
      [-across, 0],
      [across, up],
      [-across, -up],
    ]
    const boxAt = ([right, down]: [number, number]): Box => ({
      x: label.x * scale + right,
      y: down - label.y * scale,
      width,
    })
    const offset = sides.find((side) => !taken.some((box) => overlap(box, boxAt(side))))
    if (!offset) return []
    taken.push(boxAt(offset))
    return [{ ...label, offset }]
  })
  return [...layers.filter((layer) => layer.kind !== 'label'), ...placed]
}
