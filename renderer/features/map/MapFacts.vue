<script setup lang="ts">
import { computed } from 'vue'
import type { MapSummary } from '../../../main/studio/map/types'
import { fixed } from '../../../main/text/format'
import { area } from './area'

const props = defineProps<{ map: MapSummary }>()
const rows = computed(() => {
  const { cells, bounds, resolution } = props.map
  const side = (from: number, to: number): string => fixed((to - from) * resolution, 1)
  return [
    { label: 'Known', value: area(cells.free + cells.occupied, resolution) },
    { label: 'Free', value: area(cells.free, resolution), swatch: 'map-free' },
    { label: 'Occupied', value: area(cells.occupied, resolution), swatch: 'text' },
    { label: 'Unknown', value: area(cells.unknown, resolution), swatch: 'map-unknown' },
    { label: 'Size', value: `${side(bounds.left, bounds.right)} × ${side(bounds.bottom, bounds.top)} m` },
    { label: 'Cell', value: `${Number((resolution * 100).toPrecision(4))} cm` },
  ]
})
</script>

<template>
  <dl>
    <template v-for="{ label, value, swatch } in rows" :key="label">
      <dt class="muted row">{{ label }}<i v-if="swatch" :style="{ background: `var(--${swatch})` }" /></dt>
      <dd class="number">{{ value }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: 1fr auto;
  gap: 2px;
}
dd {
  text-align: right;
}
i {
  width: 10px;
  height: 10px;
  border: 1px solid var(--line-strong);
  border-radius: 2px;
}
</style>
