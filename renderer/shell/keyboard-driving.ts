import { call } from '../lib/api'
import { useSession } from './session-store'

const KEYS: Record<string, [linear: number, angular: number] | undefined> = {
  ArrowUp: [1, 0],
  KeyW: [1, 0],
  ArrowDown: [-1, 0],
  KeyS: [-1, 0],
  ArrowLeft: [0, 1],
  KeyA: [0, 1],
  ArrowRight: [0, -1],
  KeyD: [0, -1],
}
/** The simulated robot stops by itself when commands cease. */
const REPEAT_MS = 100
const USES_KEYS = 'input, select, textarea, [role=menu], [role=application]'

/** Lets the arrow keys and WASD drive the simulated robot on every page. */
export function driveByKeyboard(): void {
  const session = useSession()
  const held = new Set<string>()

  function send(): void {
    if (session.kind !== 'simulator') return held.clear()
    const sum = (axis: number): number =>
      Math.sign([...held].reduce((total, code) => total + (KEYS[code]?.[axis] ?? 0), 0))
    void call('simulator.steer', { linear: sum(0), angular: sum(1) })
  }

  addEventListener('keydown', (event) => {
    const taken =
      event.defaultPrevented ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      (event.target as Element).closest(USES_KEYS)
    if (session.kind !== 'simulator' || !KEYS[event.code] || taken) return
    event.preventDefault()
    held.add(event.code)
    if (!event.repeat) send()
  })
  addEventListener('keyup', (event) => held.delete(event.code) && send())
  addEventListener('blur', () => held.clear())
  setInterval(() => held.size > 0 && send(), REPEAT_MS)
}
