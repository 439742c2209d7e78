<script setup lang="ts">
import { Hourglass } from '@lucide/vue'
import type { JobName } from '../../main/studio/jobs/tasks'
import { call } from '../lib/api'
import { useShell } from '../shell/store'
import AppButton from './AppButton.vue'
import EmptyState from './EmptyState.vue'

defineProps<{ name: JobName; title: string }>()
const shell = useShell()
</script>

<template>
  <EmptyState :icon="Hourglass" :title>
    <progress :value="shell.jobs[name] ?? 0" :aria-label="title" />
    <AppButton @click="call('job.cancel', { name })">Cancel</AppButton>
  </EmptyState>
</template>

<style scoped>
progress {
  width: 240px;
}
</style>
