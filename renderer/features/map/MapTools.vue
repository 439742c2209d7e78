<script setup lang="ts">
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import SegmentedControl from '../../components/SegmentedControl.vue'
import { TOOLS, type Tools } from './use-tools'

const props = defineProps<{ repairable: boolean; reading: string }>()
const active = defineModel<Tools['active']>('active', { required: true })
const value = defineModel<Tools['value']>('value', { required: true })
const diameter = defineModel<number>('diameter', { required: true })

const offered = computed(() =>
  (Object.keys(TOOLS) as Tools['active'][]).filter((id) => props.repairable || !TOOLS[id].repairs),
)
const PAINTS: { value: Tools['value']; label: string }[] = [
  { value: 'free', label: 'Free' },
  { value: 'occupied', label: 'Occupied' },
  { value: 'unknown', label: 'Unknown' },
]
</script>

<template>
  <div class="tools floating row" role="group" aria-label="Tools">
    <AppButton
      v-for="id in offered"
      :key="id"
      kind="quiet"
      :icon="TOOLS[id].icon"
      :label="TOOLS[id].label"
      :aria-pressed="active === id"
      @click="active = id"
    />
    <span v-if="active !== 'pan'" class="divider" />
    <template v-if="active === 'paint'">
      <SegmentedControl v-model="value" label="Paint cells as" :options="PAINTS" />
      <input v-model.number="diameter" type="range" aria-label="Brush width" min="0.05" max="3" step="0.05" />
      <span class="note number small">{{ diameter.toFixed(2) }} m</span>
    </template>
    <span v-else-if="active !== 'pan'" class="note number" :class="{ muted: !reading }" role="status">{{
      reading || TOOLS[active].hint
    }}</span>
  </div>
</template>

<style scoped>
.tools.floating {
  top: var(--s2);
  left: var(--s2);
  gap: 2px;
  padding: 2px;
}
.divider {
  height: 20px;
  margin: 0 var(--s1);
  border-left: 1px solid var(--line);
}
.note {
  padding: 0 var(--s2) 0 var(--s1);
}
input {
  width: 100px;
  margin-left: var(--s2);
}
</style>
