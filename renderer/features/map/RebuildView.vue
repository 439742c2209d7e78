<script setup lang="ts">
import { Columns2, LifeBuoy, Save } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import RecordingChooser from '../../components/RecordingChooser.vue'
import { createCamera } from '../../scene/camera'
import { cornersOf } from '../../scene/outlines'
import SceneCanvas from '../../scene/SceneCanvas.vue'
import { useProfile } from '../../shell/profile-store'
import { useShell } from '../../shell/store'
import { area } from './area'
import { occupancyLayer } from './layers'
import { useMaps } from './store'

const TITLES = { before: 'Old calibration', after: 'New calibration', reference: 'SLAM reference' }

const store = useMaps()
const shell = useShell()
const calibrated = computed(() => useProfile().profile.calibrations.some(({ kind }) => kind === 'wheels'))
const camera = createCamera()
const sides = computed(() =>
  (['before', 'after', 'reference'] as const).flatMap((slot) => {
    const map = store.maps[slot]
    return map ? [{ slot, map, layers: [occupancyLayer(map)] }] : []
  }),
)
const extent = computed(() => sides.value.flatMap(({ map }) => cornersOf(map)))
</script>

<template>
  <div v-if="sides.length > 0" class="stack grow">
    <div class="sides grow">
      <section v-for="{ slot, map, layers } in sides" :key="slot" class="stack">
        <div class="row">
          <h2>{{ TITLES[slot] }}</h2>
          <span class="muted grow clip">{{ area(map.cells.occupied, map.resolution) }} occupied</span>
          <AppButton
            :icon="Save"
            :label="`Save the map of the ${TITLES[slot].replace(/^[ON]/, (first) => first.toLowerCase())}…`"
            @click="store.save(slot)"
          />
        </div>
        <SceneCanvas class="grow" :label="TITLES[slot]" :layers :extent :camera />
      </section>
    </div>
    <div class="row">
      <p class="muted grow">The views move together. Better wheels give straight, single walls.</p>
      <RecordingChooser @chosen="store.rebuild" />
    </div>
  </div>
  <EmptyState
    v-else
    :icon="Columns2"
    title="See what the calibration does to the walls"
    text="A recording with wheel counts and a laser is mapped with the old wheel values and with the new. With SLAM on, a third map shows where the walls are."
  >
    <RecordingChooser v-if="calibrated" @chosen="store.rebuild" />
    <AppButton v-else kind="primary" :icon="LifeBuoy" @click="shell.page = 'wheels'"
      >Calibrate the wheels first</AppButton
    >
  </EmptyState>
</template>

<style scoped>
.sides {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: var(--s4);
}
</style>
