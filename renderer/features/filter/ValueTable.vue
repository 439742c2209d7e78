<script setup lang="ts">
import type { TunedValue } from '../../../main/calibration/noise/types'
import { unitOf } from './axes'

defineProps<{ values: TunedValue[] }>()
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
        <td class="number muted">{{ shown(value, 'before') }}</td>
        <td v-if="value.kept" colspan="2" class="muted">{{ value.kept }}</td>
        <template v-else>
          <td class="number">
            <strong>{{ shown(value, 'after') }}</strong>
          </td>
          <td class="muted">
            {{ meaning(value) }}
          </td>
        </template>
      </tr>
    </tbody>
  </table>
</template>
