<script setup lang="ts">
import { computed } from 'vue'
import type { TunedValue } from '../../../main/calibration/noise/types'
import { byAxis, unitOf } from './axes'

const { values } = defineProps<{ values: TunedValue[] }>()
const ordered = computed(() =>
  [...new Set(values.map(({ subject }) => subject))].flatMap((name) =>
    byAxis(values.filter(({ subject }) => subject === name)),
  ),
)
const changed = computed(() => ordered.value.filter(({ kept }) => !kept))
/** Axes that were left alone for the same reason share a row. */
const untouched = computed(() => {
  const rows = new Map<string, { subject: string; axes: string[]; reason: string }>()
  for (const { subject, axis, kept } of ordered.value) {
    if (!kept) continue
    const row = rows.get(subject + kept) ?? { subject, axes: [], reason: kept }
    row.axes.push(axis)
    rows.set(subject + kept, row)
  }
  return [...rows.values()]
})
const text = (value: number): string =>
  value !== 0 && value < 1e-3 ? value.toExponential(2) : String(Number(value.toPrecision(3)))
const shown = (value: TunedValue, when: 'before' | 'after'): string =>
  value.kind === 'remove_gyro_bias' ? (value[when] ? 'On' : 'Off') : text(value[when])
const meaning = ({ kind, axis }: TunedValue): string =>
  ({
    sigma: `sigma, ${unitOf(axis)}`,
    process_noise: 'variance per second',
    remove_gyro_bias: 'bias removal at rest',
  })[kind]
</script>

<template>
  <table v-if="changed.length > 0" class="table" aria-label="Noise values">
    <thead>
      <tr>
        <th>Noise of</th>
        <th>Axis</th>
        <th class="number">From</th>
        <th class="number">To</th>
        <th>As</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(value, index) in changed" :key="index">
        <th scope="row">{{ value.subject }}</th>
        <td>{{ value.axis }}</td>
        <td class="number muted">{{ shown(value, 'before') }}</td>
        <td class="number">
          <strong>{{ shown(value, 'after') }}</strong>
        </td>
        <td class="muted">
          {{ meaning(value) }}
        </td>
      </tr>
    </tbody>
  </table>
  <table v-if="untouched.length > 0" class="table" aria-label="Values left as they are">
    <thead>
      <tr>
        <th>Left as it is</th>
        <th>Axes</th>
        <th>Why</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ subject, axes, reason } in untouched" :key="subject + reason">
        <th scope="row">{{ subject }}</th>
        <td>{{ axes.join(', ') }}</td>
        <td class="muted">{{ reason }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table + table {
  margin-top: var(--s4);
}
</style>
