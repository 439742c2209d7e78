<script setup lang="ts">
import { computed } from 'vue'
import { signed } from '../../../main/text/format'
import EstimateCells from './EstimateCells.vue'
import { useWheels } from './store'

const wheels = useWheels()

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
        <th>Value</th>
        <th class="number">Measured</th>
        <th class="number">95% interval</th>
        <th class="number">Change</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="parameter in wheels.parameters" :key="parameter.label">
        <th scope="row">{{ parameter.label }}</th>
        <template v-if="parameter.estimate">
          <EstimateCells :estimate="parameter.estimate" unit="m" />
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
          <EstimateCells :estimate :unit />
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
}
.table th {
  white-space: nowrap;
}
.mount {
  border-top: 1px solid var(--line-strong);
}
</style>
