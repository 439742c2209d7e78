<script setup lang="ts">
import type { TunedValue } from '../../../main/calibration/noise/types'
import { unitOf } from './axes'

defineProps<{ values: TunedValue[] }>()
const text = (value: number): string =>
  value !== 0 && value < 1e-3 ? value.toExponential(2) : String(Number(value.toPrecision(3)))
</script>

<template>
  <table class="table" aria-label="Noise values">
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
      <tr v-for="(value, index) in values" :key="index">
        <th scope="row">{{ value.subject }}</th>
        <td>{{ value.axis }}</td>
        <td class="number muted">{{ text(value.before) }}</td>
        <td v-if="value.kept" colspan="2" class="muted">{{ value.kept }}</td>
        <template v-else>
          <td class="number">
            <strong>{{ text(value.after) }}</strong>
          </td>
          <td class="muted">
            {{ value.kind === 'sigma' ? `sigma, ${unitOf(value.axis)}` : 'variance per second' }}
          </td>
        </template>
      </tr>
    </tbody>
  </table>
</template>
