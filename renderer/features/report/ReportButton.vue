<script setup lang="ts">
import { FileText } from '@lucide/vue'
import { computed } from 'vue'
import AppButton from '../../components/AppButton.vue'
import { useShell } from '../../shell/store'
import { writeReport } from './write-report'

const shell = useShell()
const progress = computed(() => shell.jobs.report ?? null)
</script>

<template>
  <AppButton :icon="FileText" :aria-busy="progress !== null" @click="progress === null && writeReport()">
    {{ progress === null ? 'Report…' : `Writing ${Math.round(progress * 100)}%` }}
  </AppButton>
</template>
