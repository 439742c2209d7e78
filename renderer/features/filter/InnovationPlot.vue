<script setup lang="ts">
import { computed, ref } from 'vue'
import type { FilterAnalysis } from '../../../main/calibration/noise/types'
import TimePlot, { type TimeSeries } from '../../components/TimePlot.vue'
import { byAxis, unitOf } from './axes'

const props = defineProps<{ analysis: FilterAnalysis }>()
const chosen = ref(0)
const traces = computed(() =>
  props.analysis.sources.flatMap(({ topic, traces }) => byAxis(traces).map((trace) => ({ topic, ...trace }))),
)
const trace = computed(() => traces.value.at(chosen.value) ?? traces.value.at(0))

const plot = computed(() => {
  if (!trace.value) return null
  const { t, innovation, expectedSigma, rejected } = trace.value
  const sizes = innovation
    .map((value, i) => Math.max(Math.abs(value), 2 * expectedSigma[i]))
    .sort((a, b) => a - b)
  const reach = 1.4 * (sizes[Math.floor(0.98 * sizes.length)] || 1)
  // What lies beyond the plot is drawn on its edge, so that no outlier is hidden.
  const held = innovation.map((value) => Math.max(-0.97 * reach, Math.min(0.97 * reach, value)))
  const series: TimeSeries[] = [
    { look: 'band', values: expectedSigma.map((sigma) => 2 * sigma) },
    { look: 'band', values: expectedSigma.map((sigma) => -2 * sigma) },
    { look: 'dots', values: held.map((value, i) => (rejected[i] ? null : value)) },
    { look: 'marks', values: held.map((value, i) => (rejected[i] ? value : null)) },
  ]
  return { t, series, range: [-reach, reach] as [number, number] }
})
</script>

<template>
  <section v-if="plot && trace" class="card stack">
    <div class="row">
      <select v-model="chosen" class="control" aria-label="Innovations to plot">
        <option v-for="({ topic, axis }, index) in traces" :key="index" :value="index">
          {{ axis }} of {{ topic }}
        </option>
      </select>
      <span class="muted small"
        >Innovations in {{ unitOf(trace.axis) }}. 95% belong in the grey 2σ band; rings were rejected.</span
      >
    </div>
    <TimePlot class="grow" :label="`Innovations of ${trace.topic} ${trace.axis}`" v-bind="plot" />
  </section>
</template>

<style scoped>
.card {
  gap: var(--s1);
  padding: var(--s2) var(--s3);
}
select {
  width: 300px;
}
</style>
