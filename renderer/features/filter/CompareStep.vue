<script setup lang="ts">
import { computed } from 'vue'
import type { SourceAnalysis } from '../../../main/calibration/noise/types'
import type { Axis, ResolvedFilter } from '../../../main/estimation/fusion/config'
import AppButton from '../../components/AppButton.vue'
import LogSlider from '../../components/LogSlider.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { count, distance, fixed } from '../../../main/text/format'
import { ALL_AXES, byAxis, PLANAR_AXES, unitOf } from './axes'
import InnovationPlot from './InnovationPlot.vue'
import { useFilter } from './store'
import TrajectoryPlot from './TrajectoryPlot.vue'

type Which = 'local' | 'global'

const LEVELS = { good: 'good', fair: 'warning', poor: 'error' } as const
/** Keeps a slider's scale finite where the value is zero. */
const SMALLEST = 1e-6

const filter = useFilter()
const shown = computed(() => filter.after ?? filter.before)
/** What the sliders started from, and what they show now. */
const origin = computed(() => filter.tuning?.filter ?? filter.setup?.filter)
const current = computed(() => filter.candidate ?? filter.setup?.filter)
const processAxes = computed(() => (current.value?.two_d_mode ? PLANAR_AXES : ALL_AXES))
const filters = computed((): Which[] => (current.value?.map_sources.length ? ['local', 'global'] : ['local']))

function sigmaOf(config: ResolvedFilter | undefined, { list, index }: SourceAnalysis, axis: Axis): number {
  const measured = filter.before?.sources.find((source) => source.list === list && source.index === index)
  return (
    config?.[list][index]?.sigma[axis] ??
    Math.max(SMALLEST, measured?.traces.find((trace) => trace.axis === axis)?.sigma ?? 0)
  )
}

function processOf(config: ResolvedFilter | undefined, which: Which, axis: Axis): number {
  const noise = config?.[which].process_noise ?? {}
  const value = Array.isArray(noise) ? noise[16 * ALL_AXES.indexOf(axis)] : noise[axis]
  return Math.max(SMALLEST ** 2, value ?? filter.setup?.processNoise[which][ALL_AXES.indexOf(axis)] ?? 0)
}

function change(edit: (config: ResolvedFilter) => void): void {
  if (!current.value) return
  const next = structuredClone(current.value)
  edit(next)
  filter.propose(next)
}

function setProcess(which: Which, axis: Axis, value: number): void {
  change((config) => {
    const noise = config[which].process_noise
    if (Array.isArray(noise)) noise[16 * ALL_AXES.indexOf(axis)] = value
    else noise[axis] = value
  })
}
</script>

<template>
  <SplitPane v-if="filter.before && shown">
    <TrajectoryPlot class="card grow" :before="filter.before" :after="filter.after" />
    <InnovationPlot class="innovations" :analysis="shown" />
    <template #side>
      <NoticeBox v-if="filter.failure" level="error">{{ filter.failure }}</NoticeBox>
      <p v-if="filter.before.error" class="card">
        RMS error against the reference: <strong>{{ distance(filter.before.error.rms) }}</strong>
        <template v-if="filter.after?.error">
          before, <strong>{{ distance(filter.after.error.rms) }}</strong> after</template
        >.
      </p>
      <section
        v-for="source in shown.sources"
        :key="source.list + source.index"
        class="card stack source"
        :aria-label="source.topic"
      >
        <div class="row">
          <h2 class="grow clip" :title="source.topic">{{ source.topic }}</h2>
          <span class="muted small number"
            >NIS {{ fixed(source.meanNis, 2) }}, {{ count(source.rejected, 'rejection') }}</span
          >
        </div>
        <LogSlider
          v-for="{ axis } in byAxis(source.traces)"
          :key="axis"
          :label="axis"
          :unit="unitOf(axis)"
          :centre="sigmaOf(origin, source, axis)"
          :model-value="sigmaOf(current, source, axis)"
          @update:model-value="
            (value) => change((config) => (config[source.list][source.index].sigma[axis] = value))
          "
        />
        <NoticeBox :level="LEVELS[source.verdict.level]" class="small">{{
          source.verdict.message
        }}</NoticeBox>
      </section>
      <details v-for="which in filters" :key="which" class="card flush">
        <summary>Process noise of the {{ which }} filter</summary>
        <div class="process stack">
          <LogSlider
            v-for="axis in processAxes"
            :key="axis"
            :label="axis"
            unit="var/s"
            :centre="processOf(origin, which, axis)"
            :model-value="processOf(current, which, axis)"
            @update:model-value="setProcess(which, axis, $event)"
          />
        </div>
      </details>
      <AppButton
        v-if="filter.candidate && filter.candidate !== filter.tuning?.filter"
        @click="filter.propose(filter.tuning?.filter ?? null)"
      >
        Reset the sliders
      </AppButton>
    </template>
  </SplitPane>
</template>

<style scoped>
strong {
  white-space: nowrap;
}
.innovations {
  flex: none;
  height: 210px;
}
.source,
.process {
  gap: var(--s2);
}
.process {
  padding: 0 var(--s4) var(--s4);
}
</style>
