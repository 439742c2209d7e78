import { type ShallowRef, shallowRef, watch } from 'vue'
import type { GraphSlot, GraphView } from '../../../main/studio/map/types'
import { call } from '../../lib/api'
import { useMaps } from './store'

/** The page's copy of a map's pose graph; null for a map that has none. */
export function useGraph(slot: GraphSlot): ShallowRef<GraphView | null> {
  const store = useMaps()
  const graph = shallowRef<GraphView | null>(null)
  watch(
    () => store.state.graphs[slot],
    async (version) => {
      const fetched = version === undefined ? null : await call('map.graph', { slot })
      graph.value = store.state.graphs[slot] === undefined ? null : fetched
    },
    { immediate: true },
  )
  return graph
}
