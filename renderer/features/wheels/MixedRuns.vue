<script setup lang="ts">
import AppButton from '../../components/AppButton.vue'
import { useProfile } from '../../shell/profile-store'
import { seeksMount } from './mount'
import { useWheels } from './store'

const store = useProfile()
const wheels = useWheels()

function keep(laser: boolean): Promise<void> {
  const value = wheels.runs.filter((run) => seeksMount(run) === laser)
  return store.edit('remove runs', { path: ['wheel_runs'], value })
}
</script>

<!-- Runs that follow the laser and runs that follow the axle cannot share a fit. -->
<template>
  <div class="row">
    <AppButton @click="keep(true)">Keep the laser runs</AppButton>
    <AppButton @click="keep(false)">Keep the others</AppButton>
  </div>
</template>
