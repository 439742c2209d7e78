<script setup lang="ts">
import { FolderOpen, HeartPulse, Play } from '@lucide/vue'
import AppButton from '../../components/AppButton.vue'
import EmptyState from '../../components/EmptyState.vue'
import PageFrame from '../../components/PageFrame.vue'
import { useSession } from '../../shell/session-store'
import { useShell } from '../../shell/store'
import ReportButton from '../report/ReportButton.vue'
import InputList from './InputList.vue'
import ResultView from './ResultView.vue'
import { useChecked, useHealth } from './store'

const health = useHealth()
const session = useSession()
const shell = useShell()
useChecked(() => health.files.map(({ id }) => id))
</script>

<template>
  <PageFrame title="Health">
    <template #head>
      <span class="grow" />
      <ReportButton />
      <AppButton v-if="health.input" :icon="FolderOpen" @click="health.pick">Check files…</AppButton>
    </template>
    <div v-if="health.input" class="layout">
      <InputList />
      <ResultView :input="health.input" />
    </div>
    <EmptyState
      v-else
      :icon="HeartPulse"
      title="Find the fault before it spoils a calibration"
      text="Drop recordings, filter and controller files, maps or lists of tags here. A connected robot is checked as it drives."
    >
      <AppButton kind="primary" :icon="FolderOpen" @click="health.pick">Check files…</AppButton>
      <AppButton :icon="Play" @click="session.startSimulator">Start the simulator</AppButton>
      <AppButton @click="shell.showRobot('connection')">Connect a robot</AppButton>
    </EmptyState>
  </PageFrame>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / 250px minmax(0, 1fr);
  gap: var(--s4);
  height: 100%;
}
</style>
