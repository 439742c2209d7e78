import { reactive, watchEffect, type Ref } from 'vue'

/** The size of an element, kept current. */
export function useSize(element: Readonly<Ref<Element | null>>): { width: number; height: number } {
  const size = reactive({ width: 0, height: 0 })
  watchEffect((onCleanup) => {
    if (!element.value) return
    const observer = new ResizeObserver(([{ contentRect }]) => {
      size.width = contentRect.width
      size.height = contentRect.height
    })
    observer.observe(element.value)
    onCleanup(() => observer.disconnect())
  })
  return size
}
