import type { GraphView } from '../../../main/studio/map/types'
import { flatten } from '../../scene/outlines'
import type { Layer, Marker, Point } from '../../scene/types'
import type { LayerGroups } from './layers'
import { LEGEND } from './legend'

export type Closure = GraphView['closures'][number]

const LOOKS: Record<Closure['state'], { shape: Marker['shape']; dash?: number[] }> = {
  kept: { shape: 'diamond' },
  rejected: { shape: 'ring', dash: [2, 3] },
  struck: { shape: 'cross', dash: [5, 3] },
}

export const middleOf = ({ from, to }: Closure): Point => ({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 })

export function graphGroups({ keys, closures }: GraphView): LayerGroups {
  const { colour } = LEGEND.keys
  const groups: LayerGroups = {
    keys: [
      { kind: 'line', points: keys, colour, width: 1 },
      { kind: 'points', points: keys, colour, size: 3 },
    ],
  }
  for (const state of Object.keys(LOOKS) as Closure['state'][]) {
    const some = closures.filter((closure) => closure.state === state)
    const [{ shape, dash }, { colour }] = [LOOKS[state], LEGEND[state]]
    if (some.length === 0) continue
    const points = flatten(some.flatMap(({ from, to }) => [from, to]))
    groups[state] = [
      { kind: 'line', segments: true, points, colour, dash, width: 1 },
      ...some.map((one): Marker => ({ kind: 'marker', shape, colour, id: String(one.id), ...middleOf(one) })),
    ]
  }
  return groups
}

/** The chosen closure, with its two keys and its number. */
export function chosenLayers(closure: Closure, number: number): Layer[] {
  const ends = [closure.from, closure.to]
  return [
    { kind: 'line', points: flatten(ends), colour: 'accent', width: 3 },
    ...ends.map(({ x, y }): Marker => ({ kind: 'marker', shape: 'dot', colour: 'accent', x, y })),
    { kind: 'marker', shape: 'halo', colour: 'accent', ...middleOf(closure) },
    {
      kind: 'marker',
      shape: LOOKS[closure.state].shape,
      colour: LEGEND[closure.state].colour,
      ...middleOf(closure),
    },
    { kind: 'label', text: `Closure ${number}`, offset: [0, -22], ...middleOf(closure) },
  ]
}
