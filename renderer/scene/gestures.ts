import { pan, toWorld, zoom, type Camera, type View } from './camera'
import type { Drag, Point } from './types'

interface Host {
  camera(): Camera
  view(): View
  /** Whether a drag belongs to the page's tool; otherwise it pans. */
  hasTool(): boolean
  drag(drag: Drag): void
  hover(at: Point | null): void
  pick(at: Point): void
}

const CLICK_PIXELS = 4
const KEY_PIXELS = { coarse: 48, fine: 4 }
const KEY_ZOOM = 1.4
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

interface Gestures {
  listeners: Record<string, (event: never) => void>
  /** A view that fits or follows moves under a pointer that is still. */
  viewMoved(): void
}

/** For the keyboard, the middle of the view stands for the pointer. */
export function sceneGestures(host: Host): Gestures {
  let pointed: (() => Point) | null = null
  let dragged: Omit<Drag, 'phase'> | null = null
  let panned: { x: number; y: number; pixels: number } | null = null
  const under = (event: MouseEvent): Point => toWorld(host.view(), event.offsetX, event.offsetY)
  const middle = (): Point => ({ x: host.camera().x, y: host.camera().y })

  function begin(at: Point): void {
    // The view must hold still under a tool.
    host.camera().tracking = null
    dragged = { from: at, to: at }
    host.drag({ phase: 'start', ...dragged })
  }

  function moveTo(at: Point): void {
    host.hover(at)
    if (!dragged) return
    dragged.to = at
    host.drag({ phase: 'move', ...dragged })
  }

  function finish(phase: 'end' | 'cancel'): void {
    if (dragged) host.drag({ phase, ...dragged })
    dragged = panned = null
  }

  function press(): void {
    if (dragged) finish('end')
    else if (host.hasTool()) begin(middle())
    else host.pick(middle())
  }

  const listeners = {
    pointerdown(event: PointerEvent) {
      finish('cancel')
      ;(event.target as Element).setPointerCapture(event.pointerId)
      if (event.button === 0 && host.hasTool() && !event.shiftKey) begin(under(event))
      else panned = { x: event.clientX, y: event.clientY, pixels: 0 }
    },
    pointermove(event: PointerEvent) {
      const { offsetX, offsetY } = event
      pointed = () => toWorld(host.view(), offsetX, offsetY)
      if (!panned) return moveTo(pointed())
      const [right, down] = [event.clientX - panned.x, event.clientY - panned.y]
      panned = { x: event.clientX, y: event.clientY, pixels: panned.pixels + Math.hypot(right, down) }
      if (panned.pixels >= CLICK_PIXELS) pan(host.camera(), right, down)
    },
    pointerup(event: PointerEvent) {
      if (panned && panned.pixels < CLICK_PIXELS && event.button === 0) host.pick(under(event))
      finish('end')
    },
    pointercancel: () => finish('cancel'),
    pointerleave() {
      pointed = null
      host.hover(null)
    },
    blur: () => finish('cancel'),
    contextmenu: (event: Event) => event.preventDefault(),
    wheel(event: WheelEvent) {
      event.preventDefault()
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30)
      // A pinch on a touchpad arrives as small steps with Ctrl.
      zoom(host.camera(), Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), under(event))
    },
    keydown(event: KeyboardEvent) {
      if (event.ctrlKey || event.metaKey || event.altKey) return
      const arrow = ARROWS[event.key]
      const step = event.shiftKey ? KEY_PIXELS.fine : KEY_PIXELS.coarse
      if (arrow) pan(host.camera(), arrow[0] * step, arrow[1] * step)
      else if (event.key === '+' || event.key === '=') zoom(host.camera(), KEY_ZOOM)
      else if (event.key === '-') zoom(host.camera(), 1 / KEY_ZOOM)
      else if (event.key === '0') host.camera().tracking = 'fit'
      else if (event.key === 'Enter') press()
      else if (event.key === 'Escape') finish('cancel')
      else return
      event.preventDefault()
      pointed = middle
      moveTo(middle())
    },
  }
  return { listeners, viewMoved: () => pointed && host.hover(pointed()) }
}
