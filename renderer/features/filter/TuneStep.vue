<script setup lang="ts">
import { WandSparkles } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import JobProgress from '../../components/JobProgress.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { fixed, grouped } from '../../../main/text/format'
import { useShell } from '../../shell/store'
import { useFilter } from './store'
import ValueTable from './ValueTable.vue'

const FIGURES = [
  ['meanNis', 'Mean NIS', '1'],
  ['nisSpread', 'Spread of NIS', '1'],
  ['correlation', 'Correlation', '0'],
] as const
const figure = (value: number): string => (value >= 1000 ? grouped(Math.round(value)) : fixed(value, 2))
const filter = useFilter()
const shell = useShell()
/** The first is the verdict itself; the others are remarks. */
const sentences = computed(() => filter.tuning?.verdict.split(/(?<=\.) (?=[A-Z])/) ?? [])
</script>

<template>
  <JobProgress v-if="typeof shell.jobs.tune === 'number'" name="tune" title="Finding the noise" />
  <EmptyState
    v-else-if="!filter.tuning"
    :icon="WandSparkles"
    title="Find the noise"
    text="The tuner looks for the values under which this recording is most likely, and checks them on parts that it did not see. Nothing changes until you apply."
  >
    <AppButton kind="primary" @click="filter.tune">Auto-tune</AppButton>
  </EmptyState>
  <SplitPane v-else>
    <div class="card flush scroll" tabindex="0" role="group" aria-label="Tuned values">
      <ValueTable :values="filter.tuning.values" />
    </div>
    <template #side>
      <NoticeBox :level="filter.tuning.improved ? 'good' : 'warning'">{{ sentences[0] }}</NoticeBox>
      <section class="card stack">
        <h2>On data left out of the fit</h2>
        <table class="table">
          <thead>
            <tr>
              <th>Innovations</th>
              <th class="number">Before</th>
              <th class="number">After</th>
              <th class="number">Ideal</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="[key, label, ideal] in FIGURES" :key>
              <th scope="row">{{ label }}</th>
              <td class="number">{{ figure(filter.tuning.heldOut.before[key]) }}</td>
              <td class="number">{{ figure(filter.tuning.heldOut.after[key]) }}</td>
              <td class="number muted">{{ ideal }}</td>
            </tr>
          </tbody>
        </table>
        <p class="muted small">
          NIS is how surprised the filter is by a measurement, over how surprised it expected to be. Above 1
          it is too sure of itself; below 1 it doubts good data.
        </p>
      </section>
      <section v-if="sentences.length > 1" class="card stack">
        <h2>Worth knowing</h2>
        <p class="small">{{ sentences.slice(1).join(' ') }}</p>
      </section>
    </template>
  </SplitPane>
</template>
