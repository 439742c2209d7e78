<script setup lang="ts">
import { fixed, signed } from '../../lib/format'
import { useWheels, type Parameter } from './store'

const wheels = useWheels()

const halfWidth = ({ estimate }: Parameter): number => (estimate ? (estimate.high - estimate.low) * 500 : 0)
/** No more digits than the interval supports. */
const decimals = (parameter: Parameter): number =>
  halfWidth(parameter) >= 1 ? 1 : halfWidth(parameter) >= 0.1 ? 2 : 3
</script>

<template>
  <table class="table">
    <thead>
      <tr>
        <th>Millimetres</th>
        <th class="number">Measured</th>
        <th class="number">95% interval</th>
        <th class="number">Change</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="parameter in wheels.parameters" :key="parameter.label">
        <th scope="row" class="name">{{ parameter.label }}</th>
        <template v-if="parameter.estimate">
          <td class="number value">{{ fixed(parameter.estimate.value * 1000, decimals(parameter)) }}</td>
          <td class="number">± {{ fixed(halfWidth(parameter), decimals(parameter)) }}</td>
          <td class="number muted">
            {{ signed((parameter.estimate.value / parameter.before - 1) * 100, 2) }}%
          </td>
        </template>
        <td v-else colspan="3" class="number muted">
          {{ wheels.busy ? 'Calculating…' : 'Not determined yet' }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.table thead th {
  position: static;
  background: none;
  white-space: nowrap;
}
.name {
  height: 37px;
  white-space: nowrap;
}
.table .value {
  font-size: var(--text-l);
  font-weight: 650;
}
</style>
