<script setup lang="ts">
import { Undo2, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { GraphSlot, GraphView } from '../../../main/studio/map/types'
import AppButton from '../../components/AppButton.vue'
import SelectField from '../../components/SelectField.vue'
import { call } from '../../lib/api'
import { clock, count, grouped } from '../../../main/text/format'
import { useMaps } from './store'

const NOTES = { kept: '', struck: ' · struck out', rejected: ' · rejected' }
const NONE = -1

const { which, graph } = defineProps<{ which: GraphSlot; graph: GraphView }>()
const chosen = defineModel<number | null>({ required: true })
const store = useMaps()
const striking = ref(false)
const status = computed(() => (which === 'live' ? store.state.slam : null))
const closure = computed(() => graph.closures.find(({ id }) => id === chosen.value))
const kept = computed(() => graph.closures.filter(({ state }) => state === 'kept').length)
const options = computed(() => [
  { value: NONE, label: 'Choose here or on the map' },
  ...graph.closures.map(({ id, from, to, state }, index) => ({
    value: id,
    label: `${index + 1} · ${clock(from.seconds)} to ${clock(to.seconds)}${NOTES[state]}`,
  })),
])

async function toggle(): Promise<void> {
  if (!closure.value || striking.value) return
  const { id, state } = closure.value
  striking.value = true
  await call('map.strike', { slot: which, id, struck: state !== 'struck' }).finally(
    () => (striking.value = false),
  )
}
</script>

<template>
  <section class="card stack" aria-label="SLAM graph">
    <div class="row">
      <h3 class="grow">SLAM</h3>
      <span class="muted small" role="status">{{ striking || status?.redrawing ? 'Redrawing…' : '' }}</span>
    </div>
    <p class="muted small">
      {{ count(graph.keys.length / 2, 'key pose') }} ·
      {{ graph.closures.length > 0 ? `${count(kept, 'closure')} in use` : 'no loop closed' }}
    </p>
    <p v-if="status?.shed" class="small">
      {{ grouped(status.shed) }} of {{ count(status.shed + status.scans, 'scan') }} left out to keep up.
    </p>
    <p v-if="status && status.unmatched > 0.05 * status.scans" class="small">
      {{ grouped(status.unmatched) }} of {{ count(status.scans, 'scan') }} fitted nothing, and follow the
      odometry.
    </p>
    <template v-if="graph.closures.length > 0">
      <SelectField
        :model-value="closure?.id ?? NONE"
        label="Closure"
        :options
        @update:model-value="chosen = $event === NONE ? null : $event"
      />
      <AppButton v-if="closure" :icon="closure.state === 'struck' ? Undo2 : X" @click="toggle">
        {{ closure.state === 'struck' ? 'Take back in' : 'Strike out' }}
      </AppButton>
    </template>
  </section>
</template>

<style scoped>
section {
  gap: var(--s2);
}
</style>
