<script setup lang="ts">
import { computed } from 'vue'
import { fixed, signed } from '../../lib/format'
import { decimalsFor, halfWidthOf, inUnit } from './mount'
import { useWheels, type Parameter } from './store'

const wheels = useWheels()

const halfWidth = ({ estimate }: Parameter): number => (estimate ? halfWidthOf(estimate) * 1000 : 0)
const decimals = (parameter: Parameter): number => decimalsFor(halfWidth(parameter))
/** "Yet" promises that a drive would help. */
const absent = computed(() => {
  if (wheels.busy) return 'Calculating…'
  return wheels.result?.missing.length === 0 ? 'Not determined' : 'Not determined yet'
})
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
        <td v-else colspan="3" class="number muted">{{ absent }}</td>
      </tr>
    </tbody>
    <tbody v-if="wheels.mount.length > 0" class="mount">
      <tr v-for="{ label, unit, estimate } in wheels.mount" :key="label">
        <th scope="row">{{ label }}</th>
        <template v-if="estimate">
          <td class="number">
            <strong>{{ inUnit(estimate.value, unit, halfWidthOf(estimate)) }}</strong>
          </td>
          <td class="number">± {{ inUnit(halfWidthOf(estimate), unit, halfWidthOf(estimate)) }}</td>
          <td />
        </template>
        <td v-else colspan="3" class="number muted">{{ absent }}</td>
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
.mount {
  border-top: 1px solid var(--line-strong);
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
