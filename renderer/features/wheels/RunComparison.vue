<script setup lang="ts">
import { computed, ref } from 'vue'
import type { RunResult } from '../../../main/calibration/wheels/types'
import PathPlot, { type PlotLine } from '../../components/PathPlot.vue'
import { fileName } from '../../../main/text/format'
import { errorText } from '../../../main/text/runs'

const props = defineProps<{ runs: RunResult[]; determined: boolean }>()

/** At first, the run that the old geometry suited worst. */
const drift = props.runs.map((run) => (run.used && run.unit === 'm' ? run.before.rms : 0))
const selected = ref(drift.indexOf(Math.max(...drift)))
const run = computed(() => props.runs[selected.value])

const lines = computed((): PlotLine[] => {
  const { reference, denseReference, before, after } = run.value.paths
  return [
    {
      label: denseReference ? 'Reference' : 'Measured end',
      look: 'reference',
      points: reference,
      endsOnly: !denseReference,
    },
    { label: 'Before', look: 'before', points: before },
    ...(props.determined ? [{ label: 'After', look: 'after', points: after } as const] : []),
  ]
})
</script>

<template>
  <section class="card plots grow">
    <PathPlot :label="`${run.name}: odometry before and after, over the reference`" :lines />
    <PathPlot label="Where it ends, enlarged" :lines ends />
  </section>
  <div class="card flush scroll runs">
    <table class="table" aria-label="Error of each run">
      <thead>
        <tr>
          <th class="wide">RMS error by run</th>
          <th class="number">Before</th>
          <th class="number">After</th>
          <th class="number" title="By a fit that did not see this run">Left out of the fit</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(item, index) in runs"
          :key="index"
          :class="{ selected: index === selected }"
          @click="selected = index"
        >
          <th scope="row" class="wide">
            <label class="row">
              <input v-model="selected" type="radio" name="plotted-run" :value="index" />
              <span class="clip" :title="item.name">{{ fileName(item.name) }}</span>
              <span v-if="!item.used" class="muted number">not used</span>
            </label>
          </th>
          <td class="number">{{ errorText(item.before, item.unit) }}</td>
          <td class="number">{{ errorText(determined ? item.after : null, item.unit) }}</td>
          <td class="number">{{ errorText(item.heldOut, item.unit) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.plots {
  display: grid;
  grid-template-columns: 2fr 1fr;
  gap: var(--s3);
  padding: var(--s3) var(--s3) var(--s2);
}
.runs {
  flex: none;
  max-height: 180px;
  scroll-padding-top: 40px;
}
tbody tr,
label {
  cursor: pointer;
}
</style>
