<script setup lang="ts">
import { Copy, FileOutput, GitCompare } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { millimetres } from '../../../main/text/format'
import { runCommand } from '../../shell/commands'
import { useProfile, useSetting } from '../../shell/profile-store'
import ReportButton from '../report/ReportButton.vue'
import { mountText } from '../wheels/mount'

const INTEGRATIONS = [
  { value: 'exact', label: 'Along the exact arc' },
  { value: 'runge-kutta', label: 'Runge–Kutta' },
  { value: 'euler', label: 'Euler' },
] as const

const store = useProfile()
const name = computed({
  get: () => store.profile.name,
  set: (value) => void store.edit('rename the robot', { path: ['name'], value: value || 'New robot' }),
})
const integration = useSetting('wheels', 'integration', 'the integration')
const facts = computed(() => {
  const { wheels, encoders, laser } = store.profile
  const mount = mountText(laser.x, laser.y, laser.yaw)
  return {
    'Left radius': millimetres(wheels.left_radius, 3),
    'Right radius': millimetres(wheels.right_radius, 3),
    Baseline: millimetres(wheels.baseline, 3),
    'Counts per wheel turn': Number((encoders.ticks_per_rev * encoders.gear_ratio).toPrecision(10)),
    ...(mount && { Laser: mount }),
  }
})
</script>

<template>
  <section class="card stack">
    <h2>Profile</h2>
    <TextField v-model="name" label="Robot name" />
    <dl>
      <div v-for="(value, label) in facts" :key="label" class="row">
        <dt class="muted grow">{{ label }}</dt>
        <dd class="number">{{ value }}</dd>
      </div>
    </dl>
    <SelectField v-model="integration" label="Odometry integration" :options="[...INTEGRATIONS]" />
    <p class="muted small path">{{ store.state.path ?? 'Not saved to a file yet.' }}</p>
    <div class="halves tight">
      <AppButton :icon="Copy" @click="runCommand({ name: 'duplicate' })">Duplicate</AppButton>
      <AppButton :icon="GitCompare" @click="runCommand({ name: 'compare' })">Compare…</AppButton>
      <AppButton :icon="FileOutput" @click="runCommand({ name: 'export' })">Export…</AppButton>
      <ReportButton />
    </div>
  </section>
</template>

<style scoped>
dl > div {
  padding: var(--s1) 0;
}
.path {
  overflow-wrap: anywhere;
}
</style>
