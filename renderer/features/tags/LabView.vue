<script setup lang="ts">
import { QrCode } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import JobProgress from '../../components/JobProgress.vue'
import { createCamera } from '../../scene/camera'
import SceneCanvas from '../../scene/SceneCanvas.vue'
import { withoutOverlaps } from './labels'
import { labLayers } from './layers'
import { useTags } from './store'

const tags = useTags()
const scene = computed(() => labLayers(tags.config.list, tags.solution, tags.config.rate))
const camera = createCamera()
const layers = computed(() => withoutOverlaps(scene.value.layers, camera.scale))
</script>

<template>
  <div v-if="tags.path && !tags.solution" class="card stack grow">
    <JobProgress v-if="tags.solving" name="tags" title="Solving…" />
    <EmptyState v-else :icon="QrCode" title="Not solved" :text="tags.failure ?? undefined">
      <AppButton @click="tags.solve">Solve</AppButton>
    </EmptyState>
  </div>
  <div v-else-if="scene.extent.length" class="lab stack grow">
    <SceneCanvas
      class="grow"
      label="The lab from above"
      shapes-only
      :layers
      :camera
      :extent="scene.extent"
      @pick="$event && tags.reveal([Number($event)])"
    />
    <ul class="legend row small">
      <li>■ Surveyed tag</li>
      <li>◆ Solved tag</li>
      <li><span class="tower">●</span> Watchtower</li>
      <li>╌ Sight line</li>
      <li>➤ Robot, with its trajectory</li>
    </ul>
  </div>
  <div v-else class="card stack grow">
    <EmptyState
      :icon="QrCode"
      :title="tags.solution ? 'Nothing is on the map yet' : 'Find robots and cameras from the tags they see'"
      :text="
        tags.solution?.verdict.message ??
        'Fixed cameras see tags on robots and on the floor. A surveyed tag ties them all to the map.'
      "
    />
  </div>
</template>

<style scoped>
.lab {
  gap: var(--s2);
}
.legend {
  gap: var(--s4);
}
.tower {
  color: var(--plot-before);
}
</style>
