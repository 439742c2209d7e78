const page = (): HTMLElement | null => document.querySelector('main')

/** Focuses a region, so that Tab goes on to the first control in it. */
function focusRegion(region: HTMLElement | null | undefined): void {
  if (!region) return
  if (region.tabIndex < 0 && !region.hasAttribute('tabindex')) {
    region.tabIndex = -1
    region.addEventListener('blur', function restore() {
      // The window itself may have lost the focus.
      if (document.activeElement === region) return
      region.removeAttribute('tabindex')
      region.removeEventListener('blur', restore)
    })
  }
  region.focus({ preventScroll: true })
}

export const dialogIsOpen = (): boolean => document.querySelector('[role=dialog]') !== null

/** For a new page or step. A dialog that opened with it keeps the focus. */
export function focusContent(region = page()): void {
  if (!dialogIsOpen() && !region?.contains(document.activeElement)) focusRegion(region)
}

/** When the focused control is removed or disabled, the focus goes to what was around it and not to nothing. */
export function keepFocus(): void {
  let trail: HTMLElement[] = []
  addEventListener('focusin', (event) => {
    trail = event.composedPath().filter((node) => node instanceof HTMLElement)
  })
  const usable = (element: HTMLElement): boolean => element.isConnected && !element.matches(':disabled')
  new MutationObserver(() => {
    const [last] = trail
    if (!last || usable(last)) return
    if (document.activeElement !== document.body && document.activeElement !== last) return
    const around = trail.find(usable)
    trail = []
    focusRegion(around === document.body ? page() : around)
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ['disabled'] })
}
