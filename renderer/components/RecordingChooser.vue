<script setup lang="ts">
import { Circle, FolderOpen, Play, Square } from '@lucide/vue'
import { computed, ref } from 'vue'
import { call } from '../lib/api'
import { clock } from '../../main/text/format'
import { RECORDING_EXTENSIONS } from '../shell/open-files'
import { pickFile } from '../shell/prompts'
import { useSession } from '../shell/session-store'
import AppButton from './AppButton.vue'

const emit = defineEmits<{ chosen: [path: string] }>()
const session = useSession()
const simulating = ref(false)
const recording = computed(() => session.view?.recording)

async function pick(): Promise<void> {
  const path = await pickFile({ mode: 'open', title: 'Choose a recording', extensions: RECORDING_EXTENSIONS })
  if (path) emit('chosen', path)
}

async function toggleRecording(): Promise<void> {
  const kept = await session.toggleRecording()
  if (kept) emit('chosen', kept)
}

async function simulate(): Promise<void> {
  simulating.value = true
  const path = await call('simulator.recordDrive').finally(() => (simulating.value = false))
  if (path) emit('chosen', path)
}
</script>

<!-- Every way to a recording: a file, the replay that is open, the connected robot, the simulator. -->
<template>
  <div class="choices row">
    <AppButton :icon="FolderOpen" @click="pick">Open a recording…</AppButton>
    <AppButton v-if="session.view?.path" :icon="Play" @click="emit('chosen', session.view.path)"
      >Use the open replay</AppButton
    >
    <AppButton v-else-if="session.kind" :icon="recording ? Square : Circle" @click="toggleRecording">
      {{ recording ? `Stop and use ${clock(recording.seconds)}` : 'Record the connected robot…' }}
    </AppButton>
    <AppButton
      v-if="!session.kind || session.kind === 'simulator'"
      :icon="Play"
      :disabled="simulating"
      @click="simulate"
    >
      {{ simulating ? 'Simulating…' : 'Use a simulated drive' }}
    </AppButton>
  </div>
</template>

<style scoped>
.choices {
  flex-wrap: wrap;
}
</style>
