import { Brush, Crop, Hand, Move3d, Ruler } from '@lucide/vue'
import { computed, reactive, watch } from 'vue'
import type { InputOf } from '../../../main/studio/studio'
import { call } from '../../lib/api'
import { degrees, fixed } from '../../../main/text/format'
import { fromFrame, intoFrame } from '../../scene/camera'
import { ellipseAround, flatten } from '../../scene/outlines'
import type { Drag, Layer, Point } from '../../scene/types'
import { frameLayers } from './layers'
import type { ShownMap } from './mirror'

export const TOOLS = {
  pan: { label: 'Pan', icon: Hand, repairs: false, hint: '' },
  ruler: { label: 'Ruler', icon: Ruler, repairs: false, hint: 'Drag from one point to another.' },
  paint: { label: 'Paint', icon: Brush, repairs: true, hint: '' },
  crop: { label: 'Crop', icon: Crop, repairs: true, hint: 'Drag over the part to keep.' },
  origin: {
    label: 'Set the origin',
    icon: Move3d,
    repairs: true,
    hint: 'Click the new origin, or drag from it along the new x axis.',
  },
}

export interface Tools {
  active: keyof typeof TOOLS
  value: InputOf<'map.paint'>['value']
  diameter: number
  cursor: Point | null
  /** The drag under way, or the ruler that was left lying. */
  drag: Drag | null
  readonly layers: Layer[]
  readonly reading: string
  onDrag(drag: Drag): Promise<void>
}

/** A shorter drag is a click that slipped. */
const LEAST_DRAG_PIXELS = 8

const pair = ({ x, y }: Point): [number, number] => [x, y]
const lengthOf = ({ from, to }: Drag): number => Math.hypot(to.x - from.x, to.y - from.y)
const headingOf = ({ from, to }: Drag): number => Math.atan2(to.y - from.y, to.x - from.x)

/** A crop keeps whole rows and columns, so its box is turned as the map's grid is. */
function cropBox({ origin }: ShownMap, { from, to }: Drag): number[] {
  const [a, b] = [intoFrame(origin, from), intoFrame(origin, to)]
  return flatten([from, fromFrame(origin, b.x, a.y), to, fromFrame(origin, a.x, b.y)])
}

export function useTools(map: () => ShownMap | undefined, scale: () => number): Tools {
  let stroke = Date.now()
  const isDrag = (drag: Drag): boolean => lengthOf(drag) * scale() >= LEAST_DRAG_PIXELS
  const originOf = (drag: Drag): Point & { yaw: number } => ({
    ...drag.from,
    yaw: isDrag(drag) ? headingOf(drag) : 0,
  })

  function preview(): Layer[] {
    const { active, drag, cursor } = tools
    const [shown, colour] = [map(), 'accent']
    if (active === 'paint' && cursor)
      return [{ kind: 'line', points: ellipseAround(cursor, tools.diameter / 2), closed: true, colour }]
    if (!drag || !shown || active === 'paint') return []
    if (active === 'crop')
      return [{ kind: 'line', points: cropBox(shown, drag), closed: true, colour, dash: [6, 4], fill: 0.1 }]
    const line: Layer = { kind: 'line', points: flatten([drag.from, drag.to]), colour, width: 2 }
    if (active === 'origin') return [line, ...frameLayers('new origin', originOf(drag))]
    return [
      line,
      ...[drag.from, drag.to].map((end): Layer => ({ kind: 'marker', shape: 'dot', colour, ...end })),
      { kind: 'label', text: tools.reading, ...drag.to, offset: [0, -16] },
    ]
  }

  async function onDrag(drag: Drag): Promise<void> {
    const { phase, from, to } = drag
    const previous = tools.drag?.to ?? from
    tools.drag = phase === 'cancel' || (phase === 'end' && tools.active !== 'ruler') ? null : drag
    if (phase === 'start') stroke++
    if (tools.active === 'paint' && (phase === 'start' || phase === 'move'))
      await call('map.paint', {
        points: [pair(previous), pair(to)],
        radius: tools.diameter / 2,
        value: tools.value,
        stroke,
      })
    if (phase !== 'end') return
    if (tools.active === 'crop' && isDrag(drag)) await call('map.crop', { from: pair(from), to: pair(to) })
    if (tools.active === 'origin') await call('map.setOrigin', originOf(drag))
  }

  const tools: Tools = reactive({
    active: 'pan',
    value: 'free',
    diameter: 0.3,
    cursor: null,
    drag: null,
    layers: computed(preview),
    reading: computed(() =>
      tools.active === 'ruler' && tools.drag
        ? `${fixed(lengthOf(tools.drag), 3)} m at ${degrees(headingOf(tools.drag))}`
        : '',
    ),
    onDrag,
  })
  watch([() => tools.active, () => map()?.epoch], () => (tools.drag = null))
  return tools
}
