<script setup lang="ts">
import { computed } from 'vue'
import { LEGEND, type LayerId } from './legend'
import { useMaps } from './store'

const props = defineProps<{ present: string[] }>()
const { hidden } = useMaps()
const entries = computed(() =>
  (Object.keys(LEGEND) as LayerId[])
    .filter((id) => props.present.includes(id))
    .map((id) => ({ id, ...LEGEND[id] })),
)
</script>

<template>
  <section class="card stack" aria-label="Layers">
    <h3>Layers</h3>
    <label v-for="{ id, label, colour, symbol, filled, width, dash } in entries" :key="id" class="row">
      <input type="checkbox" :checked="!hidden.has(id)" @change="hidden.delete(id) || hidden.add(id)" />
      <span class="grow clip">{{ label }}</span>
      <svg width="28" height="14" aria-hidden="true" :style="{ color: `var(--${colour})` }">
        <path
          :d="symbol"
          :fill="filled ? 'currentColor' : 'none'"
          :fill-opacity="id === 'costmap' ? 0.25 : 1"
          :stroke="filled ? 'none' : 'currentColor'"
          :stroke-width="width ?? 1.5"
          :stroke-dasharray="dash?.join(' ')"
        />
      </svg>
    </label>
  </section>
</template>

<style scoped>
section {
  gap: var(--s1);
}
h3 {
  margin-bottom: var(--s1);
}
</style>
