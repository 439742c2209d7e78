<script setup lang="ts">
import { FolderOpen, Play } from '@lucide/vue'
import AppButton from '../../components/AppButton.vue'
import SplitPane from '../../components/SplitPane.vue'
import { openPaths, RECORDING_EXTENSIONS } from '../../shell/open-files'
import { pickFiles } from '../../shell/prompts'
import { useSession } from '../../shell/session-store'
import RobotLink from './RobotLink.vue'

const session = useSession()

async function openRecording(): Promise<void> {
  await openPaths(
    await pickFiles({ mode: 'openMany', title: 'Replay a recording', extensions: RECORDING_EXTENSIONS }),
  )
}
</script>

<template>
  <SplitPane>
    <RobotLink />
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
