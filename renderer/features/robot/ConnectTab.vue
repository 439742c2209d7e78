<script setup lang="ts">
import { Cable, FolderOpen, Play } from '@lucide/vue'
import { ref, watch } from 'vue'
import AppButton from '../../components/AppButton.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SplitPane from '../../components/SplitPane.vue'
import { messageOf } from '../../lib/api'
import { openPaths, RECORDING_EXTENSIONS } from '../../shell/open-files'
import { useProfile } from '../../shell/profile-store'
import { pickFiles } from '../../shell/prompts'
import { useSession } from '../../shell/session-store'
import SerialSettings from './SerialSettings.vue'

const session = useSession()
const store = useProfile()
const problem = ref<string | null>(null)
watch(
  () => store.profile,
  () => (problem.value = null),
)

async function connectSerial(): Promise<void> {
  problem.value = null
  await session.connect({ kind: 'serial' }).catch((error: unknown) => (problem.value = messageOf(error)))
}

async function openRecording(): Promise<void> {
  await openPaths(
    await pickFiles({ mode: 'openMany', title: 'Replay a recording', extensions: RECORDING_EXTENSIONS }),
  )
}
</script>

<template>
  <SplitPane>
    <section class="card stack">
      <h2>Encoders on a serial port</h2>
      <p class="muted">Wheelwright only reads the counts. It never sends a motion command: you drive.</p>
      <SerialSettings :disabled="session.connecting" />
      <NoticeBox v-if="problem" level="error">{{ problem }}</NoticeBox>
      <div>
        <AppButton
          kind="primary"
          :icon="Cable"
          :disabled="session.connecting || !store.profile.serial.port"
          @click="connectSerial"
        >
          Connect
        </AppButton>
      </div>
    </section>
    <template #side>
      <section class="card stack">
        <h2>Simulated robot</h2>
        <p class="muted">Wheels, an IMU and a laser, in an office building. It gets a profile of its own.</p>
        <div><AppButton :icon="Play" @click="session.startSimulator">Start the simulator</AppButton></div>
      </section>
      <section class="card stack">
        <h2>Recording</h2>
        <p class="muted">MCAP, rosbag2, a ROS 1 bag or a CARMEN log.</p>
        <div><AppButton :icon="FolderOpen" @click="openRecording">Replay a recording…</AppButton></div>
      </section>
    </template>
  </SplitPane>
</template>
