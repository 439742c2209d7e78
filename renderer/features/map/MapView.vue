<script setup lang="ts">
import { Diff, ImageDown, X } from '@lucide/vue'
import { computed, ref, useTemplateRef, watch } from 'vue'
import AppButton from '../../components/AppButton.vue'
import SplitPane from '../../components/SplitPane.vue'
import { fixed, grouped } from '../../../main/text/format'
import { createCamera } from '../../scene/camera'
import { cornersOf } from '../../scene/outlines'
import SceneCanvas from '../../scene/SceneCanvas.vue'
import { useSession } from '../../shell/session-store'
import TransportBar from '../robot/TransportBar.vue'
import { chosenLayers, graphGroups, middleOf } from './graph-layers'
import {
  describeCell,
  differenceGroups,
  edgeLayer,
  frameLayers,
  occupancyLayer,
  sceneGroups,
  type LayerGroups,
} from './layers'
import type { LayerId } from './legend'
import MapFacts from './MapFacts.vue'
import MapLegend from './MapLegend.vue'
import MapTools from './MapTools.vue'
import SlamCard from './SlamCard.vue'
import { useMaps } from './store'
import { useGraph } from './use-graph'
import { useTools } from './use-tools'

const { which } = defineProps<{ which: 'live' | 'document' }>()
const store = useMaps()
const camera = createCamera()
const canvas = useTemplateRef('canvas')
const map = computed(() => store.maps[which])
const scene = computed(() => (which === 'live' ? store.scene : null))
const other = computed(() => (store.comparison?.against === which ? store.maps.overlay : undefined))
const tools = useTools(
  () => map.value,
  () => camera.scale,
)

const graph = useGraph(which)
const chosen = ref<number | null>(null)
const graphed = computed(() => graph.value && graphGroups(graph.value))
const highlight = computed(() => {
  const closures = graph.value?.closures ?? []
  const index = closures.findIndex(({ id }) => id === chosen.value)
  return index < 0 ? [] : chosenLayers(closures[index], index + 1)
})
watch(graph, (now) => now ?? (chosen.value = null))

/** One that is chosen from the list may lie outside the view. */
function reveal(id: number | null): void {
  chosen.value = id
  const closure = graph.value?.closures.find((each) => each.id === id)
  if (closure && camera.tracking !== 'fit') Object.assign(camera, middleOf(closure), { tracking: null })
}

const moving = computed(() => (scene.value ? sceneGroups(scene.value) : { frames: frameLayers('map') }))
const groups = computed((): LayerGroups => ({
  ...(map.value && { map: [occupancyLayer(map.value), ...(which === 'live' ? [] : [edgeLayer(map.value)])] }),
  ...graphed.value,
  ...moving.value,
  ...(map.value && other.value && differenceGroups(map.value, other.value)),
  grid: [],
}))
const layers = computed(() => [
  ...Object.entries(groups.value).flatMap(([id, group]) => (store.hidden.has(id as LayerId) ? [] : group)),
  ...highlight.value,
  ...tools.layers,
])
const extent = computed(() => [
  ...(map.value ? cornersOf(map.value) : []),
  ...(scene.value?.robot ? [scene.value.robot] : []),
])
// Another map, a crop or a new origin would otherwise leave the view looking at nothing.
watch(
  () => map.value?.epoch,
  () => highlight.value.length > 0 || (camera.tracking ??= 'fit'),
)

/** A view with the focus takes the arrow keys, and panning by pointer must not stop them driving. */
function keepDriving(event: MouseEvent): void {
  if (which !== 'live' || useSession().kind !== 'simulator' || tools.active !== 'pan') return
  event.preventDefault()
  ;(document.activeElement as HTMLElement | null)?.blur()
}
</script>

<template>
  <SplitPane :side="264">
    <SceneCanvas
      ref="canvas"
      class="grow"
      label="Map"
      :layers
      :extent
      :camera
      :subject="scene?.robot"
      :no-grid="store.hidden.has('grid')"
      :tool="tools.active !== 'pan'"
      @mousedown="keepDriving"
      @drag="tools.onDrag"
      @pick="chosen = $event === null ? null : Number($event)"
      @hover="tools.cursor = $event"
    >
      <MapTools
        v-model:active="tools.active"
        v-model:value="tools.value"
        v-model:diameter="tools.diameter"
        :repairable="which === 'document'"
        :reading="tools.reading"
      />
      <p v-if="tools.cursor" class="cursor floating number small">
        x {{ fixed(tools.cursor.x, 2) }} m · y {{ fixed(tools.cursor.y, 2) }} m
        <strong v-if="map">· {{ describeCell(map, tools.cursor) }}</strong>
      </p>
    </SceneCanvas>
    <TransportBar v-if="which === 'live'" />
    <template #side>
      <SlamCard v-if="graph" :model-value="chosen" :which :graph @update:model-value="reveal" />
      <section v-if="map" class="card stack">
        <h3 class="clip" :title="map.name">
          {{ map.name
          }}<span v-if="which === 'document' && store.state.dirty" class="muted"> · not saved</span>
        </h3>
        <MapFacts :map />
        <div class="row">
          <AppButton :icon="Diff" @click="store.overlay(which)">Compare…</AppButton>
          <AppButton
            :icon="ImageDown"
            label="Export the view as PNG…"
            @click="store.exportPicture(canvas?.picture())"
          />
        </div>
      </section>
      <section v-if="other && store.comparison" class="card">
        <div class="row">
          <h3 class="grow clip" :title="other.name">Against “{{ other.name }}”</h3>
          <AppButton kind="quiet" :icon="X" label="Stop comparing" @click="store.closeOverlay" />
        </div>
        <p class="muted small">
          Occupied cells when compared: {{ grouped(store.comparison.counts.agree) }} in both,
          {{ grouped(store.comparison.counts.onlyHere) }} only in this map,
          {{ grouped(store.comparison.counts.onlyThere) }} only in the other.
        </p>
      </section>
      <MapLegend :present="Object.keys(groups)" />
    </template>
  </SplitPane>
</template>

<style scoped>
.cursor {
  right: 54px;
  bottom: var(--s2);
  pointer-events: none;
}
</style>
