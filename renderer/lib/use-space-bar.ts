import { onUnmounted } from 'vue'

/** While `active`, the space bar runs `action` wherever the focus is, except in a text field. */
export function useSpaceBar(active: () => boolean, action: () => unknown): void {
  function listener(event: KeyboardEvent): void {
    const typing = (event.target as Element).matches('input:not([type=radio], [type=range]), textarea')
    if (event.code !== 'Space' || typing || !active()) return
    // Also on keyup, which would press the focused button.
    event.preventDefault()
    if (event.type === 'keydown' && !event.repeat) void action()
  }
  for (const type of ['keydown', 'keyup'] as const) {
    addEventListener(type, listener)
    onUnmounted(() => removeEventListener(type, listener))
  }
}
